#pragma once

#include <map>
#include <vector>

#include "sites.h"

namespace coldfield::magnetics::spatial {

/// The flux-parallel boundary, where the potential has no part along an edge.
struct HeldEdges {
  HeldEdges(const Domain& domain, const Edges& edges);

  std::vector<bool> has_edge;
  std::vector<int> patch_of_node;  ///< Which connected part of it the node is on, or -1.
};

/// A region's `Current direction`.
class CurrentDirection {
 public:
  explicit CurrentDirection(const input::Section& region);
  Point operator()(const Point& point) const;

 private:
  std::vector<input::Expression> components_;
};

/// By edge, a fall of one volt along the conductor, all of it just behind the terminal or the cut.
using VoltageStep = std::map<int, double>;

/// Of a region that has `Terminals`. Solid conductors that touch it share them.
VoltageStep voltage_step(const Domain& domain, const Edges& edges, const HeldEdges& held,
                         const Sites& sites, int region);

}  // namespace coldfield::magnetics::spatial
