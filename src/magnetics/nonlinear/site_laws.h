#pragma once

#include "load_lines.h"
#include "local_laws.h"
#include "magnetics/equations/problem.h"

namespace coldfield::magnetics {

/// In 2D, where J and E are numbers.
class SiteLaws : public LocalLaws {
 public:
  explicit SiteLaws(const Problem& problem);

  int count() const { return sites_.n_solved(); }

  /// `rate` is that of the time scheme's derivative.
  void set_rate(double rate) { lines_.set_rate(rate); }

  void project(const OperatingPoints& points, OperatingPoints& on_law) override;

  /// How far points are from their projections: the largest gap in J, over its region's largest J.
  double distance(const OperatingPoints& points, const OperatingPoints& on_law) const;

  /// The largest relative change of a turn's voltage that closing those gaps would take. Above the
  /// critical current it is n times the gap.
  double voltage_error(const OperatingPoints& points, const OperatingPoints& on_law) const;

  void tangent(const OperatingPoints& on_law, Linearization& linear) const override;
  void secant(const Vector& electric_field, Linearization& linear) const override;

 private:
  double slope(int site, const OperatingPoints& on_law) const {
    return lines_.slope(site, on_law.current_density[site], on_law.electric_field[site]);
  }

  const Sites& sites_;
  const std::vector<Windings::Turn>& turns_;
  const Conduction& conduction_;
  std::size_t n_regions_;
  LoadLines lines_;
  Vector loads_;
};

}  // namespace coldfield::magnetics
