#pragma once

#include "coldfield/fem/cell_values.h"

namespace coldfield::fem {

inline bool is_simplex(mesh::Shape shape) {
  return shape == mesh::Shape::triangle || shape == mesh::Shape::tetrahedron;
}

/// Tabulated when first asked for.
const ReferenceValues& reference_values(mesh::Shape shape, int order, CellValues::At points);

/// The same at one point, with a weight of one.
void evaluate_reference(mesh::Shape shape, int order, const mesh::Point& point,
                        ReferenceValues& values);

}  // namespace coldfield::fem
