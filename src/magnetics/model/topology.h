#pragma once

#include <array>
#include <utility>
#include <vector>

#include "coldfield/mesh/mesh.h"

namespace coldfield::magnetics {

/// Sets of items whose values are equal, or equal and opposite.
class TiedSets {
 public:
  explicit TiedSets(std::size_t n_items);

  struct Leader {
    int item;
    int sign;  ///< value = sign × the leader's value
  };
  Leader leader(int item);

  /// False if this contradicts earlier ties, which only zero can satisfy.
  bool tie(int a, int b, int sign = 1);

 private:
  std::vector<Leader> parent_;
};

/// The nodes of each connected piece of a group, ascending.
std::vector<std::vector<int>> pieces_of(const mesh::Mesh& mesh, const mesh::Group& group);

struct OutlineEdge {
  std::array<int, 2> ends;
  int middle;  ///< At first order, the lower end again.
  int cell;
};

/// The sides that belong to one cell only.
std::vector<OutlineEdge> outline_of(const mesh::Mesh& mesh);

/// For each node, the cells that hold it.
std::vector<std::vector<int>> cells_at_nodes(const mesh::Mesh& mesh);

}  // namespace coldfield::magnetics
