#include "serendipity.h"

#include <algorithm>
#include <map>

namespace coldfield::mesh {
namespace {

// Whether a reference node lies on the face or in the body that has this middle.
bool surrounds(const Point& node, const Point& middle) {
  for (int axis = 0; axis < 3; ++axis) {
    if (middle[axis] != 0.5 && node[axis] != middle[axis]) return false;
  }
  return true;
}

}  // namespace

void add_missing_middles(Mesh& mesh) {
  std::map<std::vector<int>, int> middle_of_corners;
  for (std::vector<Element>& elements : mesh.elements) {
    for (Element& element : elements) {
      const std::vector<Point>& reference = reference_nodes(element.shape, mesh.order);
      const int n_given = static_cast<int>(element.nodes.size());
      while (element.nodes.size() < reference.size()) {
        const Point& middle = reference[element.nodes.size()];
        const double edge_weight = std::count(middle.begin(), middle.end(), 0.5) == 2 ? 0.5 : 0.25;
        std::vector<int> corners;
        Point place{};
        for (int i = 0; i < n_given; ++i) {
          if (!surrounds(reference[i], middle)) continue;
          const bool is_corner = i < n_vertices(element.shape);
          if (is_corner) corners.push_back(element.nodes[i]);
          for (int axis = 0; axis < 3; ++axis) {
            place[axis] += (is_corner ? -0.25 : edge_weight) * mesh.nodes[element.nodes[i]][axis];
          }
        }
        std::sort(corners.begin(), corners.end());
        const auto [known, is_new] = middle_of_corners.emplace(corners, mesh.nodes.size());
        if (is_new) mesh.nodes.push_back(place);
        element.nodes.push_back(known->second);
      }
    }
  }
}

}  // namespace coldfield::mesh
