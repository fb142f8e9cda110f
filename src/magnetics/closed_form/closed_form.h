#pragma once

#include <memory>

#include "coldfield/fem/physics.h"
#include "coldfield/input/declaration.h"

namespace coldfield::magnetics::closed_form {

/// The `Closed form` subsection of `Magnetics`.
input::Declaration declare();

inline bool is_in(const input::Section& magnetics) {
  return magnetics.has_subsection("Closed form");
}

/// The static, plane field of air-cored windings in a round screen, as Fourier series. It runs
/// whole on each rank.
std::unique_ptr<fem::Physics> make_physics(const input::Section& magnetics);

}  // namespace coldfield::magnetics::closed_form
