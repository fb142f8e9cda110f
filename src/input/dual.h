#pragma once

#include <string>
#include <vector>

#include "coldfield/input/scope.h"

namespace coldfield::input {

/// A value with its derivatives by the design variables. Slopes that are left out are zero.
struct Dual {
  double value = 0;
  std::vector<double> slopes{};

  /// The chain rule: this value changes by `partial` for each unit of `argument`.
  Dual& depends_on(const Dual& argument, double partial);
};

Dual operator+(const Dual& a, const Dual& b);
Dual operator-(const Dual& a, const Dual& b);
Dual operator*(const Dual& a, const Dual& b);
Dual operator/(const Dual& a, const Dual& b);
Dual power(const Dual& base, const Dual& exponent);

/// Of a built-in function, or one of the scope's.
Dual call(const std::string& name, const Scope& scope, const std::vector<Dual>& arguments);

/// Thrown for an expression whose derivative is not known.
struct NotDifferentiable {};

}  // namespace coldfield::input
