#pragma once

#include <string>

namespace coldfield::output {

/// A text as one cell on one line, which no spreadsheet takes for a formula.
std::string csv_cell(std::string text);

/// The same, in quotes unless it is empty.
std::string quoted_csv_cell(const std::string& text);

}  // namespace coldfield::output
