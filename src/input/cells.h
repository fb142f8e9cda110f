#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

/// The cells of a table, however it was saved.
namespace coldfield::input {

using Cells = std::vector<std::string>;

/// With spaces as separators, a unit in brackets stays with the name before it.
Cells split_cells(const std::string& line, char separator);

std::optional<double> to_number(std::string cell, bool decimal_commas);

bool is_comment(const std::string& line);

/// Empty, or a word such as `NaN` that says so.
bool is_blank(const std::string& cell);

/// "1,234" is also how a thousand is written where decimals take a point.
bool may_be_thousands(const std::string& cell);

/// The first row of numbers, and what separates them.
std::optional<std::pair<std::size_t, char>> find_data(const std::vector<std::string>& lines);

}  // namespace coldfield::input
