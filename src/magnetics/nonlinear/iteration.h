#pragma once

#include <algorithm>
#include <cmath>

#include "coldfield/fem/physics.h"
#include "magnetics/model/settings.h"
#include "nonlinear_method.h"

namespace coldfield::magnetics {

/// The iterations of one time step, in 2D and in 3D. `solve` sets `solved` from `linear`, brings
/// the laws to the new field, and gives the iron's error, which is infinite if there was no
/// solution. Returns whether they converged.
template <typename Laws, typename Solve>
bool iterate(const Settings& settings, fem::Statistics& statistics, NonlinearMethod& method,
             Laws& laws, const OperatingPoints& solved, OperatingPoints& on_law,
             Linearization& linear, const Solve& solve) {
  method.start(solved, linear);
  const int most = settings.most_iterations.value_or(method.usual_most_iterations());
  for (int iteration = 0; iteration < most; ++iteration) {
    ++statistics.nonlinear_iterations;
    const double iron_error = solve();
    if (!std::isfinite(iron_error)) return false;
    laws.project(solved, on_law);
    const double distance = laws.distance(solved, on_law);
    if (!std::isfinite(distance)) return false;
    if (std::max(distance, iron_error) < settings.nonlinear_tolerance &&
        laws.voltage_error(solved, on_law) < settings.nonlinear_tolerance)
      return true;
    method.improve(solved, on_law, distance, linear);
  }
  return false;
}

}  // namespace coldfield::magnetics
