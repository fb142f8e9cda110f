#include "coldfield/mesh/mesh.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "coldfield/input/text.h"

namespace coldfield::mesh {
namespace {

using VertexKey = std::array<int, 4>;

VertexKey key_of(const std::vector<int>& nodes, const std::vector<int>& picked) {
  VertexKey key{-1, -1, -1, -1};
  for (std::size_t i = 0; i < picked.size(); ++i) key[i] = nodes[picked[i]];
  std::sort(key.begin(), key.end());
  return key;
}

// The elements of one dimension that lie on the chosen cells. A dropped node is new node -1.
std::vector<int> lower_elements(const Mesh& mesh, int dimension, const std::vector<int>& cells,
                                const std::vector<int>& new_node) {
  std::vector<bool> chosen(mesh.cells().size());
  for (const int cell : cells) chosen[cell] = true;
  const bool are_facets = dimension == mesh.dimension - 1;
  const auto neighbours = are_facets ? cells_at_facets(mesh) : std::vector<std::vector<CellSide>>();
  std::vector<int> kept;
  for (std::size_t i = 0; i < mesh.elements[dimension].size(); ++i) {
    const auto& nodes = mesh.elements[dimension][i].nodes;
    const bool keep = are_facets
                          ? std::any_of(neighbours[i].begin(), neighbours[i].end(),
                                        [&](const CellSide& side) { return chosen[side.cell]; })
                          : std::all_of(nodes.begin(), nodes.end(),
                                        [&](int node) { return new_node[node] >= 0; });
    if (keep) kept.push_back(static_cast<int>(i));
  }
  return kept;
}

}  // namespace

const Group& Mesh::group(const input::Entry& name, const std::vector<int>& dimensions) const {
  const auto is_named = [&](const Group& group) {
    return group.name == name.text() || std::to_string(group.number) == name.text();
  };
  std::vector<std::string> valid;
  for (const int wanted : dimensions) {
    for (const Group& group : groups) {
      if (group.dimension != wanted) continue;
      if (is_named(group)) return group;
      valid.push_back(group.name);
    }
  }
  const std::array kinds{"point", "curve", "surface", "volume"};
  const auto other = std::find_if(groups.begin(), groups.end(), is_named);
  name.fail(fmt::format(
      "{} has no physical {} '{}'{}{}", file, kinds[dimensions.front()], name.text(),
      other == groups.end() ? "" : fmt::format(" (that is a {})", kinds[other->dimension]),
      input::suggest(name.text(), valid)));
}

std::vector<int> Mesh::nodes_of(const Group& group) const {
  std::vector<int> found;
  for (const int element : group.elements) {
    const auto& own = elements[group.dimension][element].nodes;
    found.insert(found.end(), own.begin(), own.end());
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::array<Point, 2> Mesh::bounding_box() const {
  if (nodes.empty()) return {};
  std::array<Point, 2> box{nodes.front(), nodes.front()};
  for (const Point& node : nodes) {
    for (int axis = 0; axis < 3; ++axis) {
      box[0][axis] = std::min(box[0][axis], node[axis]);
      box[1][axis] = std::max(box[1][axis], node[axis]);
    }
  }
  return box;
}

std::vector<std::vector<CellSide>> cells_at_facets(const Mesh& mesh) {
  std::multimap<VertexKey, int> facet_at;
  std::vector<bool> on_facet(mesh.nodes.size());
  for (std::size_t facet = 0; facet < mesh.facets().size(); ++facet) {
    const Element& element = mesh.facets()[facet];
    std::vector<int> vertices{0, 1, 2, 3};
    vertices.resize(n_vertices(element.shape));
    facet_at.emplace(key_of(element.nodes, vertices), static_cast<int>(facet));
    for (const int node : element.nodes) on_facet[node] = true;
  }
  std::vector<std::vector<CellSide>> neighbours(mesh.facets().size());
  for (std::size_t cell = 0; cell < mesh.cells().size(); ++cell) {
    const Element& element = mesh.cells()[cell];
    const auto& sides = side_vertices(element.shape);
    for (std::size_t side = 0; side < sides.size(); ++side) {
      if (!on_facet[element.nodes[sides[side][0]]]) continue;
      auto [match, end] = facet_at.equal_range(key_of(element.nodes, sides[side]));
      for (; match != end; ++match) {
        neighbours[match->second].push_back({static_cast<int>(cell), static_cast<int>(side)});
      }
    }
  }
  return neighbours;
}

Mesh submesh(const Mesh& mesh, const std::vector<int>& cells) {
  Mesh part{mesh.file, mesh.dimension, mesh.order, {}, {}, mesh.groups};
  std::vector<int> new_node(mesh.nodes.size(), -1);
  for (const int cell : cells) {
    for (const int node : mesh.cells()[cell].nodes) new_node[node] = 0;
  }
  for (std::size_t node = 0; node < new_node.size(); ++node) {
    if (new_node[node] < 0) continue;
    new_node[node] = static_cast<int>(part.nodes.size());
    part.nodes.push_back(mesh.nodes[node]);
  }

  for (int dimension = 0; dimension <= mesh.dimension; ++dimension) {
    std::vector<int> new_element(mesh.elements[dimension].size(), -1);
    for (const int kept :
         dimension == mesh.dimension ? cells : lower_elements(mesh, dimension, cells, new_node)) {
      new_element[kept] = static_cast<int>(part.elements[dimension].size());
      Element& element = part.elements[dimension].emplace_back(mesh.elements[dimension][kept]);
      for (int& node : element.nodes) node = new_node[node];
    }
    for (Group& group : part.groups) {
      if (group.dimension != dimension) continue;
      auto& members = group.elements;
      for (int& element : members) element = new_element[element];
      members.erase(std::remove(members.begin(), members.end(), -1), members.end());
      std::sort(members.begin(), members.end());
    }
  }
  return part;
}

}  // namespace coldfield::mesh
