#include "coolant.h"

#include <algorithm>
#include <cmath>

namespace coldfield::cooling {
namespace {

constexpr double gas_constant = 8.314462618 / 0.0289644;  // Of air, per kilogram.

double standard_pressure(double altitude) {
  constexpr double lapse_rate = 0.0065;
  return 101325 *
         std::pow(1 - lapse_rate * altitude / 288.15, 9.80665 / (gas_constant * lapse_rate));
}

// An ideal gas with Sutherland's viscosity. The fits are Andersen's (2012, 5.30 to 5.34).
Properties air(double pressure, double T) {
  const double ratio = T / 291.15;
  return {pressure / (gas_constant * T),
          18.27e-6 * (291.15 + 120) / (T + 120) * ratio * std::sqrt(ratio),
          7.6686e-5 * T + 3.0438e-3, ((4.44e-7 * T - 3.33e-5) * T - 6.99e-2) * T + 1020};
}

}  // namespace

Coolant::Coolant(const input::Section& cooling, const materials::Library& materials) {
  if (!cooling.has("Coolant")) {
    const double altitude = cooling["Altitude"].number();
    if (altitude < -5000 || altitude > 11000)
      cooling["Altitude"].fail("must be from -5000 to 11000 m");
    pressure_ = standard_pressure(altitude);
    return;
  }
  if (cooling.has("Altitude")) cooling["Altitude"].fail("this is for air, not for a Coolant");
  const materials::Material material = materials.find(cooling["Coolant"]);
  for (const char* name : {"Density", "Viscosity", "Thermal conductivity", "Specific heat"})
    laws_.push_back(material[name].expression({input::Var::T}, input::Range::positive));
}

Properties Coolant::at(double T) const {
  T = std::max(T, 0.01);
  if (laws_.empty()) return air(pressure_, T);
  input::FieldValues values;
  values[input::Var::T] = T;
  return {laws_[0](values), laws_[1](values), laws_[2](values), laws_[3](values)};
}

double Coolant::enthalpy(double from, double to) const {
  const double middle = (from + to) / 2;
  const double offset = (to - from) / std::sqrt(12.0);
  return (to - from) * (at(middle - offset).specific_heat + at(middle + offset).specific_heat) / 2;
}

double Coolant::warmed(double T, double gain) const {
  double end = T;
  for (int iteration = 0; iteration < 50; ++iteration) {
    const double step = (gain - enthalpy(T, end)) / at(end).specific_heat;
    end += step;
    if (std::abs(step) < 1e-12 * T) break;
  }
  return end;
}

}  // namespace coldfield::cooling
