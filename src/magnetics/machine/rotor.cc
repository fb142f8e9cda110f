#include "rotor.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace coldfield::magnetics {
namespace {

double radius_of_line(const Model& model, const input::Entry& name) {
  const std::vector<int> nodes = model.mesh.nodes_of(model.mesh.boundary(name));
  if (nodes.empty()) name.fail("'" + name.text() + "' borders no meshed surface");
  const double radius = norm(model.position(nodes[0]));
  for (const int node : nodes) {
    // Refinement puts new nodes on the old cells, which miss the circle a little.
    if (std::abs(norm(model.position(node)) / radius - 1) < 0.02) continue;
    name.fail(
        fmt::format("'{}' must be a circle about the origin, but its radius goes from {:g} to {:g}",
                    name.text(), radius, norm(model.position(node))));
  }
  return radius;
}

std::vector<Rotor::Arc> arcs_of(const Model& model, const mesh::Group& line) {
  Vector2 middle;
  for (const int node : model.mesh.nodes_of(line)) middle += model.position(node);
  std::vector<Rotor::Arc> arcs;
  for (const int facet : line.elements) {
    std::vector<int> nodes = model.mesh.facets()[facet].nodes;
    if (cross(model.position(nodes[0]), model.position(nodes[1])) < 0)
      std::swap(nodes[0], nodes[1]);
    const Vector2 from = model.position(nodes[0]);
    const Vector2 to = model.position(nodes[1]);
    const double centre =
        angle_of(middle) + std::remainder(angle_of(from + to) - angle_of(middle), 2 * pi);
    const double half = std::atan2(cross(from, to), dot(from, to)) / 2;
    arcs.push_back({centre - half, centre + half, nodes, {}});
  }
  std::sort(arcs.begin(), arcs.end(),
            [](const auto& a, const auto& b) { return a.start < b.start; });
  return arcs;
}

Sector sector_of(const Rotor& rotor, const Boundaries& boundaries) {
  double span = 0;
  bool is_unbroken = true;
  for (std::size_t i = 0; i < rotor.arcs.size(); ++i) {
    span += rotor.arcs[i].end - rotor.arcs[i].start;
    if (i > 0 && rotor.arcs[i].of_stator[0] != rotor.arcs[i - 1].of_stator[1]) is_unbroken = false;
  }
  const Sector sector = boundaries.sector.value_or(Sector{});
  if (!is_unbroken || std::abs(span - sector.angle) > 1e-6) {
    rotor.section["Sliding line"].fail(fmt::format(
        "this covers {:.4g}°, but must be a whole circle, or an arc from one periodic or "
        "anti-periodic side to the other",
        span * 180 / pi));
  }
  return sector;
}

// Gives the rotor's elements nodes of their own on the line, and marks all their nodes.
void part_mesh(Rotor& rotor, Model& model, Boundaries& boundaries) {
  mesh::Mesh& mesh = model.mesh;
  std::map<int, int> twins;
  for (Rotor::Arc& arc : rotor.arcs) {
    for (const int node : arc.of_stator) {
      const auto [twin, is_new] = twins.emplace(node, static_cast<int>(mesh.nodes.size()));
      if (is_new) mesh.nodes.push_back(mesh::Point(mesh.nodes[node]));
      arc.of_rotor.push_back(twin->second);
    }
  }
  // The nearest point of the line tells the side, as the line is a circle only at its first nodes.
  const auto is_beyond_line = [&](int node) {
    const Vector2 at = model.position(node);
    if (std::abs(norm(at) / rotor.radius - 1) > 0.03) return norm(at) > rotor.radius;
    const double start = rotor.arcs.front().start;
    const double turned = angle_of(at) - start + 1e-9;
    const double angle =
        start + turned - rotor.sector.angle * std::floor(turned / rotor.sector.angle);
    const auto arc = std::prev(std::upper_bound(
        rotor.arcs.begin() + 1, rotor.arcs.end(), angle,
        [](double value, const Rotor::Arc& other) { return value < other.start; }));
    const double share = (angle - arc->start) / (arc->end - arc->start);
    return norm(at) > (1 - share) * norm(model.position(arc->of_stator[0])) +
                          share * norm(model.position(arc->of_stator[1]));
  };
  rotor.nodes.resize(mesh.nodes.size());
  std::vector<bool> stays(mesh.nodes.size());
  for (int dimension = 0; dimension <= 2; ++dimension) {
    for (mesh::Element& element : mesh.elements[dimension]) {
      const auto vertices_end = element.nodes.begin() + mesh::n_vertices(element.shape);
      const auto off_line = std::find_if(element.nodes.begin(), vertices_end,
                                         [&](int node) { return twins.count(node) == 0; });
      if (off_line == vertices_end && dimension < 2) continue;
      const bool turns = (off_line != vertices_end && is_beyond_line(*off_line)) != rotor.is_inside;
      for (int& node : element.nodes) {
        if (turns && twins.count(node) > 0) node = twins[node];
        if (dimension == 2 && turns) rotor.nodes[node].turns = true;
        if (dimension == 2 && !turns) stays[node] = true;
      }
    }
  }
  bool is_parted = true;
  for (std::size_t node = 0; node < stays.size(); ++node)
    is_parted = is_parted && stays[node] != rotor.nodes[node].turns;
  if (!is_parted)
    rotor.section["Sliding line"].fail("this must run through the mesh, with cells on both sides");

  for (const auto& [node, partner, sign] : std::vector(boundaries.ties)) {
    if (twins.count(node) > 0 && twins.count(partner) > 0)
      boundaries.ties.push_back({twins[node], twins[partner], sign});
  }
  boundaries.sliding_pairs.assign(twins.begin(), twins.end());
}

// The distances from the line to the nearest that is not air: of the rotor, and of the stator.
std::array<double, 2> clearances(const Rotor& rotor, const Model& model) {
  std::array<double, 2> reach{};
  std::array<double, 2> clear{HUGE_VAL, HUGE_VAL};
  const auto distance = [&](int node) {
    return std::abs(norm(model.position(node)) - rotor.radius);
  };
  const auto side = [&](int node) { return rotor.nodes[node].turns ? 0 : 1; };
  for (int node = 0; node < static_cast<int>(rotor.nodes.size()); ++node)
    reach[side(node)] = std::max(reach[side(node)], distance(node));
  std::vector<bool> is_on_line(rotor.nodes.size());
  for (const Rotor::Arc& arc : rotor.arcs) {
    for (std::size_t i = 0; i < arc.of_rotor.size(); ++i)
      is_on_line[arc.of_rotor[i]] = is_on_line[arc.of_stator[i]] = true;
  }
  for (const Region& region : model.regions) {
    if (region.is_empty()) continue;
    for (const int node : model.mesh.nodes_of(*region.group)) {
      clear[side(node)] = std::min(clear[side(node)], distance(node));
      if (!is_on_line[node]) continue;
      rotor.section["Sliding line"].fail(
          fmt::format("this needs air on both sides, but touches '{}'", region.group->name));
    }
  }
  for (const int k : {0, 1})
    clear[k] = std::min(clear[k], reach[k] / (clear[k] < HUGE_VAL ? 1 : 2));
  return clear;
}

void span_gap(Rotor& rotor, Model& model, double widening) {
  const auto [of_rotor, of_stator] = clearances(rotor, model);
  rotor.gap = of_rotor + of_stator;
  if (norm(rotor.axis) > 0.9 * of_stator) {
    rotor.section["Offset"].fail(fmt::format(
        "this squeezes the {:.3g} m of air between the sliding line and the stator by more than "
        "90 %; draw that line nearer to the rotor",
        of_stator));
  }
  const double outwards = rotor.is_inside ? 1 : -1;
  std::vector<double> follows(rotor.nodes.size());
  for (int node = 0; node < static_cast<int>(rotor.nodes.size()); ++node) {
    const double beyond = outwards * (norm(model.position(node)) - rotor.radius);
    rotor.nodes[node].weight = std::clamp((of_stator - beyond) / rotor.gap, 0.0, 1.0);
    follows[node] = rotor.nodes[node].turns ? 1 : std::clamp(1 - beyond / of_stator, 0.0, 1.0);
  }
  for (int node = 0; node < static_cast<int>(rotor.nodes.size()); ++node) {
    if (follows[node] == 0) continue;
    Vector2 shift = rotor.axis;
    if (!rotor.nodes[node].turns && widening != 0)
      shift += -outwards * widening * unit(model.position(node));
    model.mesh.nodes[node][0] += follows[node] * shift.x;
    model.mesh.nodes[node][1] += follows[node] * shift.y;
  }
}

// Motion is a mere term of the equations only if turning changes nothing else.
void require_smooth(const Rotor& rotor, const Model& model) {
  const auto refuse_unless_round = [&](const Region& region, int from, int to) {
    const Vector2 edge = model.position(to) - model.position(from);
    const double rise = norm(model.position(to)) - norm(model.position(from));
    if (!rotor.nodes[from].turns || std::abs(rise) < 0.2 * norm(edge)) return;
    rotor.section["Speed"].fail(fmt::format(
        "a harmonic analysis moves only a smooth rotor, but '{}' is no ring about the axis; use "
        "'Analysis = transient'",
        region.group->name));
  };
  std::map<std::pair<int, int>, const Region*> first_at_edge;
  for (int index = 0; index < static_cast<int>(model.mesh.cells().size()); ++index) {
    const mesh::Element& cell = model.mesh.cells()[index];
    const Region* region = model.region_of_cell(index);
    if (region != nullptr && region->is_empty()) region = nullptr;
    for (const std::vector<int>& side : mesh::side_vertices(cell.shape)) {
      const std::pair<int, int> ends = std::minmax(cell.nodes[side[0]], cell.nodes[side[1]]);
      if (!rotor.nodes[ends.first].turns) continue;
      const Region* other = first_at_edge.emplace(ends, region).first->second;
      if (other != region)
        refuse_unless_round(region != nullptr ? *region : *other, ends.first, ends.second);
    }
  }
  for (const Region& region : model.regions) {
    for (const int facet : region.is_thin() ? region.group->elements : std::vector<int>()) {
      const std::vector<int>& ends = model.mesh.facets()[facet].nodes;
      refuse_unless_round(region, ends[0], ends[1]);
    }
  }
}

}  // namespace

Rotor::Rotor(const input::Section& section, Model& model, Boundaries& boundaries, double widening)
    : section(section),
      is_inside(section.choice("Side") == "inside"),
      angle(section["Angle"].expression({input::Var::t, input::Var::z})),
      speed(section["Speed"].number()),
      first_pole(section["First pole"].number()) {
  const std::vector<input::Entry> offset = section["Offset"].list(2);
  axis = {offset[0].number(), offset[1].number()};
  if (const auto given = section.find("Poles")) {
    poles = given->integer(2);
    if (*poles % 2 != 0) given->fail("must be even");
  }
  const input::Entry line = section["Sliding line"];
  radius = radius_of_line(model, line);
  arcs = arcs_of(model, model.mesh.boundary(line));
  sector = sector_of(*this, boundaries);
  part_mesh(*this, model, boundaries);
  const auto is_applied = [](const input::Expression& part) {
    return !part.is_constant() || part() != 0;
  };
  if (std::any_of(model.applied_field.begin(), model.applied_field.end(), is_applied) &&
      std::any_of(boundaries.flux_parallel_nodes.begin(), boundaries.flux_parallel_nodes.end(),
                  [&](int node) { return nodes[node].turns; })) {
    model.section["Applied field"].fail(
        "a flux parallel boundary of the rotor would turn this with it");
  }
  if (model.settings.analysis == AnalysisKind::harmonic) {
    if (angle.mentions(input::Var::t))
      section["Angle"].fail("in a harmonic analysis this is constant; set 'Speed'");
    if (speed != 0) require_smooth(*this, model);
  }
  span_gap(*this, model, widening);
}

}  // namespace coldfield::magnetics
