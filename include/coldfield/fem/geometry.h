#pragma once

#include "coldfield/input/builtins.h"
#include "coldfield/mesh/mesh.h"

namespace coldfield::fem {

enum class Geometry { planar, axisymmetric, three_dimensional };

/// The length that a point of a 2D mesh stands for: a metre, or its circle about the y axis.
inline double swept_length(Geometry geometry, const mesh::Point& point) {
  return geometry == Geometry::axisymmetric ? 2 * pi * point[0] : 1;
}

}  // namespace coldfield::fem
