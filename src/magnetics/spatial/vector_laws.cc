#include "vector_laws.h"

#include <tuple>

namespace coldfield::magnetics::spatial {

// Only the conductivity holds the gradients in a conductor, so its floor is higher than in 2D.
VectorLaws::VectorLaws(const Problem& problem, const Equations& equations)
    : problem_(problem),
      lines_(problem.conduction, equations.inverse_inductances(), 1e-10),
      loads_(count()) {}

void VectorLaws::project(const OperatingPoints& points, OperatingPoints& on_law) {
  on_law.current_density.resize(points.current_density.size());
  on_law.electric_field.resize(points.electric_field.size());
  const auto load_at = [&](int site) {
    Point load = vector_at(points.current_density, site);
    add_scaled(load, lines_.admittance(site), vector_at(points.electric_field, site));
    return load;
  };
  for (int site = 0; site < count(); ++site) loads_[site] = norm(load_at(site));
  lines_.project(loads_, densities_, fields_);
  for (int site = 0; site < count(); ++site) {
    const Point direction = scaled(loads_[site] > 0 ? 1 / loads_[site] : 0, load_at(site));
    set_vector(on_law.current_density, site, scaled(densities_[site], direction));
    set_vector(on_law.electric_field, site, scaled(fields_[site], direction));
  }
}

// The slope of the law along J, and its chord across.
void VectorLaws::tangent(const OperatingPoints& on_law, Linearization& linear) const {
  for (int site = 0; site < count(); ++site) {
    const Point density = vector_at(on_law.current_density, site);
    const Point field = vector_at(on_law.electric_field, site);
    const ElectricLaw::Values& law = problem_.conduction[site];
    const double density_size = norm(density);
    const double field_size = norm(field);
    const double slope = lines_.slope(site, density_size, field_size);
    set_tensor(linear.conductivity, site,
               uniaxial(density, slope, lines_.chord(site, density_size, field_size)));
    set_vector(linear.offset, site,
               law.critical_density > 0 ? difference(density, scaled(slope, field)) : Point{});
  }
}

void VectorLaws::secant(const Vector& electric_field, Linearization& linear) const {
  for (int site = 0; site < count(); ++site) {
    const double conductivity = lines_.secant(site, norm(vector_at(electric_field, site)));
    set_tensor(linear.conductivity, site, uniaxial({}, conductivity, conductivity));
    set_vector(linear.offset, site, {});
  }
}

double VectorLaws::distance(const OperatingPoints& points, const OperatingPoints& on_law) const {
  return lines_.distance(problem_.model->regions.size(), [&](int site) {
    const Point density = vector_at(points.current_density, site);
    return std::tuple(problem_.sites[site].region, norm(density),
                      norm(difference(density, vector_at(on_law.current_density, site))));
  });
}

double VectorLaws::voltage_error(const OperatingPoints& points,
                                 const OperatingPoints& on_law) const {
  double error = 0;
  for (const Windings::Turn& turn : problem_.windings.turns) {
    double missing = 0;
    double conductance = 0;
    double largest_field = 0;
    for (int site = 0; site < count(); ++site) {
      if (problem_.sites[site].region != turn.region) continue;
      const Point density = vector_at(on_law.current_density, site);
      const double field = norm(vector_at(on_law.electric_field, site));
      const double volume = problem_.sites[site].volume;
      missing += volume * dot(difference(vector_at(points.current_density, site), density),
                              unit(problem_.windings.direct_density[site]));
      conductance += volume * lines_.slope(site, norm(density), field);
      largest_field = std::max(
          {largest_field, field, LoadLines::negligible * problem_.conduction[site].critical_field});
    }
    error = std::max(error, std::abs(missing) / conductance / largest_field);
  }
  return error;
}

}  // namespace coldfield::magnetics::spatial
