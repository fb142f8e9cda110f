#pragma once

#include <vector>

namespace coldfield::magnetics {

/// A value of J and of E for each solved site; in 3D, three components of each.
struct OperatingPoints {
  std::vector<double> current_density;
  std::vector<double> electric_field;
};

/// J = offset + conductivity × E, for each solved site. In 3D the conductivity is a tensor, row by
/// row.
struct Linearization {
  std::vector<double> offset;
  std::vector<double> conductivity;
};

/// The solved sites' laws J(E), as one time step sees them.
///
/// With its neighbours held, a site's own inductance ties a change of J to one of E: J + y E stays
/// the same, where y is its admittance. Along that load line, any point leads to the law. Neither J
/// nor E alone would do: the law is nearly flat in one below Jc, and in the other above.
class LocalLaws {
 public:
  virtual ~LocalLaws() = default;

  /// Where each point's load line meets the law.
  virtual void project(const OperatingPoints& points, OperatingPoints& on_law) = 0;

  virtual void tangent(const OperatingPoints& on_law, Linearization& linear) const = 0;

  /// The line from the origin to the law at these fields.
  virtual void secant(const std::vector<double>& electric_field, Linearization& linear) const = 0;
};

}  // namespace coldfield::magnetics
