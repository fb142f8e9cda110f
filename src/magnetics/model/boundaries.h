#pragma once

#include <optional>
#include <vector>

#include "model.h"

namespace coldfield::magnetics {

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
  std::vector<int> open_facets;
  std::optional<input::Section> open_section;
};

}  // namespace coldfield::magnetics
