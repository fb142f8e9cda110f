#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coldfield/input/section.h"
#include "input/dual.h"

namespace coldfield::input {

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
