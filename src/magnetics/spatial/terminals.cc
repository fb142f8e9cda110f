#include "terminals.h"

#include <fmt/format.h>

#include <algorithm>

#include "fem/topology.h"
#include "magnetics/equations/sites.h"

namespace coldfield::magnetics::spatial {
namespace {

class StepFinder {
 public:
  StepFinder(const Domain& domain, const Edges& edges, const HeldEdges& held, const Sites& sites,
             int index)
      : mesh_(domain.model.mesh),
        edges_(edges),
        held_(held),
        region_(domain.model.regions[index]),
        entry_(region_.section["Terminals"]) {
    const bool is_solved = magnetics::is_solved(region_, domain.model.settings);
    for (int k = 0; k < count_of(sites.carriers()); ++k) {
      const Carrier& carrier = sites.carriers()[k];
      if (is_solved ? k < sites.n_solved_carriers() : carrier.region == index)
        carriers_.push_back(&carrier);
    }
  }

  VoltageStep find() const {
    const std::vector<input::Entry> names = entry_.list();
    if (names.size() == 1) return across_cut(names[0]);
    if (names.size() != 2)
      entry_.fail(
          "name where the current goes in and where it comes out, or one cut through a closed "
          "loop");
    return behind_terminal(names[0], names[1]);
  }

 private:
  const mesh::Group& group(const input::Entry& name) const {
    const mesh::Group& found = mesh_.group(name, {region_.group->dimension - 1});
    const std::vector<int> own = mesh_.nodes_of(*region_.group);
    const std::vector<int> nodes = mesh_.nodes_of(found);
    const auto is_own = [&](int node) { return std::binary_search(own.begin(), own.end(), node); };
    if (std::none_of(nodes.begin(), nodes.end(), is_own))
      name.fail(fmt::format("'{}' does not touch '{}'", name.text(), region_.group->name));
    return found;
  }

  // All of the conductor that lies on the boundary around the terminal is at its voltage.
  VoltageStep behind_terminal(const input::Entry& in, const input::Entry& out) const {
    fem::DisjointSets contacts(held_.patch_of_node.size());
    for (const Carrier* carrier : carriers_) {
      for (const auto& [edge, sign] : carrier->edges) {
        if (held_.has_edge[edge]) contacts.join(edges_.ends(edge)[0], edges_.ends(edge)[1]);
      }
    }
    std::vector<bool> is_live(held_.patch_of_node.size());
    for (const input::Entry* name : {&in, &out}) {
      for (const int node : mesh_.nodes_of(group(*name))) {
        if (held_.patch_of_node[node] < 0)
          name->fail(
              fmt::format("'{}' must lie on a flux-parallel boundary of the mesh", name->text()));
        if (name == &in) is_live[contacts.find(node)] = true;
        if (name == &out && is_live[contacts.find(node)])
          entry_.fail(
              "a flux-parallel boundary along the conductor shorts these two; a plane of symmetry "
              "there is flux normal");
      }
    }
    return step_of([&](const Carrier&, int node) { return is_live[contacts.find(node)]; });
  }

  VoltageStep across_cut(const input::Entry& name) const {
    const mesh::Group& cut = group(name);
    if (!region_.section.has("Current direction"))
      entry_.fail(
          "one name is a cut through a closed loop, which needs the 'Current direction' there");
    const mesh::Element& first = mesh_.elements[cut.dimension][cut.elements[0]];
    const Point origin = centre_of(mesh_, first);
    const Point direction = CurrentDirection(region_.section)(origin);
    const auto side = [&](int vertex) {
      return difference(mesh_.nodes[first.nodes[vertex]], mesh_.nodes[first.nodes[0]]);
    };
    const Point normal = unit(cut.dimension == 2 ? cross(side(1), side(2))
                                                 : cross(side(1), cross(direction, side(1))));
    if (std::abs(dot(normal, unit(direction))) < 1e-3)
      region_.section["Current direction"].fail("must cross '" + name.text() + "'");
    std::vector<bool> is_on_cut(mesh_.nodes.size());
    for (const int node : mesh_.nodes_of(cut)) is_on_cut[node] = true;

    return step_of([&](const Carrier& carrier, int node) {
      if (!is_on_cut[node]) return false;
      int ahead = 0;
      int behind = 0;
      for (const int other : mesh_.elements[carrier.dimension][carrier.index].nodes) {
        if (is_on_cut[other]) continue;
        const double height = dot(unit(difference(mesh_.nodes[other], mesh_.nodes[node])), normal) *
                              std::copysign(1.0, dot(normal, direction));
        ahead += height > -1e-6 ? 1 : 0;
        behind += height < 1e-6 ? 1 : 0;
      }
      if (ahead > 0 && behind > 0)
        name.fail(fmt::format("'{}' must be plane, and cross the whole conductor", name.text()));
      return ahead > 0;
    });
  }

  template <typename IsLive>
  VoltageStep step_of(const IsLive& is_live) const {
    VoltageStep step;
    for (const Carrier* carrier : carriers_) {
      for (const auto& [edge, sign] : carrier->edges) {
        const auto [from, to] = edges_.ends(edge);
        const int fall = int{is_live(*carrier, from)} - int{is_live(*carrier, to)};
        if (fall != 0) step[edge] = fall;
      }
    }
    return step;
  }

  const mesh::Mesh& mesh_;
  const Edges& edges_;
  const HeldEdges& held_;
  const Region& region_;
  input::Entry entry_;
  std::vector<const Carrier*> carriers_;
};

}  // namespace

HeldEdges::HeldEdges(const Domain& domain, const Edges& edges)
    : has_edge(edges.count()), patch_of_node(domain.mesh.nodes.size(), -1) {
  fem::DisjointSets patches(domain.mesh.nodes.size());
  for (const OuterSide& side : domain.outline) {
    if (side.wall != Wall::flux_parallel) continue;
    const std::vector<int> vertices = vertices_of(domain.mesh, side);
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      has_edge[edges.between(vertices[i], vertices[(i + 1) % vertices.size()]).edge] = true;
      patches.join(vertices[i], vertices[0]);
      patch_of_node[vertices[i]] = 0;
    }
  }
  for (int node = 0; node < count_of(patch_of_node); ++node) {
    if (patch_of_node[node] == 0) patch_of_node[node] = patches.find(node);
  }
}

CurrentDirection::CurrentDirection(const input::Section& region) {
  for (const input::Entry& component : region["Current direction"].list(3)) {
    components_.push_back(component.expression({input::Var::x, input::Var::y, input::Var::z}));
  }
}

Point CurrentDirection::operator()(const Point& point) const {
  input::FieldValues at;
  at.set_position(point);
  return {components_[0](at), components_[1](at), components_[2](at)};
}

VoltageStep voltage_step(const Domain& domain, const Edges& edges, const HeldEdges& held,
                         const Sites& sites, int region) {
  return StepFinder(domain, edges, held, sites, region).find();
}

}  // namespace coldfield::magnetics::spatial
