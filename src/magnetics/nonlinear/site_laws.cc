#include "site_laws.h"

#include <algorithm>

#include "power_law.h"

namespace coldfield::magnetics {
namespace {

// In admittances. The first is as good as perfect, and the second as an insulator; between them the
// matrix keeps its digits.
constexpr double highest_conductivity = 1e6;
constexpr double lowest_conductivity = 1e-14;

// A screened conductor carries only rounding errors, which need not converge.
constexpr double negligible = 1e-6;

// Stands in for Jc = 0, so that all sites can go through one vector loop.
constexpr double least_critical_density = 1e-20;

}  // namespace

SiteLaws::SiteLaws(const Problem& problem)
    : sites_(problem.sites),
      turns_(problem.windings.turns),
      conduction_(problem.conduction),
      n_regions_(problem.model.regions.size()),
      admittance_(count()),
      total_(count()),
      weight_(count()),
      exponent_(count()),
      j_(count()),
      u_(count()) {
  // Neighbours give way a little, so half the admittance with all of them held converges best.
  for (int site = 0; site < count(); ++site) {
    const CurrentSite& own = sites_[site];
    inverse_inductance_.push_back(
        1 / (2 * own.volume() / problem.nodal_stiffness[own.node] + own.tape_inductance));
  }
}

void SiteLaws::set_rate(double rate) {
  for (int site = 0; site < count(); ++site) admittance_[site] = inverse_inductance_[site] / rate;
}

void SiteLaws::project(const OperatingPoints& points, OperatingPoints& on_law) {
  on_law.current_density.resize(count());
  on_law.electric_field.resize(count());
  const auto load = [&](int site) {
    return points.current_density[site] + admittance_[site] * points.electric_field[site];
  };
  for (int site = 0; site < count(); ++site) {
    const ElectricLaw::Values& law = conduction_[site];
    const double per_critical = 1 / std::max(law.critical_density, least_critical_density);
    total_[site] = std::max(std::abs(load(site)) * per_critical, 1e-100);
    weight_[site] = (admittance_[site] + law.conductivity) * law.critical_field * per_critical;
    exponent_[site] = law.exponent;
  }
  split_by_power_law(count(), total_.data(), weight_.data(), exponent_.data(), j_.data(),
                     u_.data());
  for (int site = 0; site < count(); ++site) {
    const ElectricLaw::Values& law = conduction_[site];
    const double sign = load(site) > 0 ? 1 : (load(site) < 0 ? -1 : 0);
    const double field = sign * law.critical_field * u_[site] / weight_[site];
    on_law.electric_field[site] = field;
    on_law.current_density[site] =
        sign * law.critical_density * j_[site] + law.conductivity * field;
  }
}

double SiteLaws::distance(const OperatingPoints& points, const OperatingPoints& on_law) const {
  Vector largest(n_regions_);
  Vector gap(n_regions_);
  double checksum = 0;
  for (int site = 0; site < count(); ++site) {
    const int region = sites_[site].region;
    const double density = points.current_density[site];
    largest[region] =
        std::max(largest[region],
                 std::max(std::abs(density), negligible * conduction_[site].critical_density));
    gap[region] = std::max(gap[region], std::abs(density - on_law.current_density[site]));
    checksum += density + points.electric_field[site];
  }
  if (!std::isfinite(checksum)) return HUGE_VAL;
  double distance = 0;
  for (std::size_t region = 0; region < n_regions_; ++region) {
    if (gap[region] == 0) continue;
    const double least = negligible * *std::max_element(largest.begin(), largest.end());
    distance = std::max(distance, gap[region] / std::max(largest[region], least));
  }
  return distance;
}

// Only a turn that is saturated all through matters here: in any other, the unsaturated part takes
// up the missing current at no voltage.
double SiteLaws::voltage_error(const OperatingPoints& points, const OperatingPoints& on_law) const {
  double error = 0;
  for (const Windings::Turn& turn : turns_) {
    double missing = 0;
    double conductance = 0;
    double largest_field = 0;
    for (const auto& [site, weight] : turn.sites) {
      const double area = weight * sites_[site].area;
      missing += area * (points.current_density[site] - on_law.current_density[site]);
      conductance += area * slope(site, on_law);
      largest_field = std::max({largest_field, std::abs(on_law.electric_field[site]),
                                negligible * conduction_[site].critical_field});
    }
    error = std::max(error, std::abs(missing) / conductance / largest_field);
  }
  return error;
}

double SiteLaws::slope(int site, const OperatingPoints& on_law) const {
  const ElectricLaw::Values& law = conduction_[site];
  const double field = on_law.electric_field[site];
  if (law.critical_density == 0) return bounded(site, 0);
  if (field == 0) return bounded(site, HUGE_VAL);
  return bounded(site, std::abs((on_law.current_density[site] - law.conductivity * field) /
                                (law.exponent * field)));
}

double SiteLaws::bounded(int site, double superconductivity) const {
  return std::max(std::min(superconductivity, highest_conductivity * admittance_[site]) +
                      conduction_[site].conductivity,
                  lowest_conductivity * admittance_[site]);
}

void SiteLaws::tangent(const OperatingPoints& on_law, Linearization& linear) const {
  for (int site = 0; site < count(); ++site) {
    linear.conductivity[site] = slope(site, on_law);
    linear.offset[site] =
        on_law.current_density[site] - linear.conductivity[site] * on_law.electric_field[site];
  }
}

void SiteLaws::secant(const Vector& electric_field, Linearization& linear) const {
  for (int site = 0; site < count(); ++site) {
    const ElectricLaw::Values& law = conduction_[site];
    const double relative = std::max(std::abs(electric_field[site]) / law.critical_field, 1e-100);
    linear.conductivity[site] = bounded(
        site, law.critical_density / law.critical_field * std::pow(relative, 1 / law.exponent - 1));
    linear.offset[site] = 0;
  }
}

}  // namespace coldfield::magnetics
