#include <algorithm>
#include <cstdint>
#include <map>
#include <unordered_map>

#include "coldfield/fem/vectors.h"
#include "reference_cell.h"
#include "topology.h"

namespace coldfield::fem {
namespace {

using mesh::Point;
using mesh::Shape;

// A child's vertices lie at these places of its parent's reference cell.
struct Child {
  Shape shape;
  std::vector<Point> vertices;
};

using Rule = std::vector<Child> (*)(Shape);

std::vector<Child> unsplit(Shape shape) {
  return {{shape, mesh::reference_nodes(shape, 1)}};
}

std::vector<Child> halved_edges(Shape shape) {
  if (shape == Shape::vertex) return unsplit(shape);
  const std::vector<Point>& corners = mesh::reference_nodes(shape, 1);
  std::vector<Child> children;
  for (const Point& kept : corners) {
    Child& child = children.emplace_back(Child{shape, {}});
    for (const Point& corner : corners) {
      add_scaled(child.vertices.emplace_back(scaled(0.5, kept)), 0.5, corner);
    }
  }
  if (shape == Shape::triangle)
    children.push_back({shape, {{0.5, 0, 0}, {0.5, 0.5, 0}, {0, 0.5, 0}}});
  return children;
}

std::vector<Child> two_triangles(Shape shape) {
  if (shape != Shape::quadrilateral) return unsplit(shape);
  const std::vector<Point>& corners = mesh::reference_nodes(shape, 1);
  return {{Shape::triangle, {corners[0], corners[1], corners[2]}},
          {Shape::triangle, {corners[0], corners[2], corners[3]}}};
}

// A node of a child, with the weights that the parent's vertices, and all its nodes, have there.
struct Place {
  std::vector<std::pair<int, double>> weights;
  std::vector<double> shape_values;
};

struct Pattern {
  std::vector<Place> places;
  std::vector<mesh::Element> children;  // Their nodes are indices of places.
};

Pattern pattern_of(Shape shape, int order, Rule rule) {
  Pattern pattern;
  std::map<Point, int> known;
  ReferenceValues linear;
  ReferenceValues curved;
  for (const Child& child : rule(shape)) {
    mesh::Element& element = pattern.children.emplace_back(mesh::Element{child.shape, {}});
    for (const Point& node : mesh::reference_nodes(child.shape, order)) {
      evaluate_reference(child.shape, 1, node, linear);
      Point place{};
      for (std::size_t i = 0; i < linear.values.size(); ++i)
        add_scaled(place, linear.values[i], child.vertices[i]);
      const auto [found, is_new] = known.emplace(place, static_cast<int>(known.size()));
      element.nodes.push_back(found->second);
      if (!is_new) continue;
      evaluate_reference(shape, 1, place, linear);
      evaluate_reference(shape, order, place, curved);
      auto& weights = pattern.places.emplace_back(Place{{}, curved.values}).weights;
      for (std::size_t i = 0; i < linear.values.size(); ++i) {
        if (linear.values[i] > 1e-9) weights.emplace_back(i, linear.values[i]);
      }
    }
  }
  return pattern;
}

// Neighbours know a node on their common edge by its ends, and by the quarter in which it lies.
std::uint64_t key_on_edge(const mesh::Element& parent, const Place& place) {
  std::pair low(parent.nodes[place.weights.front().first], place.weights.front().second);
  std::pair high(parent.nodes[place.weights.back().first], place.weights.back().second);
  if (high < low) std::swap(low, high);
  return static_cast<std::uint64_t>(low.first) << 33U |
         static_cast<std::uint64_t>(high.first) << 2U |
         static_cast<std::uint64_t>(std::lround(4 * low.second) % 4);
}

mesh::Mesh subdivide(const mesh::Mesh& coarse, Rule rule) {
  mesh::Mesh fine{coarse.file, coarse.dimension, coarse.order, {}, {}, coarse.groups};

  std::unordered_map<std::uint64_t, int> on_edges;
  std::map<Shape, Pattern> patterns;
  std::vector<int> nodes;
  for (int dimension = coarse.dimension; dimension >= 0; --dimension) {
    std::vector<mesh::Element>& children = fine.elements[dimension];
    std::vector<int> first_child{0};
    for (const mesh::Element& parent : coarse.elements[dimension]) {
      Pattern& pattern = patterns[parent.shape];
      if (pattern.places.empty()) pattern = pattern_of(parent.shape, coarse.order, rule);
      nodes.clear();
      for (const Place& place : pattern.places) {
        const auto next = static_cast<int>(fine.nodes.size());
        nodes.push_back(place.weights.size() > 2
                            ? next
                            : on_edges.emplace(key_on_edge(parent, place), next).first->second);
        if (nodes.back() != next) continue;
        const Point& origin = coarse.nodes[parent.nodes[0]];
        Point& position = fine.nodes.emplace_back(origin);
        for (std::size_t i = 1; i < parent.nodes.size(); ++i)
          add_scaled(position, place.shape_values[i],
                     difference(coarse.nodes[parent.nodes[i]], origin));
      }
      for (const mesh::Element& child : pattern.children) {
        for (int& node : children.emplace_back(child).nodes) node = nodes[node];
      }
      first_child.push_back(static_cast<int>(children.size()));
    }
    replace_by_children(fine.groups, dimension, first_child);
  }
  return fine;
}

}  // namespace

void replace_by_children(std::vector<mesh::Group>& groups, int dimension,
                         const std::vector<int>& first_child) {
  for (mesh::Group& group : groups) {
    if (group.dimension != dimension) continue;
    for (const int element : std::exchange(group.elements, {})) {
      for (int child = first_child[element]; child < first_child[element + 1]; ++child)
        group.elements.push_back(child);
    }
  }
}

mesh::Mesh quarter(const mesh::Mesh& mesh) {
  return subdivide(mesh, halved_edges);
}

mesh::Mesh triangulate(const mesh::Mesh& mesh) {
  return subdivide(mesh, two_triangles);
}

}  // namespace coldfield::fem
