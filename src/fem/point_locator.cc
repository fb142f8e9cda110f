#include "coldfield/fem/point_locator.h"

#include <algorithm>
#include <numeric>

#include "coldfield/fem/vectors.h"
#include "reference_cell.h"

namespace coldfield::fem {
namespace {

using Box = std::array<mesh::Point, 2>;

constexpr double near_miss = 0.05;  // Of a cell's size. It also covers a curved side's bulge.

void widen(Box& box, const mesh::Point& point) {
  for (int axis = 0; axis < 3; ++axis) {
    box[0][axis] = std::min(box[0][axis], point[axis]);
    box[1][axis] = std::max(box[1][axis], point[axis]);
  }
}

double diagonal(const Box& box) {
  return norm(difference(box[1], box[0]));
}

double distance_to(const Box& box, const mesh::Point& point) {
  mesh::Point gap{};
  for (int axis = 0; axis < 3; ++axis) {
    gap[axis] = std::max({0.0, box[0][axis] - point[axis], point[axis] - box[1][axis]});
  }
  return norm(gap);
}

void clamp_to_cell(mesh::Shape shape, mesh::Point& reference, double margin) {
  for (double& coordinate : reference) coordinate = std::clamp(coordinate, -margin, 1 + margin);
  const double sum = reference[0] + reference[1] + reference[2];
  if (is_simplex(shape) && sum > 1 + margin) reference = scaled((1 + margin) / sum, reference);
}

}  // namespace

PointLocator::PointLocator(const mesh::Mesh& mesh, std::optional<std::vector<int>> cells)
    : PointLocator(mesh, mesh.dimension, std::move(cells)) {}

PointLocator::PointLocator(const mesh::Mesh& mesh, int dimension,
                           std::optional<std::vector<int>> elements)
    : mesh_(mesh), dimension_(dimension), values_(mesh, Geometry::planar, CellValues::At::nodes) {
  if (!elements) {
    elements.emplace(mesh.elements[dimension].size());
    std::iota(elements->begin(), elements->end(), 0);
  }
  std::vector<Branch> leaves;
  for (const int cell : *elements) {
    const std::vector<int>& nodes = mesh.elements[dimension][cell].nodes;
    Box box{mesh.nodes[nodes[0]], mesh.nodes[nodes[0]]};
    for (const int node : nodes) widen(box, mesh.nodes[node]);
    if (mesh.dimension == 2) box[0][2] = box[1][2] = 0;
    leaves.push_back({box, cell, 0});
  }
  if (!leaves.empty()) split(leaves.data(), leaves.data() + leaves.size());
}

void PointLocator::split(Branch* first, Branch* last) {
  const std::size_t here = tree_.size();
  tree_.push_back(*first);
  if (last - first == 1) return;
  Box box = first->box;
  for (const Branch* leaf = first; leaf != last; ++leaf) {
    for (const mesh::Point& corner : leaf->box) widen(box, corner);
  }
  const mesh::Point size = difference(box[1], box[0]);
  const auto axis = std::max_element(size.begin(), size.end()) - size.begin();
  Branch* middle = first + (last - first) / 2;
  std::nth_element(first, middle, last, [&](const Branch& a, const Branch& b) {
    return a.box[0][axis] + a.box[1][axis] < b.box[0][axis] + b.box[1][axis];
  });
  split(first, middle);
  tree_[here] = {box, -1, static_cast<int>(tree_.size())};
  split(middle, last);
}

// Newton's method on the cell's mapping.
CellPoint PointLocator::project(const Branch& leaf, const mesh::Point& point) const {
  const int dimension = dimension_;
  const mesh::Shape shape = mesh_.elements[dimension][leaf.cell].shape;
  const auto miss_from = [&](const mesh::Point& reference) {
    values_.reinit(dimension, leaf.cell, reference);
    mesh::Point miss = difference(point, values_.point(0));
    if (mesh_.dimension == 2) miss[2] = 0;
    return miss;
  };
  mesh::Point reference{};
  std::fill_n(reference.begin(), dimension, is_simplex(shape) ? 1.0 / (dimension + 1) : 0.5);
  for (int iteration = 0; iteration < 12; ++iteration) {
    const mesh::Point miss = miss_from(reference);
    const mesh::Point before = reference;
    for (int axis = 0; axis < dimension; ++axis) {
      reference[axis] += dot(values_.reference_gradient(axis, 0), miss);
    }
    clamp_to_cell(shape, reference, 0.25);
    if (norm(difference(reference, before)) < 1e-7) break;
  }
  clamp_to_cell(shape, reference, 0);
  const double distance = norm(miss_from(reference));
  return {leaf.cell, reference, distance < 1e-9 * diagonal(leaf.box) ? 0 : distance};
}

std::vector<CellPoint> PointLocator::find(const mesh::Point& point) const {
  std::vector<CellPoint> found;
  std::vector<int> pending(tree_.empty() ? 0 : 1, 0);
  while (!pending.empty()) {
    const int index = pending.back();
    pending.pop_back();
    const Branch& branch = tree_[index];
    const double reach = near_miss * diagonal(branch.box);
    if (distance_to(branch.box, point) > reach) continue;
    if (branch.cell < 0) {
      pending.insert(pending.end(), {branch.second_child, index + 1});
    } else if (const CellPoint place = project(branch, point); place.distance <= reach) {
      if (!found.empty() && place.distance < found[0].distance) found.clear();
      if (found.empty() || place.distance == 0) found.push_back(place);
    }
  }
  return found;
}

void PointLocator::approach(int branch, const mesh::Point& point,
                            std::optional<CellPoint>& best) const {
  const Branch& here = tree_[branch];
  if (best && distance_to(here.box, point) >= best->distance) return;
  if (here.cell >= 0) {
    const CellPoint place = project(here, point);
    if (!best || place.distance < best->distance) best = place;
    return;
  }
  int closer = branch + 1;
  int farther = here.second_child;
  if (distance_to(tree_[farther].box, point) < distance_to(tree_[closer].box, point)) {
    std::swap(closer, farther);
  }
  approach(closer, point, best);
  approach(farther, point, best);
}

std::optional<CellPoint> PointLocator::nearest(const mesh::Point& point) const {
  std::optional<CellPoint> best;
  if (!tree_.empty()) approach(0, point, best);
  return best;
}

}  // namespace coldfield::fem
