#pragma once

#include "magnetics/equations/problem.h"

namespace coldfield::magnetics {

/// A value of J and of E for each solved site.
struct OperatingPoints {
  Vector current_density;
  Vector electric_field;
};

/// J = offset + conductivity × E, for each solved site.
struct Linearization {
  Vector offset;
  Vector conductivity;
};

/// The solved sites' laws J(E), as one time step sees them.
///
/// With its neighbours held, a site's own inductance ties a change of J to one of E: J + y E stays
/// the same, where y is its admittance. Along that load line, any point leads to the law. Neither J
/// nor E alone would do: the law is nearly flat in one below Jc, and in the other above.
class SiteLaws {
 public:
  explicit SiteLaws(const Problem& problem);

  int count() const { return sites_.n_solved(); }

  /// `rate` is that of the time scheme's derivative.
  void set_rate(double rate);

  /// Where each point's load line meets the law.
  void project(const OperatingPoints& points, OperatingPoints& on_law);

  /// How far points are from their projections: the largest gap in J, over its region's largest J.
  double distance(const OperatingPoints& points, const OperatingPoints& on_law) const;

  /// The largest relative change of a turn's voltage that closing those gaps would take. Above the
  /// critical current it is n times the gap.
  double voltage_error(const OperatingPoints& points, const OperatingPoints& on_law) const;

  void tangent(const OperatingPoints& on_law, Linearization& linear) const;

  /// The line from the origin to the law at these fields.
  void secant(const Vector& electric_field, Linearization& linear) const;

 private:
  double slope(int site, const OperatingPoints& on_law) const;
  double bounded(int site, double superconductivity) const;

  const Sites& sites_;
  const std::vector<Windings::Turn>& turns_;
  const Conduction& conduction_;
  std::size_t n_regions_;
  Vector inverse_inductance_;
  Vector admittance_;
  Vector total_, weight_, exponent_, j_, u_;  // For `split_by_power_law`.
};

}  // namespace coldfield::magnetics
