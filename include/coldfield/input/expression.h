#pragma once

#include <memory>
#include <string>
#include <vector>

#include "coldfield/input/entry.h"
#include "coldfield/input/field_variables.h"

namespace coldfield::input {

/// The names that a text mentions, in order, functions included.
std::vector<std::string> names_in(const std::string& text);

/// Resolves the entry's names in its scope.
Formula resolve(const Entry& entry);

/// A formula, compiled once. Copies share the compiled form, so keep them on one thread.
class Expression {
 public:
  Expression(const Entry& entry, const VarSet& allowed, Range range);

  /// Throws an InputError, with the variables' values, if the value is out of range.
  double operator()(const FieldValues& values = {}) const {
    return compiled_ ? evaluate(values) : constant_;
  }

  bool is_constant() const { return !compiled_; }
  const VarSet& variables() const { return variables_; }
  bool mentions(Var variable) const { return variables_.has(variable); }
  const Entry& entry() const { return entry_; }

 private:
  class Compiled;
  double evaluate(const FieldValues& values) const;

  Entry entry_;
  Range range_;
  VarSet variables_;
  double constant_ = 0;
  std::shared_ptr<Compiled> compiled_;
};

/// The two sides of `a <= b`, `a < b`, `a >= b`, `a > b` or `a == b`.
struct Comparison {
  enum class Relation { less, less_equal, greater, greater_equal, equal };

  Entry left;
  Relation relation;
  Entry right;

  static Comparison split(const Entry& entry);
  bool holds(double left_value, double right_value) const;
};

}  // namespace coldfield::input
