#include "topology.h"

#include <algorithm>
#include <map>
#include <set>

namespace coldfield::fem {
namespace {

bool has_node(const mesh::Element& element, int node) {
  return std::find(element.nodes.begin(), element.nodes.end(), node) != element.nodes.end();
}

std::vector<int> sorted_vertices(const mesh::Element& element, const std::vector<int>& picked) {
  std::vector<int> vertices;
  vertices.reserve(picked.size());
  for (const int place : picked) vertices.push_back(element.nodes[place]);
  std::sort(vertices.begin(), vertices.end());
  return vertices;
}

// The cells around a node fall into fans, which the crack keeps apart. Returns each one's fan.
std::vector<int> fans_around(const mesh::Mesh& mesh, const std::vector<int>& cells,
                             const std::set<std::vector<int>>& cracked_sides) {
  DisjointSets fans(cells.size());
  std::map<std::vector<int>, int> first_at_side;
  for (int i = 0; i < static_cast<int>(cells.size()); ++i) {
    const mesh::Element& cell = mesh.cells()[cells[i]];
    for (const std::vector<int>& side : mesh::side_vertices(cell.shape)) {
      const std::vector<int> key = sorted_vertices(cell, side);
      if (cracked_sides.count(key) == 0) fans.join(i, first_at_side.emplace(key, i).first->second);
    }
  }
  std::vector<int> fan_of(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) fan_of[i] = fans.find(static_cast<int>(i));
  return fan_of;
}

// Recursive bisection at the median of the longest axis.
void cut(const std::vector<mesh::Point>& centres, int* first, int* last, int first_part, int count,
         std::vector<int>& parts) {
  if (count == 1 || first == last) {
    std::for_each(first, last, [&](int cell) { parts[cell] = first_part; });
    return;
  }
  int axis = 0;
  const auto before = [&](int a, int b) {
    return std::pair(centres[a][axis], a) < std::pair(centres[b][axis], b);
  };
  mesh::Point size{};
  for (axis = 0; axis < 3; ++axis) {
    const auto [low, high] = std::minmax_element(first, last, before);
    size[axis] = centres[*high][axis] - centres[*low][axis];
  }
  axis = static_cast<int>(std::max_element(size.begin(), size.end()) - size.begin());
  int* middle = first + (last - first) * (count / 2) / count;
  std::nth_element(first, middle, last, before);
  cut(centres, first, middle, first_part, count / 2, parts);
  cut(centres, middle, last, first_part + count / 2, count - count / 2, parts);
}

}  // namespace

DisjointSets::DisjointSets(std::size_t size) : parent_(size) {
  for (std::size_t item = 0; item < size; ++item) parent_[item] = {static_cast<int>(item), 1};
}

DisjointSets::Leader DisjointSets::leader(int item) {
  int sign = 1;
  while (parent_[item].item != item) {
    Leader& parent = parent_[item];
    parent = {parent_[parent.item].item, parent.sign * parent_[parent.item].sign};
    sign *= parent.sign;
    item = parent.item;
  }
  return {item, sign};
}

bool DisjointSets::join(int a, int b, int sign) {
  const Leader first = leader(a);
  const Leader second = leader(b);
  const int relative = sign * first.sign * second.sign;
  if (first.item == second.item) return relative == 1;
  parent_[std::max(first.item, second.item)] = {std::min(first.item, second.item), relative};
  return true;
}

std::vector<std::vector<int>> pieces_of(const mesh::Mesh& mesh, const mesh::Group& group) {
  DisjointSets joined(mesh.nodes.size());
  for (const int element : group.elements) {
    const std::vector<int>& nodes = mesh.elements[group.dimension][element].nodes;
    for (const int node : nodes) joined.join(nodes[0], node);
  }
  std::map<int, std::vector<int>> by_leader;
  for (const int node : mesh.nodes_of(group)) by_leader[joined.find(node)].push_back(node);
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

std::vector<std::vector<int>> holding_cells(const mesh::Mesh& mesh, int dimension) {
  const std::vector<mesh::Element>& parts = mesh.elements[dimension];
  std::vector<int> first_at_node(mesh.nodes.size(), -1);
  std::vector<int> next(parts.size());
  for (std::size_t part = 0; part < parts.size(); ++part) {
    next[part] = std::exchange(first_at_node[parts[part].nodes[0]], static_cast<int>(part));
  }
  std::vector<std::vector<int>> holders(parts.size());
  for (std::size_t index = 0; index < mesh.cells().size() && !parts.empty(); ++index) {
    const mesh::Element& cell = mesh.cells()[index];
    for (const int node : cell.nodes) {
      for (int part = first_at_node[node]; part >= 0; part = next[part]) {
        const std::vector<int>& own = parts[part].nodes;
        if (std::all_of(own.begin(), own.end(), [&](int other) { return has_node(cell, other); })) {
          holders[part].push_back(static_cast<int>(index));
        }
      }
    }
  }
  return holders;
}

std::vector<int> places_in(const mesh::Element& cell, const mesh::Element& part) {
  std::vector<int> places;
  places.reserve(part.nodes.size());
  for (const int node : part.nodes) {
    places.push_back(static_cast<int>(std::find(cell.nodes.begin(), cell.nodes.end(), node) -
                                      cell.nodes.begin()));
  }
  return places;
}

std::vector<int> open_crack(mesh::Mesh& mesh, const std::vector<int>& facets) {
  const mesh::Mesh closed = mesh;
  const int facet_dimension = mesh.dimension - 1;
  std::set<std::vector<int>> cracked_sides;
  std::map<int, std::vector<int>> cells_at_node;
  for (const int facet : facets) {
    const mesh::Element& element = closed.facets()[facet];
    std::vector<int> vertices(mesh::n_vertices(element.shape));
    std::iota(vertices.begin(), vertices.end(), 0);
    cracked_sides.insert(sorted_vertices(element, vertices));
    for (const int node : element.nodes) cells_at_node[node];
  }
  for (std::size_t cell = 0; cell < closed.cells().size(); ++cell) {
    for (const int node : closed.cells()[cell].nodes) {
      const auto found = cells_at_node.find(node);
      if (found != cells_at_node.end()) found->second.push_back(static_cast<int>(cell));
    }
  }
  for (const auto& [node, cells] : cells_at_node) {
    const std::vector<int> fans = fans_around(closed, cells, cracked_sides);
    std::map<int, int> node_of_fan{{fans[0], node}};
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto [copy, is_new] = node_of_fan.emplace(fans[i], static_cast<int>(mesh.nodes.size()));
      if (is_new) mesh.nodes.push_back(closed.nodes[node]);
      std::vector<int>& nodes = mesh.elements[mesh.dimension][cells[i]].nodes;
      std::replace(nodes.begin(), nodes.end(), node, copy->second);
    }
  }

  const auto follow = [&](mesh::Element part, int cell) {
    const std::vector<int> places = places_in(closed.cells()[cell], part);
    for (std::size_t i = 0; i < places.size(); ++i)
      part.nodes[i] = mesh.cells()[cell].nodes[places[i]];
    return part;
  };
  std::vector<int> twins;
  for (int dimension = 0; dimension <= facet_dimension; ++dimension) {
    const std::vector<mesh::Element>& parts = closed.elements[dimension];
    const auto holders = holding_cells(closed, dimension);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (!holders[i].empty()) mesh.elements[dimension][i] = follow(parts[i], holders[i].front());
    }
    if (dimension != facet_dimension) continue;
    for (const int facet : facets) {
      twins.push_back(static_cast<int>(mesh.facets().size()));
      mesh.elements[dimension].push_back(follow(parts[facet], holders[facet].back()));
    }
  }
  return twins;
}

std::vector<int> partition_cells(const mesh::Mesh& mesh, int count) {
  std::vector<mesh::Point> centres;
  centres.reserve(mesh.cells().size());
  for (const mesh::Element& cell : mesh.cells()) {
    mesh::Point& centre = centres.emplace_back();
    const int n_vertices = mesh::n_vertices(cell.shape);
    for (int i = 0; i < n_vertices; ++i) {
      for (int axis = 0; axis < 3; ++axis)
        centre[axis] += mesh.nodes[cell.nodes[i]][axis] / n_vertices;
    }
  }
  std::vector<int> cells(centres.size());
  std::iota(cells.begin(), cells.end(), 0);
  std::vector<int> parts(cells.size());
  cut(centres, cells.data(), cells.data() + cells.size(), 0, count, parts);
  return parts;
}

}  // namespace coldfield::fem
