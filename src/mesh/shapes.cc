#include "coldfield/mesh/mesh.h"

namespace coldfield::mesh {
namespace {

using VertexLists = std::vector<std::vector<int>>;

struct ShapeFacts {
  int dimension;
  std::vector<Point> vertices;
  VertexLists sides;
  VertexLists second_order_nodes;  // Each lies at the mean of these vertices.
};

const ShapeFacts& facts(Shape shape) {
  // clang-format off
  static const std::array<ShapeFacts, 6> all{{
      {0, {{0, 0, 0}}, {}, {}},
      {1, {{0, 0, 0}, {1, 0, 0}}, {{0}, {1}}, {{0, 1}}},
      {2, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
       {{0, 1}, {1, 2}, {2, 0}},
       {{0, 1}, {1, 2}, {2, 0}}},
      {2, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
       {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
       {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 1, 2, 3}}},
      {3, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
       {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}},
       {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}}},
      {3, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
       {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}},
       {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7},
        {0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7},
        {0, 1, 2, 3, 4, 5, 6, 7}}},
  }};
  // clang-format on
  return all[static_cast<std::size_t>(shape)];
}

std::array<std::vector<Point>, 6> all_second_order_nodes() {
  std::array<std::vector<Point>, 6> all;
  for (std::size_t shape = 0; shape < all.size(); ++shape) {
    const ShapeFacts& known = facts(static_cast<Shape>(shape));
    all[shape] = known.vertices;
    for (const auto& parents : known.second_order_nodes) {
      Point mean{};
      for (const int parent : parents) {
        for (int axis = 0; axis < 3; ++axis) {
          mean[axis] += known.vertices[parent][axis] / static_cast<double>(parents.size());
        }
      }
      all[shape].push_back(mean);
    }
  }
  return all;
}

}  // namespace

int dimension_of(Shape shape) {
  return facts(shape).dimension;
}

int n_vertices(Shape shape) {
  return static_cast<int>(facts(shape).vertices.size());
}

const std::vector<Point>& reference_nodes(Shape shape, int order) {
  static const auto second_order = all_second_order_nodes();
  return order == 1 ? facts(shape).vertices : second_order[static_cast<std::size_t>(shape)];
}

const std::vector<std::vector<int>>& side_vertices(Shape shape) {
  return facts(shape).sides;
}

}  // namespace coldfield::mesh
