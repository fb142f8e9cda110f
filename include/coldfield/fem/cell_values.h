#pragma once

#include <vector>

#include "coldfield/fem/geometry.h"
#include "coldfield/mesh/mesh.h"

namespace coldfield::fem {

struct ReferenceValues;

/// Shape functions at points of one element at a time: a cell, a facet or a curve. The elements and
/// quadrature rules are deal.II's; function i belongs to node i of the element.
class CellValues {
 public:
  enum class At {
    gauss_points,  ///< Enough for the product of two shape functions.
    nodes,         ///< Point i is node i. The weights mean nothing.
  };

  /// Keeps a reference to the mesh.
  CellValues(const mesh::Mesh& mesh, Geometry geometry, At points);

  /// Moves to `mesh.elements[dimension][index]`. A degenerate or tangled element is an InputError.
  void reinit(int dimension, int index);

  /// Moves to one point of that element, given on the reference cell.
  void reinit(int dimension, int index, const mesh::Point& reference_point);

  int dimension() const;
  int index() const;
  const std::vector<int>& nodes() const;
  int n_nodes() const;
  int n_points() const;

  const mesh::Point& point(int q) const;
  double value(int i, int q) const;

  /// Along the element, where that has a lower dimension than the mesh.
  const mesh::Point& gradient(int i, int q) const;

  /// Quadrature weight times Jacobian times swept length; never negative.
  double weight(int q) const;
};

}  // namespace coldfield::fem
