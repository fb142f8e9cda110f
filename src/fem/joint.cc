#include "body.h"
#include "coldfield/fem/point_locator.h"

namespace coldfield::fem {
namespace {

// All ranks' facets of a group, with the global number of each node.
std::pair<mesh::Mesh, std::vector<int>> gather_surface(const Space& space,
                                                       const mesh::Group& group) {
  const mesh::Mesh& mesh = space.mesh();
  std::vector<double> own;
  for (const int index : group.elements) {
    const mesh::Element& facet = mesh.facets()[index];
    own.push_back(static_cast<int>(facet.shape));
    for (const int node : facet.nodes) {
      own.push_back(space.global_number(node));
      own.insert(own.end(), mesh.nodes[node].begin(), mesh.nodes[node].end());
    }
  }
  const std::vector<double> all = gather_all(space.communicator(), own);
  mesh::Mesh surface{mesh.file, mesh.dimension, mesh.order, {}, {}, {}};
  std::vector<int> numbers;
  for (auto next = all.begin(); next != all.end();) {
    mesh::Element facet{static_cast<mesh::Shape>(static_cast<int>(*next++)), {}};
    while (facet.nodes.size() < mesh::reference_nodes(facet.shape, mesh.order).size()) {
      facet.nodes.push_back(static_cast<int>(numbers.size()));
      numbers.push_back(static_cast<int>(next[0]));
      surface.nodes.push_back({next[1], next[2], next[3]});
      next += 4;
    }
    surface.elements[mesh.dimension - 1].push_back(std::move(facet));
  }
  return {std::move(surface), std::move(numbers)};
}

}  // namespace

std::vector<JointPoint> pair_surfaces(Body& body, const input::Section& joint) {
  const auto [first, second] = body.sides(joint);
  const auto [surface, numbers] = gather_surface(body.space(), *second);
  const PointLocator locator(surface, first->dimension, std::nullopt);
  CellValues near(body.mesh(), body.geometry(), CellValues::At::gauss_points);
  CellValues far(surface, body.geometry(), CellValues::At::nodes);
  std::vector<JointPoint> points;
  std::vector<int> referred;
  for (const int facet : first->elements) {
    near.reinit(first->dimension, facet);
    for (int q = 0; q < near.n_points(); ++q) {
      const CellPoint facing = *locator.nearest(near.point(q));
      far.reinit(first->dimension, facing.cell, facing.reference);
      JointPoint& point = points.emplace_back(JointPoint{near.nodes(),
                                                         {},
                                                         near.point(q),
                                                         near.normal(q),
                                                         near.weight(q),
                                                         facet,
                                                         near.nodes().size()});
      for (int i = 0; i < near.n_nodes(); ++i) point.jumps.push_back(near.value(i, q));
      for (int i = 0; i < far.n_nodes(); ++i) {
        point.jumps.push_back(-far.value(i, 0));
        referred.push_back(numbers[far.nodes()[i]]);
      }
    }
  }
  const std::vector<int> far_nodes = body.space().refer_to(referred);
  auto next = far_nodes.begin();
  for (JointPoint& point : points) {
    while (point.nodes.size() < point.jumps.size()) point.nodes.push_back(*next++);
  }
  return points;
}

}  // namespace coldfield::fem
