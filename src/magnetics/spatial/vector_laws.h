#pragma once

#include "equations.h"
#include "magnetics/nonlinear/load_lines.h"
#include "magnetics/nonlinear/local_laws.h"

namespace coldfield::magnetics::spatial {

/// In 3D, where J lies along E. A load line keeps the vector J + y E, so both lie along that, and
/// their sizes follow as in 2D.
class VectorLaws : public LocalLaws {
 public:
  VectorLaws(const Problem& problem, const Equations& equations);

  int count() const { return lines_.count(); }
  void set_rate(double rate) { lines_.set_rate(rate); }

  void project(const OperatingPoints& points, OperatingPoints& on_law) override;
  void tangent(const OperatingPoints& on_law, Linearization& linear) const override;
  void secant(const Vector& electric_field, Linearization& linear) const override;

  /// The largest gap in J between points and their projections, over its region's largest J.
  double distance(const OperatingPoints& points, const OperatingPoints& on_law) const;

  /// The largest relative change of a turn's voltage that closing those gaps would take. Above the
  /// critical current it is n times the gap.
  double voltage_error(const OperatingPoints& points, const OperatingPoints& on_law) const;

 private:
  const Problem& problem_;
  LoadLines lines_;
  Vector loads_, densities_, fields_;  // Sizes.
};

}  // namespace coldfield::magnetics::spatial
