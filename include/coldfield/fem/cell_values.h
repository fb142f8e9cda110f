#pragma once

#include <vector>

#include "coldfield/fem/geometry.h"
#include "coldfield/mesh/mesh.h"

namespace coldfield::fem {

/// Shape functions at points of a reference cell, point by point.
struct ReferenceValues {
  std::vector<mesh::Point> points;
  std::vector<double> weights;
  std::vector<double> values;
  std::vector<mesh::Point> gradients;
  std::vector<double> stacked;  ///< At each point, a row of values and three of derivatives.
};

/// Shape functions at points of one element at a time: a cell, a facet or a curve. The elements and
/// quadrature rules are deal.II's; function i belongs to node i of the element.
class CellValues {
 public:
  enum class At {
    gauss_points,  ///< Enough for the product of two shape functions.
    nodes,         ///< Point i is node i. The weights mean nothing.
  };

  /// Keeps a reference to the mesh.
  CellValues(const mesh::Mesh& mesh, Geometry geometry, At points)
      : mesh_(&mesh), geometry_(geometry), at_(points) {}

  /// Moves to `mesh.elements[dimension][index]`. A degenerate or tangled element is an InputError.
  void reinit(int dimension, int index);

  /// Moves to one point of that element, given on the reference cell.
  void reinit(int dimension, int index, const mesh::Point& reference_point);

  int dimension() const { return dimension_; }
  int index() const { return index_; }
  const std::vector<int>& nodes() const { return element_->nodes; }
  int n_nodes() const { return n_nodes_; }
  int n_points() const { return static_cast<int>(points_.size()); }

  const mesh::Point& point(int q) const { return points_[q]; }
  double value(int i, int q) const { return reference().values[q * n_nodes_ + i]; }

  /// Along the element, where that has a lower dimension than the mesh.
  const mesh::Point& gradient(int i, int q) const {
    if (!has_gradients_) map_gradients();
    return gradients_[q * n_nodes_ + i];
  }

  /// Quadrature weight times Jacobian times swept length; never negative.
  double weight(int q) const { return weights_[q]; }

  /// The gradient of a coordinate of the reference cell.
  const mesh::Point& reference_gradient(int axis, int q) const { return inverses_[q][axis]; }

  /// A facet's unit normal, to either side.
  mesh::Point normal(int q) const;

  /// The field with these values at the mesh's nodes, `stride` apart.
  double interpolate(const double* nodal, int q, int stride = 1) const {
    double sum = 0;
    for (int i = 0; i < n_nodes_; ++i)
      sum += value(i, q) * nodal[std::ptrdiff_t{nodes()[i]} * stride];
    return sum;
  }

  const ReferenceValues& reference() const { return table_ != nullptr ? *table_ : one_point_; }
  bool is_at_gauss_points() const { return table_ != nullptr && at_ == At::gauss_points; }

 private:
  void move_to(int dimension, int index);

  /// Returns whether the Jacobian keeps one sign, away from zero.
  bool map_points();
  void map_gradients() const;

  const mesh::Mesh* mesh_;
  Geometry geometry_;
  At at_;
  const mesh::Element* element_ = nullptr;
  int dimension_ = 0;
  int index_ = 0;
  int n_nodes_ = 0;
  const ReferenceValues* table_ = nullptr;
  ReferenceValues one_point_;
  std::vector<mesh::Point> points_;
  std::vector<double> weights_;
  std::vector<std::array<mesh::Point, 3>> inverses_;
  mutable std::vector<mesh::Point> gradients_;
  mutable bool has_gradients_ = false;
};

}  // namespace coldfield::fem
