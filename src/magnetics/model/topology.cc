#include "topology.h"

#include <algorithm>
#include <map>

namespace coldfield::magnetics {

TiedSets::TiedSets(std::size_t n_items) : parent_(n_items) {
  for (std::size_t item = 0; item < n_items; ++item) parent_[item] = {static_cast<int>(item), 1};
}

TiedSets::Leader TiedSets::leader(int item) {
  int sign = 1;
  while (parent_[item].item != item) {
    Leader& parent = parent_[item];
    parent = {parent_[parent.item].item, parent.sign * parent_[parent.item].sign};
    sign *= parent.sign;
    item = parent.item;
  }
  return {item, sign};
}

bool TiedSets::tie(int a, int b, int sign) {
  const Leader first = leader(a);
  const Leader second = leader(b);
  const int relative = sign * first.sign * second.sign;
  if (first.item == second.item) return relative == 1;
  parent_[std::max(first.item, second.item)] = {std::min(first.item, second.item), relative};
  return true;
}

std::vector<std::vector<int>> pieces_of(const mesh::Mesh& mesh, const mesh::Group& group) {
  TiedSets joined(mesh.nodes.size());
  for (const int element : group.elements) {
    const std::vector<int>& nodes = mesh.elements[group.dimension][element].nodes;
    for (const int node : nodes) joined.tie(nodes[0], node);
  }
  std::map<int, std::vector<int>> by_leader;
  for (const int node : mesh.nodes_of(group)) by_leader[joined.leader(node).item].push_back(node);
  std::vector<std::vector<int>> pieces;
  pieces.reserve(by_leader.size());
  for (auto& piece : by_leader) pieces.push_back(std::move(piece.second));
  return pieces;
}

std::vector<OutlineEdge> outline_of(const mesh::Mesh& mesh) {
  std::vector<OutlineEdge> edges;
  for (std::size_t cell = 0; cell < mesh.cells().size(); ++cell) {
    const mesh::Element& element = mesh.cells()[cell];
    const auto& sides = mesh::side_vertices(element.shape);
    for (std::size_t side = 0; side < sides.size(); ++side) {
      const auto [low, high] =
          std::minmax(element.nodes[sides[side][0]], element.nodes[sides[side][1]]);
      const int middle = mesh.order == 2 ? element.nodes[sides.size() + side] : low;
      edges.push_back({{low, high}, middle, static_cast<int>(cell)});
    }
  }
  std::sort(edges.begin(), edges.end(),
            [](const auto& a, const auto& b) { return a.ends < b.ends; });
  std::vector<OutlineEdge> outline;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const bool shared = (i > 0 && edges[i - 1].ends == edges[i].ends) ||
                        (i + 1 < edges.size() && edges[i + 1].ends == edges[i].ends);
    if (!shared) outline.push_back(edges[i]);
  }
  return outline;
}

std::vector<std::vector<int>> cells_at_nodes(const mesh::Mesh& mesh) {
  std::vector<std::vector<int>> cells(mesh.nodes.size());
  for (std::size_t cell = 0; cell < mesh.cells().size(); ++cell) {
    for (const int node : mesh.cells()[cell].nodes) cells[node].push_back(static_cast<int>(cell));
  }
  return cells;
}

}  // namespace coldfield::magnetics
