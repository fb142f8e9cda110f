#pragma once

#include <string>

#include "magnetics/model/model.h"
#include "winding_layout.h"

namespace coldfield::magnetics {

/// One name of a `Winding` section.
struct Polyphase {
  /// Adds a circuit for each phase to the model, and splits the layers' regions among them.
  Polyphase(const input::Section& section, const input::Entry& name, Model& model,
            const materials::Library& library);

  /// What a phase's rms value is multiplied by while the winding's north pole is at this
  /// electrical angle from the x axis.
  double factor(int phase, double field_angle) const;

  /// Whether the slots and their currents look the same to a rotor that has turned, with the field,
  /// by this many slots.
  bool repeats_after(int slots) const;

  input::Section section;
  std::string name;
  WindingLayout layout;
  input::Expression load_angle;
  int first_circuit;
  double first_axis = 0;  ///< The electrical angle of the north pole that phase 1 alone makes.
};

}  // namespace coldfield::magnetics
