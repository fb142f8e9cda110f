#pragma once

#include <cmath>

namespace coldfield::magnetics {

/// The share of a Newton step to take. The energy is convex along the step, with the slope
/// -descent at its start. `neglected_work(share)` is what the tangent leaves out of the slope
/// there, and `whole_work` is that at the step's end.
template <typename Work>
double share_of_step(double descent, double whole_work, const Work& neglected_work) {
  constexpr double flat_enough = 0.3;
  if (!(whole_work > flat_enough * descent)) return 1;
  double low = 0;
  double high = 1;
  double share = 1;
  for (int i = 0; i < 30; ++i) {
    share = (low + high) / 2;
    const double slope = neglected_work(share) - (1 - share) * descent;
    if (std::abs(slope) <= flat_enough * descent) break;
    (slope > 0 ? high : low) = share;
  }
  return share;
}

}  // namespace coldfield::magnetics
