#include "iron_iteration.h"

namespace coldfield::magnetics {

IronIteration::IronIteration(const Problem& problem, const State& guess) : problem_(problem) {
  if (problem.iron.empty()) return;
  unknowns_ = guess.unknowns;
  potential_ = problem.equations->iron_potential(unknowns_, guess.sources);
}

double IronIteration::follow(const State& solved) {
  if (problem_.iron.empty()) return 0;
  const output::Timings::Activity activity(problem_.timings, "magnetics: iron");
  const Vector target = problem_.equations->iron_potential(solved.unknowns, solved.sources);
  Vector step = solved.unknowns;
  for (std::size_t i = 0; i < step.size(); ++i) step[i] -= unknowns_[i];

  // The energy is convex along the step, with the slope -descent at its start. Bisect until the
  // slope has nearly vanished, unless the whole step will do.
  const double descent = problem_.equations->stiffness_along(step);
  const Iron::Remainder whole = problem_.iron.remainder(potential_, target, 1);
  constexpr double flat_enough = 0.3;
  double share = 1;
  if (whole.work > flat_enough * descent) {
    double low = 0;
    double high = 1;
    for (int i = 0; i < 30; ++i) {
      share = (low + high) / 2;
      const double slope =
          problem_.iron.remainder(potential_, target, share).work - (1 - share) * descent;
      if (std::abs(slope) <= flat_enough * descent) break;
      (slope > 0 ? high : low) = share;
    }
  }
  for (std::size_t i = 0; i < step.size(); ++i) unknowns_[i] += share * step[i];
  potential_ = problem_.equations->iron_potential(unknowns_, solved.sources);
  return std::isfinite(descent) ? whole.relative : HUGE_VAL;
}

}  // namespace coldfield::magnetics
