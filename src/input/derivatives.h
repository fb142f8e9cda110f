#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coldfield/input/section.h"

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

/// Thrown for an expression whose derivative is not known.
struct NotDifferentiable {};

/// Forward automatic differentiation of expressions that have already been read without an error.
class Differentiator {
 public:
  using Fields = std::map<Var, Dual>;

  /// Gives `PHYSICS.NAME(arguments)`; it gets "PHYSICS.NAME".
  using Measures = std::function<Dual(const std::string&, const std::vector<Entry>&)>;

  /// The variables are some of the constants.
  Differentiator(Section constants, const std::vector<std::string>& variables);

  /// Without a value, whatever mentions the name is not differentiable.
  void define(const std::string& name, std::optional<Dual> value);
  void set_measures(Measures measures) { measures_ = std::move(measures); }

  /// May throw NotDifferentiable.
  Dual operator()(const Entry& entry, const Fields& fields = {}) const;

  /// A value with one finite slope for each variable, if there is one.
  std::optional<Dual> try_on(const Entry& entry) const;

 private:
  class Reader;

  Section constants_;
  std::size_t n_variables_;
  mutable std::map<std::string, std::optional<Dual>> known_;
  Measures measures_;
};

}  // namespace coldfield::input
