#include "sites.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "fem/topology.h"

namespace coldfield::magnetics {
namespace {

// Each node's share of an element.
Vector nodal_weights(const fem::CellValues& element, bool is_quadratic_triangle) {
  Vector weights(element.n_nodes());
  double size = 0;
  for (int q = 0; q < element.n_points(); ++q) {
    size += element.weight(q);
    for (int i = 0; i < element.n_nodes(); ++i) {
      // A quadratic triangle's vertex functions have no mean, so their squares are taken.
      const double value = element.value(i, q);
      weights[i] += element.weight(q) * (is_quadratic_triangle ? value * value : value);
    }
  }
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight *= size / sum;
  return weights;
}

double extent_along(const Model& model, const std::vector<int>& nodes, Vector2 direction) {
  const auto height = [&](int node) { return dot(model.position(node), direction); };
  const auto [low, high] = std::minmax_element(nodes.begin(), nodes.end(),
                                               [&](int a, int b) { return height(a) < height(b); });
  return height(*high) - height(*low);
}

// Sets the area of the region's nodes, and the normal of a curve's.
void measure_elements(const Model& model, const Region& region, std::vector<CurrentSite>& at_node) {
  const int dimension = region.group->dimension;
  fem::CellValues element(model.mesh, fem::Geometry::planar, fem::CellValues::At::gauss_points);
  fem::CellValues ends(model.mesh, fem::Geometry::planar, fem::CellValues::At::nodes);
  for (const int index : region.group->elements) {
    element.reinit(dimension, index);
    const Vector weights = nodal_weights(element, dimension == 2 && element.n_nodes() == 6);
    if (region.is_thin()) ends.reinit(dimension, index);
    for (int i = 0; i < element.n_nodes(); ++i) {
      CurrentSite& site = at_node[element.nodes()[i]];
      site.area += weights[i] * (region.is_thin() ? region.thickness : 1);
      if (!region.is_thin()) continue;
      const Vector2 normal = turned_clockwise(tangent(ends, i));
      site.normal += std::copysign(1.0, dot(normal, site.normal)) * normal;
    }
  }
}

Vector2 normal_at(const Region& region, Vector2 curve_normal, Vector2 across_piece) {
  const Vector2 given = region.normal ? in_plane(*region.normal) : across_piece;
  if (!region.is_thin()) return given;
  return std::copysign(1.0, dot(curve_normal, given)) * unit(curve_normal);
}

double fill_of(const Model& model, const Region& region, const std::vector<int>& piece,
               std::size_t n_pieces) {
  if (region.kind != Region::Kind::stack || !region.normal) return region.fill;
  const double tapes = region.turns / static_cast<double>(n_pieces);
  const double height = extent_along(model, piece, in_plane(*region.normal));
  if (tapes * region.thickness > height * (1 + 1e-9)) {
    region.fail(fmt::format("{:g} tapes of thickness {:g} do not fit in a stack {:g} high", tapes,
                            region.thickness, height));
  }
  return tapes * region.thickness / height;
}

}  // namespace

bool is_solved(const Region& region, const Settings& settings) {
  if (region.kind != Region::Kind::solid && region.kind != Region::Kind::stack) return false;
  return settings.induces_currents() ||
         (settings.analysis == AnalysisKind::critical_current && region.electric.superconducts());
}

Sites::Sites(const Model& model) : by_node_(model.regions.size()), pieces_(model.regions.size()) {
  std::vector<std::vector<std::vector<int>>> node_pieces(model.regions.size());
  for (std::size_t index = 0; index < model.regions.size(); ++index) {
    const Region& region = model.regions[index];
    if (!region.carries_current()) continue;
    std::vector<CurrentSite> at_node(model.mesh.nodes.size());
    measure_elements(model, region, at_node);
    node_pieces[index] = fem::pieces_of(model.mesh, *region.group);
    for (const std::vector<int>& piece : node_pieces[index]) {
      const bool upright =
          extent_along(model, piece, {0, 1}) > 1.000001 * extent_along(model, piece, {1, 0});
      const double fill = fill_of(model, region, piece, node_pieces[index].size());
      const double pitch = region.kind == Region::Kind::stack ? region.thickness / fill : 0;
      for (const int node : piece) {
        const Vector2 normal =
            normal_at(region, at_node[node].normal, upright ? Vector2{1, 0} : Vector2{0, 1});
        sites_.push_back({node, static_cast<int>(index), at_node[node].area, model.length(node),
                          normal, fill, mu0 * pitch * pitch / 12, model.position(node)});
      }
    }
  }

  // No current circles the axis itself.
  const auto prescribed =
      std::stable_partition(sites_.begin(), sites_.end(), [&](const auto& site) {
        return is_solved(model.regions[site.region], model.settings) && site.length > 0;
      });
  n_solved_ = static_cast<int>(prescribed - sites_.begin());

  for (int site = 0; site < count(); ++site) by_node_[sites_[site].region].push_back(site);
  for (std::size_t region = 0; region < by_node_.size(); ++region) {
    std::sort(by_node_[region].begin(), by_node_[region].end(),
              [&](int a, int b) { return sites_[a].node < sites_[b].node; });
    pieces_[region] = std::move(node_pieces[region]);
    for (std::vector<int>& piece : pieces_[region]) {
      for (int& member : piece) member = at(static_cast<int>(region), member);
    }
  }
}

void Sites::keep(const std::vector<int>& new_node, const std::vector<bool>& is_owned) {
  for (CurrentSite& site : sites_) {
    site.node = new_node[site.node];
    site.is_own = site.node >= 0 && is_owned[site.node];
  }
  for (std::vector<int>& members : by_node_) {
    members.erase(std::remove_if(members.begin(), members.end(),
                                 [&](int site) { return sites_[site].node < 0; }),
                  members.end());
  }
}

int Sites::at(int region, int node) const {
  return *std::lower_bound(by_node_[region].begin(), by_node_[region].end(), node,
                           [&](int site, int wanted) { return sites_[site].node < wanted; });
}

}  // namespace coldfield::magnetics
