#include "ledger.h"

#include <utility>

#include "magnetics/archive.h"

namespace coldfield::magnetics {

void Totals::add(const Totals& other, double weight) {
  duration += weight * other.duration;
  for (std::size_t site = 0; site < heat.size(); ++site) {
    heat[site] += weight * other.heat[site];
    impulse[site] += weight * other.impulse[site];
  }
}

Ledger::Ledger(const Problem& problem)
    : problem_(problem),
      rates_(problem.sites.count()),
      last_step_(rates_),
      window_(rates_),
      closed_windows_(rates_) {
  rates_.duration = 1;
}

void Ledger::open(const State& state) {
  const output::Timings::Activity activity(problem_.timings, "magnetics: loss and force");
  const std::vector<Vector2> flux_density = problem_.flux_density_at_sites(state);
  for (int site = 0; site < problem_.sites.count(); ++site) {
    const double density = state.current_density[site];
    rates_.heat[site] = density * state.electric_field[site];
    rates_.impulse[site] =
        -density * cross_current_direction(problem_.model.settings.geometry, flux_density[site]);
  }
}

void Ledger::add_step(const State& before, const State& state, bool smooth) {
  const double step = state.time - before.time;
  const double start_weight = smooth ? step / 2 : 0;
  last_step_ = Totals(problem_.sites.count());
  last_step_.add(rates_, start_weight);
  open(state);
  last_step_.add(rates_, step - start_weight);
  window_.add(last_step_);

  for (int circuit = 0; circuit < static_cast<int>(state.linkage.size()); ++circuit) {
    const int column = source::circuit(circuit);
    supplied_energy_ += (before.sources[column] + state.sources[column]) / 2 *
                        (state.linkage[circuit] - before.linkage[circuit]);
  }
  for (int site = problem_.sites.n_solved(); site < problem_.sites.count(); ++site) {
    supplied_energy_ += last_step_.heat[site] * problem_.sites[site].volume();
  }
}

Totals Ledger::close_window() {
  closed_windows_.add(window_);
  return std::exchange(window_, Totals(problem_.sites.count()));
}

Totals Ledger::whole() const {
  Totals sum = closed_windows_;
  sum.add(window_);
  return sum;
}

void Ledger::transfer(Archive& archive) {
  archive(rates_, last_step_, window_, closed_windows_, supplied_energy_);
}

Vector heat_by_region(const Problem& problem, const Totals& totals) {
  Vector heat(problem.model.regions.size());
  for (int site = 0; site < problem.sites.count(); ++site) {
    heat[problem.sites[site].region] += totals.heat[site] * problem.sites[site].volume();
  }
  return heat;
}

}  // namespace coldfield::magnetics
