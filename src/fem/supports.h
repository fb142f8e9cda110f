#pragma once

#include <array>
#include <functional>
#include <vector>

#include "coldfield/input/expression.h"
#include "space.h"

namespace coldfield::fem {

/// A boundary element's demand that, at one of its nodes, the solution along a direction has a
/// value. For a scalar the direction is x.
struct Hold {
  int node;
  mesh::Point direction;
  const input::Expression* value;  ///< Null for zero.
  int dimension;                   ///< Of the element.
  int element;
};

/// The prescribed values. Those of several holds on one node are met in the least-squares sense,
/// and the node's reaction is shared among them in the same way.
class Supports {
 public:
  using Matrix = std::array<mesh::Point, 3>;

  /// Each rank gives the holds of its own elements.
  Supports(const Space& space, int n_components, std::vector<Hold> holds);

  int n_components() const { return n_components_; }

  /// The projection on the directions in which the node may move; null if it is not held.
  const Matrix* freedom(int node) const {
    return slot_of_node_[node] < 0 ? nullptr : &held_[slot_of_node_[node]].freedom;
  }

  /// Gives the held parts of the solution their values.
  void impose(std::vector<double>& solution, double time) const;

  /// Leaves only the free parts of a nodal vector.
  void project(std::vector<double>& values) const;

  /// What the holds of a group's elements take of the assembled residual, over all ranks.
  mesh::Point reaction(const mesh::Group& group, const std::vector<double>& residual) const;

 private:
  struct HeldNode {
    int node;
    Matrix freedom;
    Matrix inverse;  // The pseudo-inverse of the sum of d dᵀ over its holds.
  };

  mesh::Point apply(const Matrix& matrix, const std::vector<double>& values, int node) const;

  const Space& space_;
  int n_components_;
  std::vector<Hold> holds_;
  std::vector<int> slot_of_node_;
  std::vector<HeldNode> held_;
};

}  // namespace coldfield::fem
