#pragma once

#include <cmath>
#include <functional>
#include <optional>

namespace coldfield::coupling {

struct GoalSearch {
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
  double step = 0;  ///< If not zero, only its multiples are tried.
  int most_trials = 30;
};

struct Trial {
  double value;
  double miss;
  bool is_met;
};

/// Looks for a value that meets a goal: by secants, and once the goal is bracketed, never outside.
/// Between two neighbouring steps, the nearer meets it. If none does, it returns the nearest tried.
/// From a value, other than the first, that is bad input or has no solution, it turns back.
Trial seek_goal(const std::function<Trial(double)>& attempt, double start, GoalSearch search);

}  // namespace coldfield::coupling
