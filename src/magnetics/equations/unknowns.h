#pragma once

#include <vector>

#include "magnetics/model/boundaries.h"
#include "magnetics/model/model.h"

namespace coldfield::magnetics {

/// The potential at each node: A = factor × unknown + the applied field's potential.
/// An unknown is the reaction field's flux, A times the swept length. Tied nodes share one.
class Unknowns {
 public:
  Unknowns(const Model& model, const Boundaries& boundaries);

  struct Node {
    int unknown = -1;  ///< None on the axis, or where a boundary fixes the potential.
    double factor = 0;
    Vector2 per_applied_field;       ///< The potential that one tesla along x, and along y, adds.
    bool on_symmetry_plane = false;  ///< A current here returns in its mirror image.
  };

  int count() const { return count_; }
  const Node& operator[](int node) const { return nodes_[node]; }

  /// Drops all but these nodes, and renumbers the unknowns that remain.
  void keep(const std::vector<int>& nodes, const std::vector<int>& new_unknown, int count);

 private:
  void check_well_posed(const Model& model, const Boundaries& boundaries) const;

  std::vector<Node> nodes_;
  int count_ = 0;
};

}  // namespace coldfield::magnetics
