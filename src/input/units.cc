#include "units.h"

#include <cctype>
#include <cmath>
#include <map>
#include <sstream>
#include <vector>

#include "coldfield/input/builtins.h"
#include "coldfield/input/text.h"

namespace coldfield::input {
namespace {

std::string in_ascii(std::string text) {
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"µ", "u"},   {"μ", "u"}, {"Ω", "Ohm"}, {"\u2126", "Ohm"}, {"ohm", "Ohm"}, {"°", "deg"},
      {"º", "deg"}, {"²", "2"}, {"³", "3"},   {"¹", "1"},        {"⁻", "-"},     {"·", " "},
      {"⋅", " "},   {"*", " "}, {"^", ""},    {"/", " / "},      {"(", " "},     {")", " "}};
  for (const auto& [from, to] : spellings) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
      text.replace(at, from.size(), to);
    }
  }
  return trim(text);
}

std::optional<double> symbol_factor(const std::string& symbol) {
  static const std::map<std::string, double> symbols{
      {"m", 1},    {"s", 1},           {"A", 1},    {"K", 1},        {"T", 1},     {"V", 1},
      {"W", 1},    {"J", 1},           {"N", 1},    {"Pa", 1},       {"Hz", 1},    {"H", 1},
      {"S", 1},    {"Ohm", 1},         {"Ohmm", 1}, {"Ohmcm", 1e-2}, {"Wb", 1},    {"g", 1e-3},
      {"G", 1e-4}, {"Oe", 1e-4 / mu0}, {"min", 60}, {"h", 3600},     {"bar", 1e5}, {"%", 1e-2}};
  static const std::map<char, double> prefixes{{'p', 1e-12}, {'n', 1e-9}, {'u', 1e-6}, {'m', 1e-3},
                                               {'c', 1e-2},  {'k', 1e3},  {'M', 1e6},  {'G', 1e9}};
  if (symbols.count(symbol) > 0) return symbols.at(symbol);
  if (symbol.empty() || prefixes.count(symbol[0]) == 0 || symbols.count(symbol.substr(1)) == 0) {
    return std::nullopt;
  }
  return prefixes.at(symbol[0]) * symbols.at(symbol.substr(1));
}

}  // namespace

std::optional<Unit> parse_unit(const std::string& text) {
  const std::string plain = in_ascii(text);
  const std::string word = canonical(plain);
  if (word == "deg" || word == "degree" || word == "degrees") return Unit{pi / 180, 0, true};
  if (word == "rad") return Unit{1, 0, true};
  if (word == "degc" || word == "deg c") return Unit{1, 273.15, false};
  if (word == "-") return Unit{};

  Unit unit;
  int side = 1;  // All that follows a slash divides.
  std::istringstream terms(plain);
  for (std::string term; terms >> term;) {
    if (term == "/") side = -1;
    if (term == "/" || term == "1") continue;
    // Conductivities are often given in W/mK, which is not per millikelvin.
    if (side < 0 && (term == "mK" || term == "kgK")) continue;
    int power = 1;
    if (term.size() > 1 && std::isdigit(static_cast<unsigned char>(term.back())) != 0) {
      power = term.back() - '0';
      term.pop_back();
      if (term.back() == '-') {
        power = -power;
        term.pop_back();
      }
    }
    const std::optional<double> factor = symbol_factor(term);
    if (!factor) return std::nullopt;
    unit.factor *= std::pow(*factor, side * power);
  }
  return unit;
}

}  // namespace coldfield::input
