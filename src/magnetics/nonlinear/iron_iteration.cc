#include "iron_iteration.h"

#include "line_search.h"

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

  const double descent = problem_.equations->stiffness_along(step);
  const Iron::Remainder whole = problem_.iron.remainder(potential_, target, 1);
  const double share = share_of_step(descent, whole.work, [&](double trial) {
    return problem_.iron.remainder(potential_, target, trial).work;
  });
  for (std::size_t i = 0; i < step.size(); ++i) unknowns_[i] += share * step[i];
  potential_ = problem_.equations->iron_potential(unknowns_, solved.sources);
  return std::isfinite(descent) ? whole.relative : HUGE_VAL;
}

}  // namespace coldfield::magnetics
