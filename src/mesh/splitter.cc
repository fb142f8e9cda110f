#include "splitter.h"

#include <gmsh.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace coldfield::mesh {
namespace {

std::vector<std::vector<int>> sides_of(int n_vertices) {
  if (n_vertices == 4) return {{0, 1, 2, 3}};
  if (n_vertices == 5) return {{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};
  if (n_vertices == 6) return {{0, 1, 2}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}};
  return side_vertices(Shape::hexahedron);
}

}  // namespace

bool has_prisms_or_pyramids() {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, 3);
  const std::set<int> theirs{6, 7, 13, 14};
  return std::any_of(types.begin(), types.end(), [&](int type) { return theirs.count(type) > 0; });
}

bool Splitter::can_split(int gmsh_type) {
  return std::set{3, 5, 6, 7, 10, 12, 13, 14}.count(gmsh_type) > 0;
}

Splitter::Splitter(int gmsh_type) {
  std::string name;
  int n_nodes = 0;
  std::vector<double> coordinates;
  gmsh::model::mesh::getElementProperties(gmsh_type, name, dimension_, order_, n_nodes, coordinates,
                                          n_vertices_);
  sides_ = sides_of(n_vertices_);
  reference_.resize(n_nodes);
  for (std::size_t k = 0; k < coordinates.size(); ++k)
    reference_[k / dimension_][k % dimension_] = coordinates[k];
}

// Each node of the simplex is the one of the whole cell that lies at its place.
Element Splitter::simplex(const std::vector<int>& corners, const std::vector<int>& nodes) const {
  Element part{dimension_ == 2 ? Shape::triangle : Shape::tetrahedron, {}};
  for (const Point& shares : reference_nodes(part.shape, order_)) {
    Point place = reference_[corners[0]];
    for (int edge = 0; edge < dimension_; ++edge) {
      for (int axis = 0; axis < 3; ++axis) {
        place[axis] +=
            shares[edge] * (reference_[corners[edge + 1]][axis] - reference_[corners[0]][axis]);
      }
    }
    part.nodes.push_back(
        nodes.at(std::find(reference_.begin(), reference_.end(), place) - reference_.begin()));
  }
  return part;
}

std::vector<Element> Splitter::operator()(const std::vector<int>& nodes,
                                          const std::vector<Point>& positions) const {
  const auto lies_before = [&](int a, int b) { return positions[nodes[a]] < positions[nodes[b]]; };
  std::vector<int> vertices(n_vertices_);
  std::iota(vertices.begin(), vertices.end(), 0);
  const int apex = *std::min_element(vertices.begin(), vertices.end(), lies_before);
  std::vector<Element> parts;
  for (std::vector<int> side : sides_) {
    if (dimension_ == 3 && std::count(side.begin(), side.end(), apex) > 0) continue;
    std::rotate(side.begin(), std::min_element(side.begin(), side.end(), lies_before), side.end());
    for (std::size_t i = 2; i < side.size(); ++i)
      parts.push_back(simplex({side[0], side[i - 1], side[i], apex}, nodes));
  }
  return parts;
}

}  // namespace coldfield::mesh
