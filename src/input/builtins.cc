#include "coldfield/input/builtins.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace coldfield::input {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

bool any_nan(const double* values, int count) {
  return std::any_of(values, values + count, [](double value) { return std::isnan(value); });
}

// muparser's own min and max would hide a NaN.
double smallest(const double* values, int count) {
  return any_nan(values, count) ? not_a_number : *std::min_element(values, values + count);
}

double largest(const double* values, int count) {
  return any_nan(values, count) ? not_a_number : *std::max_element(values, values + count);
}

// interp(u, u1, v1, u2, v2, ...) is linear between the points, and level beyond the ends.
double interpolate(const double* arguments, int count) {
  if (count < 3 || count % 2 == 0) {
    throw std::domain_error("interp takes a position and then pairs: interp(u, u1, v1, u2, v2)");
  }
  if (any_nan(arguments, count)) return not_a_number;
  const double u = arguments[0];
  double value = arguments[2];
  for (int i = 3; i < count; i += 2) {
    const double u0 = arguments[i - 2];
    const double u1 = arguments[i];
    if (u1 < u0) throw std::domain_error("the positions u1, u2, ... of interp must not fall");
    if (u >= u1) {
      value = arguments[i + 1];
    } else if (u > u0) {
      value = arguments[i - 1] + (arguments[i + 1] - arguments[i - 1]) * (u - u0) / (u1 - u0);
    }
  }
  return value;
}

double sign(double value) {
  return value == 0 || std::isnan(value) ? value : std::copysign(1.0, value);
}

double modulo(double value, double period) {
  return value - period * std::floor(value / period);
}

}  // namespace

const std::map<std::string, double>& builtin_numbers() {
  static const std::map<std::string, double> numbers{
      {"pi", pi},   {"mu0", mu0}, {"deg", pi / 180}, {"km", 1e3},  {"cm", 1e-2}, {"mm", 1e-3},
      {"um", 1e-6}, {"nm", 1e-9}, {"ms", 1e-3},      {"us", 1e-6}, {"kHz", 1e3}, {"MHz", 1e6},
      {"mT", 1e-3}, {"uT", 1e-6}, {"mA", 1e-3},      {"kA", 1e3},  {"MA", 1e6},  {"uV", 1e-6},
      {"mV", 1e-3}, {"kV", 1e3},  {"mW", 1e-3},      {"kW", 1e3},  {"MW", 1e6},  {"mJ", 1e-3},
      {"kJ", 1e3},  {"MJ", 1e6},  {"kN", 1e3},       {"MN", 1e6},  {"kPa", 1e3}, {"MPa", 1e6},
      {"GPa", 1e9}, {"mH", 1e-3}, {"uH", 1e-6}};
  return numbers;
}

const std::map<std::string, BuiltinFunction>& builtin_functions() {
  static const std::map<std::string, BuiltinFunction> functions{
      {"sin", {::sin}},
      {"cos", {::cos}},
      {"tan", {::tan}},
      {"asin", {::asin}},
      {"acos", {::acos}},
      {"atan", {::atan}},
      {"sinh", {::sinh}},
      {"cosh", {::cosh}},
      {"tanh", {::tanh}},
      {"asinh", {::asinh}},
      {"acosh", {::acosh}},
      {"atanh", {::atanh}},
      {"exp", {::exp}},
      {"ln", {::log}},
      {"log", {::log}},
      {"log2", {::log2}},
      {"log10", {::log10}},
      {"sqrt", {::sqrt}},
      {"erf", {::erf}},
      {"abs", {::fabs}},
      {"floor", {::floor}},
      {"ceil", {::ceil}},
      {"round", {::round}},
      {"rint", {::rint}},
      {"sign", {sign}},
      {"atan2", {nullptr, ::atan2}},
      {"hypot", {nullptr, ::hypot}},
      {"pow", {nullptr, ::pow}},
      {"mod", {nullptr, modulo}},
      {"min", {nullptr, nullptr, smallest}},
      {"max", {nullptr, nullptr, largest}},
      {"interp", {nullptr, nullptr, interpolate}}};
  return functions;
}

}  // namespace coldfield::input
