#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "coldfield/fem/measure.h"
#include "coldfield/input/builtins.h"

namespace coldfield::magnetics::spatial {

/// The radial flux density on circles about the z axis.
struct RadialField {
  /// At a radius, an angle and a height.
  std::function<double(double, double, double)> value;

  /// The angles that are known, of which the rest are mirror images. B_r is even about a side that
  /// is flux parallel, and odd about one that is flux normal.
  double start = 0;
  double span = 2 * pi;
  bool is_even_at_start = true;
  bool is_even_at_end = true;
};

inline std::vector<std::string> circle_measure_names() {
  return {"radial_field", "harmonic"};
}

/// If the call is one of those.
std::optional<fem::Measure> circle_measure(const fem::MeasureCall& call, RadialField field);

}  // namespace coldfield::magnetics::spatial
