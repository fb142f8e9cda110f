#include "cells.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "coldfield/input/text.h"

namespace coldfield::input {
namespace {

// Mostly numbers, and two at least.
bool is_data(const Cells& cells) {
  const auto numbers = std::count_if(cells.begin(), cells.end(),
                                     [](const std::string& cell) { return to_number(cell, true); });
  const auto blanks = std::count_if(cells.begin(), cells.end(), is_blank);
  return numbers >= 2 && 2 * numbers + blanks >= static_cast<long>(cells.size());
}

// What separates the numbers of a line, if it is a row of them.
std::optional<char> separator_of(const std::string& line) {
  if (is_comment(line)) return std::nullopt;
  for (const char separator : {'\t', ';', ',', ' '}) {
    const Cells cells = split_cells(line, separator);
    if (is_data(cells)) return separator;
    if (cells.size() > 1 && separator != ',') break;
  }
  return std::nullopt;
}

}  // namespace

Cells split_cells(const std::string& line, char separator) {
  Cells cells(1);
  bool quoted = false;
  int depth = 0;
  const std::string text = separator == ' ' ? trim(line) : line;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '(' || c == '[') ++depth;
    if ((c == ')' || c == ']') && depth > 0) --depth;
    const char next = text[i + 1];
    const bool joins = separator == ' ' && (depth > 0 || next == ' ' || next == '(' || next == '[');
    if (c == '"') {
      quoted = !quoted;
    } else if (c == separator && !quoted && !joins) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) cell = trim(cell);
  return cells;
}

std::optional<double> to_number(std::string cell, bool decimal_commas) {
  if (cell.rfind("\u2212", 0) == 0) cell.replace(0, 3, "-");
  if (cell.rfind('+', 0) == 0) cell.erase(0, 1);
  for (char& c : cell) {
    if (c == ',' && decimal_commas) c = '.';
    if (c == 'D' || c == 'd') c = 'e';
  }
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (error != std::errc() || end != cell.data() + cell.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

bool is_comment(const std::string& line) {
  return line.rfind('#', 0) == 0 || line.rfind('%', 0) == 0;
}

bool is_blank(const std::string& cell) {
  const std::string word = canonical(cell);
  return word.find_first_not_of('-') == std::string::npos || word == "nan" || word == "n/a" ||
         word == "#n/a" || word == "na";
}

std::optional<std::pair<std::size_t, char>> find_data(const std::vector<std::string>& lines) {
  const auto last = std::find_if(lines.rbegin(), lines.rend(), separator_of);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::optional<char> separator = separator_of(lines[i]);
    if (!separator) continue;
    // Such as "Sample 7, run 2".
    const bool is_title = separator != separator_of(*last) &&
                          !to_number(split_cells(lines[i], *separator).front(), true);
    if (!is_title) return std::pair(i, *separator);
  }
  for (std::size_t i = 0; i < lines.size(); ++i) {  // A single column.
    if (to_number(trim(lines[i]), false)) return std::pair(i, ',');
  }
  return std::nullopt;
}

bool may_be_thousands(const std::string& cell) {
  const std::size_t first = cell.find_first_not_of("+-");
  const std::size_t comma = cell.find(',');
  return comma + 4 == cell.size() && comma > first && comma <= first + 3 && cell[first] != '0' &&
         cell.find_first_of("eEdD") == std::string::npos;
}

}  // namespace coldfield::input
