#include "csv.h"

#include <algorithm>

#include "coldfield/input/text.h"
#include "input/spelling.h"

namespace coldfield::output {

std::string csv_cell(std::string text) {
  const auto is_control = [](unsigned char c) { return c < ' '; };
  std::replace_if(text.begin(), text.end(), is_control, ' ');
  text = input::trim(text);
  if (text.find_first_of("=+-@") == 0) text = "(" + text + ")";
  // Some spreadsheets split at semicolons.
  if (text.find_first_of(",;\"") == std::string::npos) return text;
  return '"' + input::replace_all(text, "\"", "\"\"") + '"';
}

std::string quoted_csv_cell(const std::string& text) {
  const std::string cell = csv_cell(text);
  return cell.empty() || cell.front() == '"' ? cell : '"' + cell + '"';
}

}  // namespace coldfield::output
