#include "units.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <sstream>

#include "coldfield/input/builtins.h"
#include "coldfield/input/text.h"
#include "spelling.h"

namespace coldfield::input {
namespace {

using Factors = std::map<std::string, double>;

const std::map<char, double>& prefixes() {
  static const std::map<char, double> factors{{'p', 1e-12}, {'n', 1e-9}, {'u', 1e-6}, {'m', 1e-3},
                                              {'c', 1e-2},  {'k', 1e3},  {'M', 1e6},  {'G', 1e9}};
  return factors;
}

// Each symbol takes only the prefixes that engineers give it, so that `MM` can only be `mm`.
Factors all_symbols() {
  struct Family {
    const char* symbol;
    double factor;
    std::string_view prefixes;
  };
  const std::vector<Family> families{
      {"m", 1, "pnumck"},   {"s", 1, "pnum"},      {"A", 1, "numkMG"},   {"K", 1, "umk"},
      {"T", 1, "pnum"},     {"V", 1, "pnumkM"},    {"W", 1, "pnumkMG"},  {"J", 1, "pnumkMG"},
      {"N", 1, "umkMG"},    {"Pa", 1, "kMG"},      {"Hz", 1, "kMG"},     {"H", 1, "numk"},
      {"S", 1, "numkMG"},   {"Ohm", 1, "pnumkMG"}, {"Ohmm", 1, "pnum"},  {"Ohmcm", 1e-2, "pnum"},
      {"Wb", 1, "num"},     {"g", 1e-3, "umk"},    {"G", 1e-4, "umk"},   {"Oe", 1e-4 / mu0, "mk"},
      {"bar", 1e5, "mk"},   {"Nm", 1, "mkM"},      {"rad", 1, "um"},     {"deg", pi / 180, ""},
      {"min", 60, ""},      {"h", 3600, ""},       {"rpm", pi / 30, ""}, {"in", 0.0254, ""},
      {"inch", 0.0254, ""}, {"%", 1e-2, ""}};
  Factors factors;
  for (const Family& family : families) {
    factors[family.symbol] = family.factor;
    for (const char prefix : family.prefixes) {
      factors[prefix + std::string(family.symbol)] = prefixes().at(prefix) * family.factor;
    }
  }
  return factors;
}

const Factors& symbols() {
  static const Factors factors = all_symbols();
  return factors;
}

// A small letter shows that the case is the writer's own, and then any prefix goes, as in `mPa`.
std::optional<double> as_spelled(const std::string& term, bool case_is_lost) {
  const bool has_small = std::any_of(term.begin(), term.end(), [](char c) { return c >= 'a'; });
  const bool is_mixed = has_small && term != canonical(term);
  if (case_is_lost && !is_mixed && term != "G") return std::nullopt;
  if (const std::optional<double> factor = factor_of(term); factor || !has_small) return factor;
  const std::optional<double> rest = factor_of(term.substr(1));
  if (!rest || prefixes().count(term[0]) == 0) return std::nullopt;
  return prefixes().at(term[0]) * *rest;
}

// The symbols that are spelled so in some letter case, one for each factor. Gauss stands alone.
std::map<double, std::string> symbols_like(const std::string& term, bool is_alone) {
  std::map<double, std::string> like;
  for (const auto& [symbol, factor] : symbols()) {
    if (canonical(symbol) != canonical(term)) continue;
    if (is_alone || symbol.back() != 'G') like.emplace(factor, symbol);
  }
  return like;
}

// Takes the power off `cm2` or `K-1`.
int take_power(std::string& term) {
  if (term.size() < 2 || std::isdigit(static_cast<unsigned char>(term.back())) == 0) return 1;
  const int power = term.back() - '0';
  term.pop_back();
  if (term.back() != '-') return power;
  term.pop_back();
  return -power;
}

UnitReading read_product(const std::string& text, bool ignores_case) {
  Unit unit;
  int side = 1;  // All that follows a slash divides.
  std::istringstream terms(text);
  for (std::string term; terms >> term;) {
    if (term == "/") side = -1;
    if (term == "/" || term == "1") continue;
    // Conductivities are often given in W/mK, which is not per millikelvin.
    if (side < 0 && (canonical(term) == "mk" || canonical(term) == "kgk")) continue;
    const int power = take_power(term);
    const bool is_alone = trim(text) == term;
    std::optional<double> factor = as_spelled(term, ignores_case);
    if (ignores_case && (!factor || (term == "G" && !is_alone))) {
      const std::map<double, std::string> like = symbols_like(term, is_alone);
      if (like.size() > 1) {
        return {
            {},
            fmt::format("'{}' may be {} or {}", term, like.begin()->second, like.rbegin()->second)};
      }
      if (!like.empty()) factor = like.begin()->first;
    }
    if (!factor) return {};
    unit.factor *= std::pow(*factor, side * power);
  }
  return {unit, ""};
}

}  // namespace

std::optional<double> factor_of(const std::string& symbol) {
  const auto found = symbols().find(replace_all(symbol, "ohm", "Ohm"));
  return found == symbols().end() ? std::nullopt : std::optional(found->second);
}

UnitReading read_unit(const std::string& text, bool case_is_lost) {
  std::string plain = replace_all(replace_all(in_ascii(text), "^", ""), "/", " / ");
  for (const char* mark : {"*", "(", ")"}) plain = replace_all(plain, mark, " ");
  plain = replace_all(plain, "\u039C", "u");  // What becomes of µ in upper case.
  const std::string word = canonical(plain);
  if (word == "deg" || word == "degree" || word == "degrees") return {Unit{pi / 180, 0, true}, ""};
  if (word == "rad") return {Unit{1, 0, true}, ""};
  if (word == "degc" || word == "deg c") return {Unit{1, 273.15, false}, ""};
  if (word == "-") return {Unit{}, ""};

  if (UnitReading exact = read_product(plain, false); exact.unit && !case_is_lost) return exact;
  return read_product(plain, true);
}

}  // namespace coldfield::input
