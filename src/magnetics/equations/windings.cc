#include "windings.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "fem/topology.h"

namespace coldfield::magnetics {
namespace {

using SiteList = std::vector<int>;

int pieces_per_turn(const Region& region, std::size_t n_pieces) {
  const int turns = region.section["Turns"].integer(1);
  if (n_pieces % turns != 0) {
    region.section["Turns"].fail(fmt::format(
        "'{}' has {} separate piece(s), which cannot make {} turns; for many turns in one piece, "
        "set 'Type = stranded' or 'Type = stack'",
        region.group->name, n_pieces, turns));
  }
  return static_cast<int>(n_pieces) / turns;
}

SiteList joined(const std::vector<SiteList>& pieces, std::size_t first, std::size_t count) {
  SiteList all;
  for (std::size_t i = first; i < first + count; ++i) {
    all.insert(all.end(), pieces[i].begin(), pieces[i].end());
  }
  return all;
}

class Winder {
 public:
  Winder(const Model& model, const Unknowns& unknowns, const Sites& sites, Windings& windings)
      : model_(model), unknowns_(unknowns), sites_(sites), windings_(windings) {}

  void wind(int index) {
    const Region& region = model_.regions[index];
    const std::vector<SiteList>& pieces = sites_.pieces(index);
    switch (region.kind) {
      case Region::Kind::insulator:
        break;
      case Region::Kind::diamagnet:
        wind_diamagnet(region);
        break;
      case Region::Kind::stranded:
        wind_stranded(region, joined(pieces, 0, pieces.size()));
        break;
      case Region::Kind::stack:
        for (const SiteList& piece : pieces) {
          wind_stack(region, piece, region.turns / static_cast<double>(pieces.size()));
        }
        break;
      case Region::Kind::solid:
        region.circuit ? wind_solid(region, pieces) : isolate(region, pieces);
    }
  }

 private:
  double area_of(const SiteList& members) const {
    return std::accumulate(members.begin(), members.end(), 0.0,
                           [&](double sum, int site) { return sum + sites_[site].area; });
  }

  Vector2 position(int site) const { return sites_[site].position; }

  std::vector<Windings::Feed> feed(const Region& region, double turns) const {
    if (!region.circuit) return {};
    return {{*region.circuit, region.direction * turns}};
  }

  // Direct current crowds to the inside of a ring of normal metal, where the way is shorter.
  void spread_direct_current(const Region& region, const SiteList& members, double turns) {
    const bool crowds = region.kind == Region::Kind::solid && !region.electric.superconducts() &&
                        std::all_of(members.begin(), members.end(),
                                    [&](int site) { return sites_[site].length > 0; });
    const auto shape = [&](int site) { return crowds ? 1 / sites_[site].length : 1; };
    double total = 0;
    for (const int site : members) total += shape(site) * sites_[site].area;
    for (const int site : members) {
      windings_.direct_density[site] = region.direction * turns * shape(site) / total;
    }
  }

  void add_turn(const SiteList& members, std::vector<Windings::Feed> feeds) {
    Windings::Turn turn{{}, std::move(feeds)};
    for (const int site : members) {
      if (site < sites_.n_solved()) turn.sites.push_back({site, 1});
    }
    if (!turn.sites.empty()) windings_.turns.push_back(std::move(turn));
  }

  void wind_diamagnet(const Region& region) {
    if (!region.circuit) return;
    const auto pieces = fem::pieces_of(model_.mesh, *region.group);
    const int per_turn = pieces_per_turn(region, pieces.size());
    for (const std::vector<int>& piece : pieces) {
      if (unknowns_[piece[0]].unknown < 0) {
        region.fail("a diamagnet on the axis or on a flux parallel boundary takes no current");
      }
      windings_.node_feeds.push_back({piece[0], *region.circuit, region.direction / per_turn});
    }
  }

  void wind_stranded(const Region& region, const SiteList& members) {
    if (!region.circuit) return;
    spread_direct_current(region, members, region.turns);
    if (region.section.has("Current density")) {
      windings_.circuits[*region.circuit].drive_factor = area_of(members) / region.turns;
    }
  }

  // A ring closes on itself, as does a planar piece with its mirror image: neither has a voltage.
  // Any other planar piece has open ends, so no net current.
  void isolate(const Region& region, const std::vector<SiteList>& pieces) {
    if (region.turns != 1) region.section["Turns"].fail("this needs a 'Current' or a 'Voltage'");
    if (model_.settings.geometry == fem::Geometry::axisymmetric) return;
    for (const SiteList& piece : pieces) {
      if (std::none_of(piece.begin(), piece.end(),
                       [&](int site) { return unknowns_[sites_[site].node].on_symmetry_plane; })) {
        add_turn(piece, {});
      }
    }
  }

  // Stack by stack, and within each along the normal, so that neighbours make up a turn.
  std::vector<SiteList> in_stacking_order(std::vector<SiteList> pieces) const {
    const Vector2 normal = sites_[pieces[0][0]].normal;
    const auto span = [&](const SiteList& piece, Vector2 direction) {
      const auto [low, high] = std::minmax_element(piece.begin(), piece.end(), [&](int a, int b) {
        return dot(position(a), direction) < dot(position(b), direction);
      });
      return std::pair(dot(position(*low), direction), dot(position(*high), direction));
    };
    const auto by = [&](Vector2 direction) {
      return [&, direction](const SiteList& a, const SiteList& b) {
        return span(a, direction) < span(b, direction);
      };
    };
    const Vector2 width = turned_clockwise(normal);
    std::sort(pieces.begin(), pieces.end(), by(width));
    for (auto first = pieces.begin(); first != pieces.end();) {
      const auto [low, high] = span(*first, width);
      const double middle = (low + high) / 2;
      const auto end = std::find_if(first + 1, pieces.end(), [&](const SiteList& piece) {
        return span(piece, width).first > middle;
      });
      std::sort(first, end, by(normal));
      first = end;
    }
    return pieces;
  }

  void wind_solid(const Region& region, const std::vector<SiteList>& unordered) {
    const int strands = pieces_per_turn(region, unordered.size());
    const std::vector<SiteList> pieces = strands > 1 ? in_stacking_order(unordered) : unordered;
    if (region.sharing == Region::Sharing::coupled) {
      for (std::size_t first = 0; first < pieces.size(); first += strands) {
        const SiteList members = joined(pieces, first, strands);
        spread_direct_current(region, members, 1);
        add_turn(members, feed(region, 1));
      }
      return;
    }

    // Each strand but the first makes a shorted loop with the first.
    const int n_loops = region.sharing == Region::Sharing::coupled_at_ends ? strands - 1 : 0;
    if (n_loops > 0 && !model_.settings.induces_currents()) {
      region.section["Parallel tapes"].fail(
          "an analysis without time takes 'coupled' or 'insulated'");
    }
    const auto first_loop = static_cast<int>(windings_.circuits.size());
    for (int loop = 0; loop < n_loops; ++loop)
      windings_.circuits.emplace_back().voltage_driven = true;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const auto strand = static_cast<int>(i % strands);
      std::vector<Windings::Feed> feeds = feed(region, 1.0 / strands);
      for (int loop = 0; loop < n_loops; ++loop) {
        if (strand == 0 || strand == loop + 1) {
          feeds.push_back({first_loop + loop, strand == 0 ? -1.0 : 1.0});
        }
      }
      spread_direct_current(region, pieces[i], 1.0 / strands);
      add_turn(pieces[i], feeds);
    }
  }

  // The heights at which a stack's voltage is an unknown: its rows of nodes, if it has rows.
  Vector knots_of(const SiteList& piece, Vector2 normal) const {
    Vector heights;
    for (const int site : piece) heights.push_back(dot(position(site), normal));
    std::sort(heights.begin(), heights.end());
    const double extent = heights.back() - heights.front();
    Vector knots = heights;
    knots.erase(std::unique(knots.begin(), knots.end(),
                            [&](double a, double b) { return b - a < 1e-6 * extent; }),
                knots.end());
    if (3 * knots.size() <= piece.size()) return knots;

    const double spacing = std::sqrt(area_of(piece) / static_cast<double>(piece.size()));
    const auto n_gaps = static_cast<std::size_t>(std::ceil(extent / (1.5 * spacing)));
    knots.clear();
    for (std::size_t i = 0; i <= n_gaps; ++i) {
      const double height = heights[i * (heights.size() - 1) / n_gaps];
      if (knots.empty() || height - knots.back() > 1e-6 * extent) knots.push_back(height);
    }
    return knots;
  }

  // The voltage is piecewise linear across the stack, which holds each tape to its current.
  void wind_stack(const Region& region, const SiteList& piece, double turns) {
    spread_direct_current(region, piece, turns);
    if (!is_solved(region, model_.settings)) return;
    const Vector2 normal = sites_[piece[0]].normal;
    const Vector knots = knots_of(piece, normal);
    std::vector<Windings::Turn> layers(knots.size());
    Vector areas(knots.size());
    for (const int site : piece) {
      if (site >= sites_.n_solved()) region.fail("a stack must not touch the axis");
      const double height = dot(position(site), normal);
      const auto above =
          std::upper_bound(knots.begin() + 1, knots.end() - 1, height) - knots.begin();
      const double share = (height - knots[above - 1]) / (knots[above] - knots[above - 1]);
      for (const auto& [knot, weight] :
           {std::pair(above - 1, 1 - share), std::pair(above, share)}) {
        if (weight < 1e-4) continue;
        layers[knot].sites.push_back({site, weight > 1 - 1e-4 ? 1 : weight});
        areas[knot] += layers[knot].sites.back().weight * sites_[site].area;
      }
    }
    const double area = area_of(piece);
    for (std::size_t knot = 0; knot < knots.size(); ++knot) {
      layers[knot].feeds = feed(region, turns * areas[knot] / area);
      windings_.turns.push_back(std::move(layers[knot]));
    }
  }

  const Model& model_;
  const Unknowns& unknowns_;
  const Sites& sites_;
  Windings& windings_;
};

}  // namespace

Windings::Windings(const Model& model, const Unknowns& unknowns, const Sites& sites)
    : circuits(model.circuits), direct_density(sites.count()) {
  Winder winder(model, unknowns, sites, *this);
  for (std::size_t region = 0; region < model.regions.size(); ++region) {
    winder.wind(static_cast<int>(region));
  }
}

}  // namespace coldfield::magnetics
