#include "gap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "coldfield/fem/vectors.h"
#include "coldfield/input/collective.h"
#include "fem/dense.h"

namespace coldfield::elasticity {
namespace {

// A gap is narrowest at an edge, so the values at a facet's Gauss points are projected on its
// nodes.
std::vector<double> at_nodes(const std::vector<const fem::JointPoint*>& points,
                             const std::vector<double>& values) {
  const std::size_t n = points.front()->n_first;
  std::vector<double> matrix(n * n);
  std::vector<double> right_side(n);
  for (std::size_t q = 0; q < points.size(); ++q) {
    const std::vector<double>& shapes = points[q]->jumps;
    for (std::size_t k = 0; k < n * n; ++k) matrix[k] += shapes[k / n] * shapes[k % n];
    for (std::size_t i = 0; i < n; ++i) right_side[i] += shapes[i] * values[q];
  }
  const std::vector<double> strengths = fem::diagonalize(static_cast<int>(n), matrix.data());
  std::vector<double> nodal(n);
  for (std::size_t k = 0; k < n * n; ++k) {
    const double share = matrix[k] * right_side[k % n] / strengths[k / n];
    for (std::size_t i = 0; i < n; ++i) nodal[i] += share * matrix[k / n * n + i];
  }
  return nodal;
}

}  // namespace

Gap::Gap(const input::Entry& surface, const fem::Body& body, const Surfaces& surfaces)
    : body_(body) {
  const std::vector<int>& members = body.group(surface, {body.mesh().dimension - 1}).elements;
  std::map<int, std::vector<const fem::JointPoint*>> by_facet;
  for (const Spring& spring : surfaces.springs()) {
    if (!spring.is_bed() && std::binary_search(members.begin(), members.end(), spring.point.facet))
      by_facet[spring.point.facet].push_back(&spring.point);
  }
  for (auto& facet : by_facet) facets_.push_back(std::move(facet.second));
  if (over_ranks(body.communicator(), MPI_SUM, static_cast<double>(facets_.size())) == 0)
    surface.fail(fmt::format("'{}' must be the first surface of a Spring", surface.text()));
}

std::pair<double, double> Gap::extremes(const std::vector<double>& u,
                                        const input::Expression* width) const {
  const int dimension = body_.mesh().dimension;
  std::array<double, 2> largest{-HUGE_VAL, -HUGE_VAL};  // Of minus the gap, and of the gap.
  collectively(body_.communicator(), [&] {
    input::FieldValues values;
    for (const std::vector<const fem::JointPoint*>& points : facets_) {
      const double outwards = body_.outward_sign(points[0]->facet);
      std::vector<double> closings(points.size());
      for (std::size_t q = 0; q < points.size(); ++q) {
        const fem::JointPoint& point = *points[q];
        for (std::size_t k = 0; k < point.nodes.size() * dimension; ++k) {
          closings[q] += outwards * point.normal[k % dimension] * point.jumps[k / dimension] *
                         u[point.nodes[k / dimension] * dimension + k % dimension];
        }
      }
      const std::vector<double> nodal = at_nodes(points, closings);
      for (std::size_t i = 0; i < nodal.size(); ++i) {
        values.set_position(body_.mesh().nodes[points[0]->nodes[i]]);
        const double gap = (width != nullptr ? (*width)(values) : 0) - nodal[i];
        largest = {std::max(largest[0], -gap), std::max(largest[1], gap)};
      }
    }
  });
  over_ranks(body_.communicator(), MPI_MAX, largest.data(), largest.size());
  return {-largest[0], largest[1]};
}

double Gap::change_in(const std::vector<double>& shape) const {
  const std::size_t dimension = body_.mesh().dimension;
  double largest = 0;
  for (std::size_t first = 0; first < shape.size(); first += dimension) {
    mesh::Point displacement{};
    std::copy_n(&shape[first], dimension, displacement.begin());
    largest = std::max(largest, fem::norm(displacement));
  }
  const auto [least, greatest] = extremes(shape);
  return std::max(-least, greatest) / over_ranks(body_.communicator(), MPI_MAX, largest);
}

}  // namespace coldfield::elasticity
