#pragma once

#include "coldfield/fem/geometry.h"
#include "coldfield/input/section.h"

namespace coldfield::fem {

/// The `Geometry` of a physics. Plane stress and plane strain are both planar.
inline Geometry read_geometry(const input::Section& physics) {
  const std::string name = physics.choice("Geometry");
  if (name == "3d") return Geometry::three_dimensional;
  return name == "axisymmetric" ? Geometry::axisymmetric : Geometry::planar;
}

}  // namespace coldfield::fem
