// Numbers with units in an expression: `5 mm`, `4 T/s`, `400 W/(m*K)`.

#include <fmt/format.h>

#include <cctype>
#include <optional>

#include "coldfield/input/builtins.h"
#include "tokens.h"
#include "units.h"

namespace coldfield::input {
namespace {

using Kind = Token::Kind;

class QuantityReader {
 public:
  explicit QuantityReader(const Entry& entry) : entry_(entry), tokens_(tokenize(entry.text())) {}

  std::vector<Token> read() {
    if (const auto kelvin = from_celsius()) return tokenize(*kelvin);
    std::vector<Token> plain;
    while (at_ < tokens_.size()) {
      const std::size_t start = at_;
      if (!take_number() || !symbol_at(at_)) {
        at_ = start + 1;
        plain.push_back(tokens_[start]);
        continue;
      }
      const std::string number = text_of(start, at_);
      const std::string factors = take_unit(number);
      refuse_loose_binding(start, number, factors);
      for (Token& token : tokenize("(" + number + factors + ")")) plain.push_back(std::move(token));
    }
    return plain;
  }

 private:
  struct Symbol {
    double factor;
    std::string power;  ///< Such as "^2"; may be empty.
  };

  bool is(std::size_t i, const char* text) const {
    return i < tokens_.size() && tokens_[i].text == text;
  }
  bool is(std::size_t i, Kind kind) const { return i < tokens_.size() && tokens_[i].kind == kind; }

  std::string text_of(std::size_t first, std::size_t end) const {
    std::string text;
    for (std::size_t i = first; i < end; ++i) {
      if (i > first && is(i, Kind::name) && !is(i - 1, Kind::symbol)) text += ' ';
      text += tokens_[i].text;
    }
    return text;
  }

  // An offset has no meaning within a sum or a product, so this takes only a whole value.
  std::optional<std::string> from_celsius() const {
    const std::size_t number = is(0, "-") || is(0, "+") ? 1 : 0;
    for (std::size_t i = 1; i < tokens_.size(); ++i) {
      if (!is(i, "degC") || !is(i - 1, Kind::number)) continue;
      if (i == number + 1 && i + 1 == tokens_.size()) return text_of(0, i) + "+273.15";
      entry_.fail("a temperature in °C must stand alone; within a formula, write it in kelvin");
    }
    return std::nullopt;
  }

  std::size_t end_of_power(std::size_t i) const {
    const std::size_t digits = is(i + 1, "-") ? i + 2 : i + 1;
    return is(i, "^") && is(digits, Kind::number) ? digits + 1 : i;
  }

  // `5` or `10^-3`.
  bool take_number() {
    if (!is(at_, Kind::number)) return false;
    at_ = end_of_power(at_ + 1);
    return true;
  }

  std::optional<Symbol> symbol_at(std::size_t i) const {
    if (is(i, "%")) return Symbol{1e-2, ""};
    if (!is(i, Kind::name) || is(i + 1, "(")) return std::nullopt;
    std::string name = tokens_[i].text;
    std::string power = text_of(i + 1, end_of_power(i + 1));
    if (power.empty() && (name.back() == '2' || name.back() == '3')) {  // As in A/mm2.
      if (entry_.scope().find(name) != nullptr) return std::nullopt;
      power = {'^', name.back()};
      name.pop_back();
    }
    const std::optional<double> factor = factor_of(name);
    return factor ? std::optional(Symbol{*factor, power}) : std::nullopt;
  }

  // The end of `(m*K)`, if the parenthesis at i holds only units.
  std::optional<std::size_t> end_of_group(std::size_t i) const {
    if (!is(i, "(")) return std::nullopt;
    for (++i; symbol_at(i); i += is(i, "*") ? 1 : 0) {
      i = end_of_power(i + 1);
      if (is(i, ")")) return is(i + 1, "^") ? std::nullopt : std::optional(i + 1);
    }
    return std::nullopt;
  }

  // Such as "*0.001/0.01^2" for `mA/cm^2`.
  std::string take_unit(const std::string& number) {
    const std::size_t first = at_;
    std::string factors;
    for (char operation = '*';;) {
      const std::optional<std::size_t> group_end = end_of_group(at_);
      const std::size_t end = group_end.value_or(at_ + 1);
      for (; at_ < end; at_ = end_of_power(at_ + 1)) {
        const std::optional<Symbol> symbol = symbol_at(at_);
        if (!symbol) continue;
        refuse_double_meaning(number, first);
        const bool is_metre_kelvin = operation == '/' && is(at_, "mK");  // As in W/mK.
        factors +=
            fmt::format("{}{}{}", operation, is_metre_kelvin ? 1 : symbol->factor, symbol->power);
      }
      if (symbol_at(at_)) continue;  // After a space, as in `W/cm K`, the same side goes on.
      const bool goes_on = symbol_at(at_ + 1) || end_of_group(at_ + 1);
      if (!goes_on || !(is(at_, "*") || is(at_, "/"))) return factors;
      operation = tokens_[at_++].text[0];
    }
  }

  // Right after a number, T is the tesla. Further on, it could as well be the temperature.
  void refuse_double_meaning(const std::string& number, std::size_t first) const {
    const std::string& name = tokens_[at_].text;
    const bool is_users = entry_.scope().find(name) != nullptr;
    const bool follows_operator = is(at_ - 1, Kind::symbol);
    if (!is_users && !(follows_operator && (name == "T" || name == "J"))) return;
    const char* other = is_users ? "your own name" : "the field variable";
    if (at_ == first) {
      entry_.fail(fmt::format(
          "in '{0} {1}', '{1}' may be a unit or {2}; write {0}*{1} for that, or give the number "
          "in SI without a unit",
          number, name, other));
    }
    entry_.fail(fmt::format(
        "after '{} {}', '{}' may be a unit or {}; for that, put the number and its unit in "
        "parentheses, or else give the number in SI without a unit",
        number, text_of(first, at_), name, other));
  }

  // A unit belongs to the number before it, as in `B/25 mT`. These forms suggest otherwise.
  void refuse_loose_binding(std::size_t start, const std::string& number,
                            const std::string& factors) const {
    const auto back = [&](std::size_t steps) { return start - steps; };  // Wraps to no token.
    const bool is_exponent = is(back(1), "^") || (is(back(1), "-") && is(back(2), "^"));
    const bool ends_fraction =
        is(back(1), "/") && is(back(2), Kind::number) && !is(back(3), "^") && factors != "*1";
    if (is_exponent || ends_fraction || is(at_, "^")) {
      entry_.fail(fmt::format(
          "it is not clear what the unit after '{}' belongs to; add parentheses, or write a "
          "product such as (1/2)*mm",
          number));
    }
  }

  const Entry& entry_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<Token> tokens_in_si(const Entry& entry) {
  return QuantityReader(entry).read();
}

}  // namespace coldfield::input
