#pragma once

#include "algebra.h"
#include "magnetics/model/laws.h"

namespace coldfield::magnetics::spatial {

/// The B of a curve at this H. A guess saves steps.
inline double flux_density_at(const BhCurve& curve, double strength, double guess = 0) {
  double low = 0;
  double high = HUGE_VAL;
  double b = guess;
  for (int iteration = 0; iteration < 200; ++iteration) {
    const BhCurve::Reluctivity reluctivity = curve.reluctivity(b);
    const double excess = reluctivity.secant * b - strength;
    const double next = b - excess / reluctivity.differential;
    if (std::abs(next - b) <= 1e-7 * b || excess == 0) return next;
    (excess > 0 ? high : low) = b;
    b = next > low && next < high ? next : (low + high) / 2;
  }
  return b;
}

inline Point flux_density_of(const MagneticLaw& law, const Point& strength, const Point& at) {
  if (law.curve()) return scaled(flux_density_at(*law.curve(), norm(strength)), unit(strength));
  Point flux_density = law.remanence_in_space(at);
  add_scaled(flux_density, 1 / law.reluctivity(), strength);
  return flux_density;
}

inline Point strength_of(const MagneticLaw& law, const Point& flux_density, const Point& at) {
  if (law.curve()) return scaled(law.curve()->reluctivity(norm(flux_density)).secant, flux_density);
  return scaled(law.reluctivity(), difference(flux_density, law.remanence_in_space(at)));
}

/// ∫ H · dB
inline double energy_density_of(const MagneticLaw& law, const Point& flux_density,
                                const Point& at) {
  if (law.curve()) return law.curve()->energy_density(norm(flux_density));
  const Point strength = strength_of(law, flux_density, at);
  return dot(strength, strength) / (2 * law.reluctivity());
}

}  // namespace coldfield::magnetics::spatial
