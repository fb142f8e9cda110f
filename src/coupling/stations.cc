#include "stations.h"

#include <algorithm>

namespace coldfield::coupling {

double Stations::height(int slice) const {
  const double share = count == 1 ? 0.5 : slice / (count - 1.0);
  return (1 - share) * bottom + share * top;
}

double Stations::length(int slice) const {
  const bool is_end = count > 1 && (slice == 0 || slice == count - 1);
  return (top - bottom) / std::max(count - 1, 1) * (is_end ? 0.5 : 1);
}

std::vector<std::pair<int, double>> Stations::shares(double z) const {
  const double share = (z - bottom) / (top - bottom);
  if (share < -1e-9 || share > 1 + 1e-9) return {};
  if (count == 1) return {{0, 1}};
  const double place = std::clamp(share, 0.0, 1.0) * (count - 1);
  const int below = static_cast<int>(place + 1e-9);
  if (place - below < 1e-9) return {{below, 1}};
  return {{below, below + 1 - place}, {below + 1, place - below}};
}

}  // namespace coldfield::coupling
