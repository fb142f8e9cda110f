#pragma once

#include <map>
#include <string>

namespace coldfield {

constexpr double pi = 3.14159265358979323846;
constexpr double mu0 = 4e-7 * pi;

}  // namespace coldfield

namespace coldfield::input {

/// pi, mu0 and the unit factors.
const std::map<std::string, double>& builtin_numbers();

struct BuiltinFunction {
  double (*unary)(double) = nullptr;
  double (*binary)(double, double) = nullptr;
  double (*variadic)(const double*, int) = nullptr;
};

const std::map<std::string, BuiltinFunction>& builtin_functions();

}  // namespace coldfield::input
