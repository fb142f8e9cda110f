#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "model.h"

namespace coldfield::magnetics {

/// A mesh that is turned by the angle, again and again, to fill the circle about the origin.
struct Sector {
  /// After which the field is the same again.
  double period() const { return std::min(angle * (sign > 0 ? 1 : 2), 2 * pi); }

  double angle = 2 * pi;
  int sign = 1;  ///< Of the potential in the next copy.
};

/// The `Boundary` sections, in terms of the mesh.
struct Boundaries {
  explicit Boundaries(const Model& model);

  struct Tie {
    int node;
    int partner;
    int sign;
  };

  std::vector<int> flux_parallel_nodes;
  std::vector<Tie> ties;
  std::optional<Sector> sector;
  std::vector<std::pair<int, int>> sliding_pairs;  ///< A stator's nodes, with the rotor's twins.
  std::vector<int> open_facets;
  std::optional<input::Section> open_section;
};

}  // namespace coldfield::magnetics
