#pragma once

#include <functional>
#include <vector>

#include "coldfield/input/section.h"

namespace coldfield::magnetics::screens {

/// Equal diamagnetic sectors about the z axis, centred on z = 0. The angle 0 is midway between two.
struct Ring {
  int count;
  double inner_radius;
  double outer_radius;
  double half_length;
  double angle;
};

/// The radial flux density of the coils alone, at a radius and a height.
using IncidentField = std::function<double(double radius, double z)>;

/// The radial flux density with the screens, at a radius beyond theirs, an angle and a height.
using ScreenedField = std::function<double(double radius, double angle, double z)>;

/// The coils' field times a ratio from a plane model, whose potential is zero on every screen and
/// at `return_radius` (Malé and others, 2010).
ScreenedField solve_subdomains(const Ring& ring, IncidentField incident, double return_radius,
                               int n_terms);

/// Each screen as two thin ones, on its inner and its outer face. The incident field is even in z.
ScreenedField solve_two_sheets(const Ring& ring, IncidentField incident);

}  // namespace coldfield::magnetics::screens
