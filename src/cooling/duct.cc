#include "duct.h"

#include <algorithm>
#include <cmath>

#include "coldfield/input/builtins.h"

namespace coldfield::cooling {
namespace {

using input::Range;

constexpr double transition = 2300;

// 1/√f = -2 log10(e/(3.7 D) + 2.51/(Re √f)), by Newton's method.
double colebrook(double reynolds, double relative_roughness) {
  double root = 4;
  for (double step = 1; std::abs(step) > 1e-9; root -= step) {
    const double sum = relative_roughness / 3.7 + 2.51 * root / reynolds;
    step = (root + 2 * std::log10(sum)) / (1 + 2 * 2.51 / (std::log(10) * sum * reynolds));
  }
  return 1 / (root * root);
}

// Sieder and Tate's, or Hausen's in a long duct.
double laminar_nusselt(double graetz, double viscosity_ratio) {
  const double developing = 1.86 * std::cbrt(graetz) * std::pow(viscosity_ratio, 0.14);
  const double developed = 3.66 + 0.0668 * graetz / (1 + 0.04 * std::pow(graetz, 2.0 / 3));
  const double share = std::clamp((developing - 3.6) / 0.06, 0.0, 1.0);
  return share * developing + (1 - share) * developed;
}

// Gnielinski's, with the entrance's share.
double turbulent_nusselt(double reynolds, double prandtl, double shortness) {
  const double half_fanning = 0.5 / std::pow(1.58 * std::log(reynolds) - 3.28, 2);
  return half_fanning * (reynolds - 1000) * prandtl /
         (1 + 12.7 * std::sqrt(half_fanning) * (std::pow(prandtl, 2.0 / 3) - 1)) *
         (1 + std::pow(shortness, 2.0 / 3));
}

}  // namespace

double friction_factor(double reynolds, double relative_roughness) {
  const double share = std::clamp((reynolds - transition) / 1000, 0.0, 1.0);
  if (share == 0) return 64 / reynolds;
  return (1 - share) * 64 / reynolds + share * colebrook(reynolds, relative_roughness);
}

Duct::Duct(const input::Section& section, std::string own_name)
    : section(section),
      name(std::move(own_name)),
      count(section["Count"].integer(1)),
      length(section["Length"].number(Range::positive)),
      roughness(section["Roughness"].number(Range::non_negative)),
      minor_loss(section["Minor losses"].number(Range::non_negative)) {
  if (section.has("Diameter") == section.has("Sides"))
    section.fail("set either its Diameter or its Sides");
  if (section.has("Diameter")) {
    diameter = section["Diameter"].number(Range::positive);
    area = section.has("Area") ? section["Area"].number(Range::positive)
                               : pi * diameter * diameter / 4;
  } else {
    if (section.has("Area")) section["Area"].fail("this goes with a hydraulic Diameter");
    const std::vector<input::Entry> sides = section["Sides"].list(2);
    const double width = sides[0].number(Range::positive);
    const double height = sides[1].number(Range::positive);
    area = width * height;
    diameter = 2 * area / (width + height);
  }
  if (roughness > diameter / 2)
    section["Roughness"].fail("this would fill the duct; is it in metres?");
}

double Duct::pressure_drop(double flow, const Properties& fluid) const {
  const double friction =
      friction_factor(reynolds(flow * fluid.density, fluid), roughness / diameter);
  return fluid.density / 2 * std::pow(flow / area, 2) * (friction * length / diameter + minor_loss);
}

// The correlations jump where they meet. A steep ramp there lets an iteration settle.
double Duct::coefficient(double mass_flow, const Coolant& coolant, double T, double wall_T) const {
  const auto prandtl_of = [](const Properties& fluid) {
    return fluid.viscosity * fluid.specific_heat / fluid.conductivity;
  };
  const Properties fluid = coolant.at(T);
  const Properties at_wall = coolant.at(wall_T);
  const double Re = reynolds(mass_flow, fluid);
  const double Pr = prandtl_of(fluid);
  const double turbulence = std::clamp((Re - transition) / 100 + 1, 0.0, 1.0);
  double nusselt = 0;
  if (turbulence < 1) {
    nusselt += (1 - turbulence) *
               laminar_nusselt(Re * Pr * diameter / length, fluid.viscosity / at_wall.viscosity);
  }
  if (turbulence > 0) {
    const double heating = holds_gas ? std::pow(std::max(T, 0.01) / std::max(wall_T, 0.01), 0.45)
                                     : std::pow(Pr / prandtl_of(at_wall), 0.11);
    nusselt += turbulence * turbulent_nusselt(Re, Pr, diameter / length) * heating;
  }
  return nusselt * fluid.conductivity / diameter;
}

}  // namespace coldfield::cooling
