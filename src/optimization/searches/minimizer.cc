#include "optimization/searches/minimizer.h"

#include <algorithm>
#include <cmath>

namespace coldfield::optimization {

Minimizer::Minimizer(nlopt_algorithm algorithm, std::size_t dimension, Function objective)
    : options_(nlopt_create(algorithm, dimension)) {
  nlopt_set_lower_bounds1(options_, 0);
  nlopt_set_upper_bounds1(options_, 1);
  callbacks_.push_back({*this, std::move(objective)});
  nlopt_set_min_objective(options_, call, &callbacks_.back());
}

void Minimizer::constrain(Function function, bool is_equality, double tolerance) {
  callbacks_.push_back({*this, std::move(function)});
  const auto add = is_equality ? nlopt_add_equality_constraint : nlopt_add_inequality_constraint;
  add(options_, call, &callbacks_.back(), tolerance);
}

Minimizer::Point Minimizer::run(Point start, double first_step, double tolerance,
                                int most_evaluations) {
  nlopt_set_initial_step1(options_, first_step);
  nlopt_set_xtol_abs1(options_, tolerance);
  nlopt_set_maxeval(options_, most_evaluations);
  double value = 0;
  Point best = start;
  nlopt_optimize(options_, best.data(), &value);  // However it ends, it leaves its best point.
  if (failure_) std::rethrow_exception(failure_);
  for (std::size_t i = 0; i < best.size(); ++i) {
    if (std::isfinite(best[i])) start[i] = std::clamp(best[i], 0.0, 1.0);
  }
  return start;
}

double Minimizer::call(unsigned dimension, const double* point, double* gradient, void* callback) {
  const Callback& called = *static_cast<Callback*>(callback);
  const auto is_finite = [](double value) { return std::isfinite(value); };
  try {
    if (!called.owner.failure_ && std::all_of(point, point + dimension, is_finite)) {
      return called.function(Point(point, point + dimension), gradient);
    }
  } catch (...) {
    called.owner.failure_ = std::current_exception();
  }
  nlopt_force_stop(called.owner.options_);
  return HUGE_VAL;
}

}  // namespace coldfield::optimization
