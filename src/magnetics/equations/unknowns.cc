#include "unknowns.h"

#include <fmt/format.h>

#include <algorithm>

#include "fem/topology.h"

namespace coldfield::magnetics {
namespace {

// The flux is the same all over a diamagnet. A ring that nothing drives has none.
void tie_diamagnet(const Model& model, const Region& region, fem::DisjointSets& tied,
                   std::vector<int>& zeros) {
  const auto pieces = fem::pieces_of(model.mesh, *region.group);
  for (const std::vector<int>& piece : pieces) {
    const bool in_parallel = region.circuit && region.turns == 1;
    for (const int node : piece) tied.join(in_parallel ? pieces[0][0] : piece[0], node);
    if (!region.circuit && model.settings.geometry == fem::Geometry::axisymmetric) {
      zeros.push_back(piece[0]);
    }
  }
}

}  // namespace

Unknowns::Unknowns(const Model& model, const Boundaries& boundaries)
    : nodes_(model.mesh.nodes.size()) {
  const auto n_nodes = static_cast<int>(nodes_.size());
  const fem::Geometry geometry = model.settings.geometry;
  fem::DisjointSets tied(nodes_.size());
  std::vector<int> zeros = boundaries.flux_parallel_nodes;
  for (const int node : zeros) nodes_[node].on_symmetry_plane = true;
  for (int node = 0; node < n_nodes; ++node) {
    if (model.length(node) == 0) zeros.push_back(node);
    nodes_[node].per_applied_field = {uniform_potential(geometry, {1, 0}, model.position(node)),
                                      uniform_potential(geometry, {0, 1}, model.position(node))};
  }
  for (const Region& region : model.regions) {
    if (region.kind != Region::Kind::diamagnet) continue;
    tie_diamagnet(model, region, tied, zeros);
    for (const int node : model.mesh.nodes_of(*region.group)) nodes_[node].per_applied_field = {};
  }
  for (const auto& [node, partner, sign] : boundaries.ties) {
    if (!tied.join(node, partner, sign)) zeros.push_back(node);
    if (sign < 0) nodes_[node].on_symmetry_plane = nodes_[partner].on_symmetry_plane = true;
  }

  std::vector<bool> is_zero(nodes_.size());
  for (const int node : zeros) is_zero[tied.find(node)] = true;
  for (int node = 0; node < n_nodes; ++node) {
    const auto [leader, sign] = tied.leader(node);  // The lowest node of its set.
    if (is_zero[leader]) continue;
    nodes_[node].unknown = leader == node ? count_++ : nodes_[leader].unknown;
    nodes_[node].factor = sign / model.length(node);
  }
  check_well_posed(model, boundaries);
}

void Unknowns::keep(const std::vector<int>& nodes, const std::vector<int>& new_unknown, int count) {
  std::vector<Node> kept;
  kept.reserve(nodes.size());
  for (const int node : nodes) {
    int& unknown = kept.emplace_back(nodes_[node]).unknown;
    if (unknown >= 0) unknown = new_unknown[unknown];
  }
  nodes_ = std::move(kept);
  count_ = count;
}

void Unknowns::check_well_posed(const Model& model, const Boundaries& boundaries) const {
  const auto n_nodes = static_cast<int>(nodes_.size());
  const int ground = n_nodes;
  fem::DisjointSets joined(nodes_.size() + 1);
  for (const mesh::Element& cell : model.mesh.cells()) {
    for (const int node : cell.nodes) joined.join(cell.nodes[0], node);
  }
  for (const auto& [node, partner, sign] : boundaries.ties)
    joined.join(node, sign > 0 ? partner : ground);
  for (const auto& [node, twin] : boundaries.sliding_pairs) joined.join(node, twin);
  for (const int facet : boundaries.open_facets)
    joined.join(model.mesh.facets()[facet].nodes[0], ground);
  for (int node = 0; node < n_nodes; ++node) {
    if (nodes_[node].unknown < 0) joined.join(node, ground);
  }
  for (int node = 0; node < n_nodes; ++node) {
    if (joined.find(node) == joined.find(ground)) continue;
    model.section.fail(fmt::format(
        "nothing fixes the potential in the part of {} that holds ({:g}, {:g}); give it a Boundary "
        "of Type 'open' or 'flux parallel', or let it share its curves with its neighbours",
        model.mesh.file, model.position(node).x, model.position(node).y));
  }

  const bool field_is_applied = std::any_of(
      model.applied_field.begin(), model.applied_field.end(),
      [](const auto& component) { return !component.is_constant() || component() != 0; });
  const bool can_enter =
      !boundaries.open_facets.empty() || !boundaries.ties.empty() ||
      std::any_of(boundaries.flux_parallel_nodes.begin(), boundaries.flux_parallel_nodes.end(),
                  [&](int node) { return model.length(node) > 0; });
  if (field_is_applied && !can_enter) {
    model.section["Applied field"].fail("this needs a Boundary of Type 'open' or 'flux parallel'");
  }
}

}  // namespace coldfield::magnetics
