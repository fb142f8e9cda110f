#include "input/derivatives.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "coldfield/input/builtins.h"
#include "coldfield/input/text.h"
#include "tokens.h"

namespace coldfield::input {
namespace {

// A text that has none stays as it was typed, since a measure's arguments may be any names.
std::string without_units(const Entry& entry) {
  const auto joined = [](const std::vector<Token>& tokens) {
    std::string text;
    for (const Token& token : tokens) text += token.text;
    return text;
  };
  std::string typed = entry.text();
  typed.erase(std::remove(typed.begin(), typed.end(), ' '), typed.end());
  const std::string plain = joined(tokens_in_si(entry));
  return plain == typed ? entry.text() : plain;
}

Dual truth(bool holds) {
  return {holds ? 1.0 : 0.0};
}

}  // namespace

// Recursive descent, with muparser's order of operations, the loosest first.
class Differentiator::Reader {
 public:
  Reader(const Differentiator& owner, const Entry& entry, const Fields& fields)
      : owner_(owner), entry_(entry), text_(without_units(entry)), fields_(fields) {}

  Dual whole() {
    Dual value = choice();
    skip_spaces();
    if (at_ < text_.size()) throw NotDifferentiable();
    return value;
  }

 private:
  Dual choice() {
    Dual condition = either();
    if (!take("?")) return condition;
    const Dual if_true = choice();
    take(":");
    const Dual if_false = choice();
    return condition.value != 0 ? if_true : if_false;
  }

  Dual either() {
    Dual value = both();
    while (take("||")) value = truth(both().value != 0 || value.value != 0);
    return value;
  }

  Dual both() {
    Dual value = comparison();
    while (take("&&")) value = truth(comparison().value != 0 && value.value != 0);
    return value;
  }

  Dual comparison() {
    for (Dual left = sum();;) {
      const double a = left.value;
      if (take("<=")) {
        left = truth(a <= sum().value);
      } else if (take(">=")) {
        left = truth(a >= sum().value);
      } else if (take("==")) {
        left = truth(a == sum().value);
      } else if (take("!=")) {
        left = truth(a != sum().value);
      } else if (take("<")) {
        left = truth(a < sum().value);
      } else if (take(">")) {
        left = truth(a > sum().value);
      } else {
        return left;
      }
    }
  }

  Dual sum() {
    Dual value = product();
    for (bool plus; (plus = take("+")) || take("-");) {
      value = plus ? value + product() : value - product();
    }
    return value;
  }

  Dual product() {
    Dual value = factor();
    for (bool times; (times = take("*")) || take("/");) {
      value = times ? value * factor() : value / factor();
    }
    return value;
  }

  Dual factor() {
    if (take("-")) return Dual() - factor();
    if (take("+")) return factor();
    const Dual base = atom();
    return take("^") ? power(base, factor()) : base;
  }

  Dual atom() {
    if (take("(")) {
      Dual inner = choice();
      take(")");
      return inner;
    }
    if (std::isdigit(static_cast<unsigned char>(text_[at_])) != 0 || text_[at_] == '.') {
      Dual number;
      at_ = std::from_chars(&text_[at_], &text_[text_.size()], number.value).ptr - text_.data();
      return number;
    }
    const std::string name = word();
    if (take(".")) return measure(name + "." + word());
    if (!take("(")) return value_of(name);
    std::vector<Dual> arguments{choice()};
    while (take(",")) arguments.push_back(choice());
    take(")");
    return call(name, entry_.scope(), arguments);
  }

  Dual measure(const std::string& name) {
    if (!owner_.measures_) throw NotDifferentiable();
    if (!take("(")) return owner_.measures_(name, {});
    const std::size_t start = at_;
    for (int depth = 1; depth > 0 && at_ < text_.size(); ++at_) {
      if (text_[at_] == '(') ++depth;
      if (text_[at_] == ')') --depth;
    }
    const std::string arguments = trim(text_.substr(start, at_ - 1 - start));
    return owner_.measures_(name, entry_.with_text(arguments).list());
  }

  Dual value_of(const std::string& name) const {
    if (const auto known = owner_.known_.find(name); known != owner_.known_.end()) {
      if (!known->second) throw NotDifferentiable();
      return *known->second;
    }
    if (const std::optional<Entry> constant = owner_.constants_.find(name)) {
      Dual value = owner_(*constant, fields_);
      if (std::get_if<double>(constant->scope().find(name))) owner_.known_[name] = value;
      return value;
    }
    if (builtin_numbers().count(name) > 0) return {builtin_numbers().at(name)};
    const std::optional<Var> variable = find_variable(name);
    if (!variable || fields_.count(*variable) == 0) throw NotDifferentiable();
    return fields_.at(*variable);
  }

  std::string word() {
    skip_spaces();
    const std::size_t start = at_;
    while (is_name_character(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }

  bool take(std::string_view symbol) {
    skip_spaces();
    if (text_.compare(at_, symbol.size(), symbol) != 0) return false;
    at_ += symbol.size();
    return true;
  }

  void skip_spaces() {
    while (std::isspace(static_cast<unsigned char>(text_[at_])) != 0) ++at_;
  }

  const Differentiator& owner_;
  const Entry& entry_;
  const std::string text_;
  const Fields& fields_;
  std::size_t at_ = 0;
};

Differentiator::Differentiator(Section constants, const std::vector<std::string>& variables)
    : constants_(std::move(constants)), n_variables_(variables.size()) {
  for (std::size_t i = 0; i < n_variables_; ++i) {
    Dual variable{constants_[variables[i]].number(), std::vector<double>(n_variables_)};
    variable.slopes[i] = 1;
    known_[variables[i]] = variable;
  }
}

void Differentiator::define(const std::string& name, std::optional<Dual> value) {
  known_[name] = std::move(value);
}

Dual Differentiator::operator()(const Entry& entry, const Fields& fields) const {
  return Reader(*this, entry, fields).whole();
}

std::optional<Dual> Differentiator::try_on(const Entry& entry) const {
  try {
    Dual result = (*this)(entry);
    result.slopes.resize(n_variables_);
    const auto is_finite = [](double slope) { return std::isfinite(slope); };
    if (!std::all_of(result.slopes.begin(), result.slopes.end(), is_finite)) return std::nullopt;
    return result;
  } catch (const NotDifferentiable&) {
    return std::nullopt;
  }
}

}  // namespace coldfield::input
