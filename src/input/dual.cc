#include "input/dual.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "coldfield/input/builtins.h"

namespace coldfield::input {
namespace {

using Plain = std::function<double(const std::vector<double>&)>;

// Of a built-in function with the value f at the arguments a, by argument i.
std::optional<double> known_partial(const std::string& name, const std::vector<double>& a, double f,
                                    std::size_t i) {
  const double u = a[i];
  if (name == "sqrt") return 0.5 / f;
  if (name == "abs") return u < 0 ? -1 : 1;
  if (name == "exp") return f;
  if (name == "ln" || name == "log") return 1 / u;
  if (name == "sin") return std::cos(u);
  if (name == "cos") return -std::sin(u);
  if (name == "tan") return 1 + f * f;
  if (name == "atan") return 1 / (1 + u * u);
  if (name == "hypot") return u / f;
  if (name == "min" || name == "max") return &*std::find(a.begin(), a.end(), f) == &a[i] ? 1 : 0;
  return std::nullopt;
}

// For tables and the rarer functions: a central difference of that function alone.
double difference(const Plain& function, std::vector<double> arguments, std::size_t i) {
  const double centre = arguments[i];
  const double step = 1e-6 * (centre == 0 ? 1e-3 : std::abs(centre));
  try {
    arguments[i] = centre + step;
    const double above = function(arguments);
    arguments[i] = centre - step;
    return (above - function(arguments)) / (2 * step);
  } catch (const std::domain_error&) {
    throw NotDifferentiable();
  }
}

Plain function_named(const std::string& name, const Scope& scope) {
  if (const auto* own = std::get_if<std::shared_ptr<const Function>>(scope.find(name))) {
    return [table = *own](const std::vector<double>& a) { return table->evaluate(a.data()); };
  }
  const auto builtin = builtin_functions().find(name);
  if (builtin == builtin_functions().end()) throw NotDifferentiable();
  return [function = builtin->second](const std::vector<double>& a) {
    if (function.unary != nullptr) return function.unary(a[0]);
    if (function.binary != nullptr) return function.binary(a[0], a[1]);
    return function.variadic(a.data(), static_cast<int>(a.size()));
  };
}

}  // namespace

Dual& Dual::depends_on(const Dual& argument, double partial) {
  if (slopes.size() < argument.slopes.size()) slopes.resize(argument.slopes.size());
  for (std::size_t i = 0; i < argument.slopes.size(); ++i) {
    if (argument.slopes[i] != 0) slopes[i] += partial * argument.slopes[i];
  }
  return *this;
}

Dual operator+(const Dual& a, const Dual& b) {
  return Dual{a.value + b.value}.depends_on(a, 1).depends_on(b, 1);
}

Dual operator-(const Dual& a, const Dual& b) {
  return Dual{a.value - b.value}.depends_on(a, 1).depends_on(b, -1);
}

Dual operator*(const Dual& a, const Dual& b) {
  return Dual{a.value * b.value}.depends_on(a, b.value).depends_on(b, a.value);
}

Dual operator/(const Dual& a, const Dual& b) {
  const double ratio = a.value / b.value;
  return Dual{ratio}.depends_on(a, 1 / b.value).depends_on(b, -ratio / b.value);
}

Dual power(const Dual& base, const Dual& exponent) {
  Dual result{std::pow(base.value, exponent.value)};
  result.depends_on(base, exponent.value * std::pow(base.value, exponent.value - 1));
  return result.depends_on(exponent, result.value == 0 ? 0 : result.value * std::log(base.value));
}

Dual call(const std::string& name, const Scope& scope, const std::vector<Dual>& arguments) {
  const bool is_builtin = !std::get_if<std::shared_ptr<const Function>>(scope.find(name));
  if (is_builtin && name == "pow") return power(arguments[0], arguments[1]);
  const Plain function = function_named(name, scope);
  std::vector<double> values;
  for (const Dual& argument : arguments) values.push_back(argument.value);
  Dual result{function(values)};
  if (std::isnan(result.value)) return result;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (arguments[i].slopes.empty()) continue;
    const auto partial = is_builtin ? known_partial(name, values, result.value, i) : std::nullopt;
    result.depends_on(arguments[i], partial ? *partial : difference(function, values, i));
  }
  return result;
}

}  // namespace coldfield::input
