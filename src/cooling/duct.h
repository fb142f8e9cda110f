#pragma once

#include <string>

#include "coldfield/input/section.h"
#include "coolant.h"

namespace coldfield::cooling {

/// Darcy's factor: laminar up to a Reynolds number of 2300, Colebrook's from 3300, linear between.
double friction_factor(double reynolds, double relative_roughness);

/// `count` equal, straight ducts between the two plenums. Flows are those of one.
struct Duct {
  Duct(const input::Section& section, std::string own_name);

  double reynolds(double mass_flow, const Properties& fluid) const {
    return mass_flow * diameter / (area * fluid.viscosity);
  }

  double pressure_drop(double flow, const Properties& fluid) const;

  /// Between a wall and the stream.
  double coefficient(double mass_flow, const Coolant& coolant, double T, double wall_T) const;

  input::Section section;
  std::string name;
  double count;
  double length;
  double roughness;
  double minor_loss;
  double area = 0;
  double diameter = 0;  ///< Hydraulic.
  bool holds_gas = true;
};

}  // namespace coldfield::cooling
