#pragma once

#include <utility>
#include <vector>

namespace coldfield::coupling {

/// Heights, both ends included, between which planar solutions vary linearly.
struct Stations {
  double bottom = 0;
  double top = 1;
  int count = 1;

  /// One alone is in the middle.
  double height(int slice) const;
  double length(int slice) const;

  /// The one or two slices that count at a height, with their shares; none outside.
  std::vector<std::pair<int, double>> shares(double z) const;
};

}  // namespace coldfield::coupling
