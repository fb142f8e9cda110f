#include "windings.h"

#include <fmt/format.h>

#include <Eigen/IterativeLinearSolvers>
#include <algorithm>

#include "magnetics/equations/sites.h"

namespace coldfield::magnetics::spatial {
namespace {

// Currents in one region, as vectors at its sites.
class Flow {
 public:
  Flow(const Edges& edges, const HeldEdges& held, const Sites& sites, int region)
      : edges_(edges), held_(held), sites_(sites) {
    std::vector<Eigen::Triplet<double>> entries;
    std::map<int, int> unknown_of_node;
    for (const Carrier& carrier : sites.carriers()) {
      if (carrier.region != region) continue;
      carriers_.push_back(&carrier);
      for (int site = carrier.first_site; site < carrier.end_site; ++site) {
        for (const auto& [function, value] : sites.shares(site)) {
          const auto [edge, sign] = carrier.edges[function];
          for (const int end : {0, 1}) {
            const int node = edges.ends(edge)[end];
            if (held.patch_of_node[node] >= 0) continue;
            const int unknown =
                unknown_of_node.emplace(node, count_of(unknown_of_node)).first->second;
            for (int axis = 0; axis < 3; ++axis)
              entries.emplace_back(3 * (site - first()) + axis, unknown,
                                   (2 * end - 1) * sign * value[axis] * root_weight(site));
          }
        }
      }
    }
    gradient_.resize(Eigen::Index{3} * (end() - first()), count_of(unknown_of_node));
    gradient_.setFromTriplets(entries.begin(), entries.end());
  }

  int first() const { return carriers_.front()->first_site; }
  int end() const { return carriers_.back()->end_site; }

  void set_to(const VoltageStep& step, std::vector<Point>& density) const {
    for (const Carrier* carrier : carriers_) {
      Coefficients falls{};
      for (int i = 0; i < count_of(carrier->edges); ++i) {
        const auto found = step.find(carrier->edges[i].edge);
        if (found != step.end()) falls[i] = carrier->edges[i].sign * found->second;
      }
      for (int site = carrier->first_site; site < carrier->end_site; ++site)
        density[site] = sites_.interpolate(site, falls.data());
    }
  }

  // Takes away the gradient that leaves ∫ J · ∇v = 0 for every v that is zero on the held boundary.
  bool remove_divergence(std::vector<Point>& density) const {
    if (gradient_.cols() == 0) return true;
    Eigen::VectorXd weighted(gradient_.rows());
    for (int site = first(); site < end(); ++site) {
      for (int axis = 0; axis < 3; ++axis)
        weighted[3 * (site - first()) + axis] = density[site][axis] * root_weight(site);
    }
    Eigen::SparseMatrix<double> laplace = gradient_.transpose() * gradient_;
    laplace.diagonal() *= 1 + 1e-15;  // A closed loop leaves a constant free.
    const Eigen::VectorXd divergence = gradient_.transpose() * weighted;
    const double wanted = 1e-13 * (gradient_.cwiseAbs().transpose() * weighted.cwiseAbs()).norm();
    if (divergence.norm() <= wanted) return true;
    Eigen::ConjugateGradient<Eigen::SparseMatrix<double>, Eigen::Lower | Eigen::Upper> solver(
        laplace);
    solver.setTolerance(wanted / divergence.norm()).setMaxIterations(1000 + 10 * laplace.rows());
    weighted -= gradient_ * solver.solve(divergence);
    for (int site = first(); site < end(); ++site) {
      for (int axis = 0; axis < 3; ++axis)
        density[site][axis] = weighted[3 * (site - first()) + axis] / root_weight(site);
    }
    return solver.info() == Eigen::Success;
  }

  // ∫ J · N for each edge function.
  std::map<int, double> edge_currents(const std::vector<Point>& density) const {
    std::map<int, double> currents;
    for (const Carrier* carrier : carriers_) {
      for (int site = carrier->first_site; site < carrier->end_site; ++site) {
        for (const auto& [function, value] : sites_.shares(site)) {
          currents[carrier->edges[function].edge] +=
              carrier->edges[function].sign * sites_[site].volume * dot(value, density[site]);
        }
      }
    }
    return currents;
  }

  // Whether the boundary can take back all that flows into it.
  bool returns(const std::map<int, double>& currents) const {
    std::map<int, double> outflows;
    double largest = 0;
    for (const auto& [edge, current] : currents) {
      outflows[held_.patch_of_node[edges_.ends(edge)[0]]] -= current;
      outflows[held_.patch_of_node[edges_.ends(edge)[1]]] += current;
      largest = std::max(largest, std::abs(current));
    }
    outflows.erase(-1);
    return std::all_of(outflows.begin(), outflows.end(),
                       [&](const auto& patch) { return std::abs(patch.second) <= 1e-6 * largest; });
  }

  double squared_size(const std::vector<Point>& density) const {
    double sum = 0;
    for (int site = first(); site < end(); ++site)
      sum += sites_[site].volume * dot(density[site], density[site]);
    return sum;
  }

 private:
  using Coefficients = std::array<double, 12>;

  double root_weight(int site) const { return std::sqrt(sites_[site].volume); }

  const Edges& edges_;
  const HeldEdges& held_;
  const Sites& sites_;
  std::vector<const Carrier*> carriers_;
  Eigen::SparseMatrix<double>
      gradient_;  // Of the free nodes' functions, weighted for least squares.
};

// With a size of about one. A normal metal lets its current take the short way; all others spread
// it evenly.
void shape_current(const Region& region, const Sites& sites, const Flow& flow,
                   const VoltageStep& step, std::vector<Point>& density) {
  const bool has_terminals = region.section.has("Terminals");
  if (has_terminals) {
    flow.set_to(step, density);
  } else {
    const CurrentDirection direction(region.section);
    for (int site = flow.first(); site < flow.end(); ++site)
      density[site] = direction(sites[site].position);
  }
  const double before = flow.squared_size(density);
  bool converged = flow.remove_divergence(density);
  if (!(flow.squared_size(density) > (has_terminals ? 1e-12 : 0.5) * before)) {
    region.section[has_terminals ? "Terminals" : "Current direction"].fail(
        "no current can flow so: it must close within the region, or leave it through a "
        "flux-parallel boundary");
  }
  const bool is_even =
      has_terminals && (region.kind == Region::Kind::stranded || region.electric.superconducts());
  for (int round = 0; round < 3 && is_even; ++round) {
    double largest = 0;
    for (int site = flow.first(); site < flow.end(); ++site)
      largest = std::max(largest, norm(density[site]));
    for (int site = flow.first(); site < flow.end(); ++site)
      density[site] = scaled(1 / std::max(norm(density[site]), 1e-4 * largest), density[site]);
    converged = flow.remove_divergence(density) && converged;
  }
  if (!converged)
    throw ConvergenceError(region.section.location().text() +
                           ": the path of the current was not found; are there very flat cells?");
}

}  // namespace

void check_entries(const Region& region) {
  const input::Section& section = region.section;
  if (region.kind == Region::Kind::stack)
    section["Type"].fail("in 3d, draw the tapes as surfaces, or make the region stranded");
  if (region.kind == Region::Kind::solid && region.turns != 1)
    section["Turns"].fail(
        "in 3d a solid region is one turn; give each turn a Region, and join them by a Circuit");
  if (section.has("Parallel tapes"))
    section["Parallel tapes"].fail("in 3d, all that lies between the Terminals is in parallel");
  for (const char* entry : {"Terminals", "Current direction"}) {
    if (section.has(entry) && !region.circuit)
      section[entry].fail(
          "this has an effect only with a 'Current', a 'Current density', a 'Voltage' or a "
          "'Circuit'");
  }
  if (!region.circuit) return;
  if (region.kind == Region::Kind::diamagnet)
    region.fail("in 3d a diamagnet takes no current; make it a superconductor");
  if (!section.has("Terminals") &&
      !(section.has("Current density") && section.has("Current direction"))) {
    region.fail(
        "in 3d a current needs 'Terminals'; or give a 'Current density' and its 'Current "
        "direction'");
  }
  if (section.has("Terminals") && section.has("Current direction") &&
      section["Terminals"].list().size() == 2) {
    section["Current direction"].fail(
        "the current runs from the first of the Terminals to the second");
  }
}

Windings::Windings(const Domain& domain, const Edges& edges, const HeldEdges& held,
                   const Sites& sites)
    : circuits(domain.model.circuits), direct_density(sites.count()) {
  for (int index = 0; index < count_of(domain.model.regions); ++index) {
    const Region& region = domain.model.regions[index];
    check_entries(region);
    if (!region.circuit) continue;
    const VoltageStep step = region.section.has("Terminals")
                                 ? voltage_step(domain, edges, held, sites, index)
                                 : VoltageStep();
    const Flow flow(edges, held, sites, index);
    shape_current(region, sites, flow, step, direct_density);
    std::map<int, double> currents = flow.edge_currents(direct_density);
    if (!flow.returns(currents)) {
      region.fail(
          fmt::format("the current of '{}' has no way back: a flux-parallel or open boundary must "
                      "join the places where it enters and leaves the mesh",
                      region.group->name));
    }
    double current = step.empty() ? region.turns : 0;
    for (const auto& [edge, fall] : step) current += fall * currents[edge];
    if (region.section.has("Current density"))
      circuits[*region.circuit].drive_factor = current / region.turns;
    for (int site = flow.first(); site < flow.end(); ++site)
      direct_density[site] =
          scaled(region.direction * region.turns / current, direct_density[site]);
    if (is_solved(region, domain.model.settings)) turns.push_back({index, step});
  }
}

}  // namespace coldfield::magnetics::spatial
