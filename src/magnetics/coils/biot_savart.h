#pragma once

#include <array>

namespace coldfield::magnetics::coils {

/// The cross-section of a winding about the y axis: inner and outer radius, bottom and top.
using Bounds = std::array<double, 4>;

/// A quantity for 1 A/m² in a winding, with its derivatives by that winding's bounds.
struct Influence {
  double value = 0;
  Bounds by_bound{};
};

struct PointInfluence : Influence {
  double by_x = 0;
  double by_y = 0;
};

struct PointField {
  PointInfluence radial;     ///< Bx
  PointInfluence axial;      ///< By
  PointInfluence potential;  ///< A
};

/// At any point with x >= 0, also on and in the winding.
PointField field_of(const Bounds& winding, double x, double y);

/// For 1 A/m², along three axes at right angles.
struct LocalField {
  std::array<double, 3> flux_density{};
  std::array<double, 3> potential{};
};

/// Of the part of the winding between two angles from the point: radial, hoop and axial components.
LocalField field_of_arc(const Bounds& winding, double r, double z, double from, double to);

/// The integral over `target` of the potential of `source`: twice their shared energy for 1 A/m² in
/// each. The derivatives are by the bounds of `source`. The two may overlap, or be the same.
Influence linkage(const Bounds& source, const Bounds& target);

}  // namespace coldfield::magnetics::coils
