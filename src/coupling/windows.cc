// Step-by-step coupling. In each window, Magnetics goes first, at the temperature that is expected
// for the window's middle; Heat follows with the very energy that Magnetics lost.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "schedule.h"

namespace coldfield::coupling {
namespace {

class Windows : public Schedule {
 public:
  explicit Windows(Solvers& solvers)
      : solvers_(solvers),
        slices_(*solvers.magnetics()),
        heat_(solvers.heat()),
        tolerance_(solvers.coupling()["Tolerance"].number(input::Range::positive)),
        magnetic_end_(slices_.any().end_time()),
        longest_(solvers.coupling().has("Maximum interval")
                     ? solvers.coupling()["Maximum interval"].number(input::Range::positive)
                     : magnetic_end_ / 100),
        next_window_(heat_ != nullptr ? longest_ / 100 : longest_),
        warming_(slices_.sites().size()) {
    if (heat_ == nullptr) return;
    if (heat_->end_time() < magnetic_end_ * (1 - 1e-12)) {
      solvers.coupling().fail(fmt::format(
          "step by step, Heat must last until Magnetics ends, at {:g} s", magnetic_end_));
    }
    heat_->set_supply([this](const std::vector<double>&, heat::Supply& supply) {
      supply = {heat_density_, true};
    });
  }

  std::string name() const override { return "step by step"; }
  bool moves_structure() const override { return true; }
  bool finished() const override { return time_ >= end_time() * (1 - 1e-12); }
  double time() const override { return time_; }
  double end_time() const override { return heat_ != nullptr ? heat_->end_time() : magnetic_end_; }

  void advance() override {
    if (time_ >= magnetic_end_) return cool_down();
    const output::Timings::Activity exchanging(solvers_.timings(), "coupling: exchange");
    if (solvers_.returns_strain()) strains_ = solvers_.site_strains(time_);
    fem::State start;
    if (solvers_.returns_temperature()) save(start);
    while (take_window() > 6 * tolerance_ && next_window_ > 1e-9 * longest_) {
      const double shorter = next_window_;
      fem::State again = start;
      restore(again);
      next_window_ = shorter;
    }
  }

  bool can_resume() const override { return true; }

  void save(fem::State& state) const override {
    state.numbers.insert(state.numbers.end(), {time_, next_window_});
    state.put(warming_);
    slices_.save(state);
    if (heat_ != nullptr) heat_->save(state);
  }

  void restore(fem::State& state) override {
    time_ = fem::State::take(state.numbers);
    next_window_ = fem::State::take(state.numbers);
    warming_ = state.take_list();
    slices_.restore(state);
    if (heat_ != nullptr) heat_->restore(state);
  }

 private:
  // Returns the largest relative change of temperature.
  double take_window() {
    const double left = magnetic_end_ - time_;
    const double until = next_window_ >= left * (1 - 1e-9)
                             ? magnetic_end_
                             : time_ + std::min(next_window_, left / 2);
    const std::vector<double> before = site_temperatures();
    advance_magnetics(before, until);
    if (heat_ != nullptr) {
      heat_density_ = solvers_.to_heat().heat(slices_.loads().heat);
      while (heat_->time() < until) heat_->advance(until);
    }

    const std::vector<double> after = site_temperatures();
    double change = 0;
    for (std::size_t site = 0; site < after.size(); ++site) {
      if (std::isnan(after[site])) continue;
      warming_[site] = (after[site] - before[site]) / (until - time_);
      change = std::max(change, std::abs(after[site] / before[site] - 1));
    }
    const double growth = std::clamp(2 * tolerance_ / std::max(change, 1e-12), 0.1, 1.5);
    next_window_ = std::min(longest_, (until - time_) * growth);
    time_ = until;
    if (!after.empty()) solvers_.exchanges().add(until, change, 6 * tolerance_);
    return change;
  }

  std::vector<double> site_temperatures() const {
    if (!solvers_.returns_temperature()) return {};
    std::vector<double> at_sites = solvers_.to_heat().overlay().interpolate(heat_->temperature());
    for (double& T : at_sites) T = std::isnan(T) ? T : heat::physical(T);
    return at_sites;
  }

  // The loads that it leaves are the mean heat of the window, and the force of the last step.
  void advance_magnetics(std::vector<double> T, double until) {
    const double window = until - time_;
    for (std::size_t site = 0; site < T.size(); ++site) {
      T[site] = std::max(T[site] + warming_[site] * window / 2, 0.9 * T[site]);
    }
    slices_.update_loads([&](int slice, magnetics::Solver& solver) {
      if (!T.empty()) solver.set_temperature(slices_.part(T, slice));
      if (!strains_.empty()) solver.set_strain(slices_.part(strains_, slice));
      magnetics::Loads loads{std::vector<double>(solver.sites().size()), {}};
      while (solver.time() < until && !solver.finished()) {
        const double start = solver.time();
        solver.advance(until);
        magnetics::Loads step = solver.step_loads();
        for (std::size_t site = 0; site < step.heat.size(); ++site) {
          loads.heat[site] += step.heat[site] * (solver.time() - start) / window;
        }
        loads.force = std::move(step.force);
      }
      return loads;
    });
  }

  // Once Magnetics has ended, its force stays, and it heats no more.
  void cool_down() {
    heat_density_.clear();
    heat_->advance(end_time());
    time_ = heat_->time();
  }

  Solvers& solvers_;
  Slices& slices_;
  heat::Solver* heat_;
  double tolerance_;
  double magnetic_end_;
  double longest_;
  double next_window_;
  double time_ = 0;
  std::vector<double> warming_;  // K/s at each site, in the last window.
  std::vector<double> strains_;
  std::vector<double> heat_density_;
};

}  // namespace

std::unique_ptr<Schedule> make_windows(Solvers& solvers) {
  return std::make_unique<Windows>(solvers);
}

}  // namespace coldfield::coupling
