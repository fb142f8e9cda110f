#include "coldfield/input/text.h"

#include <algorithm>
#include <cctype>

namespace coldfield::input {
namespace {

bool is_space(char c) {
  return std::isspace(static_cast<unsigned char>(c)) != 0;
}

}  // namespace

std::string trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return std::string(text);
}

std::string canonical(std::string_view text) {
  std::string result;
  for (const char c : trim(text)) {
    if (!is_space(c)) {
      result += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    } else if (result.back() != ' ') {
      result += ' ';
    }
  }
  return result;
}

std::vector<std::string> split_outside_parentheses(std::string_view text,
                                                   std::string_view separator) {
  std::vector<std::string> pieces;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(') ++depth;
    if (text[i] == ')') --depth;
    if (depth == 0 && i >= start && text.substr(i, separator.size()) == separator) {
      pieces.push_back(trim(text.substr(start, i - start)));
      start = i + separator.size();
    }
  }
  pieces.push_back(trim(text.substr(start)));
  return pieces;
}

bool is_name_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

bool is_identifier(std::string_view text) {
  return !text.empty() && std::isalpha(static_cast<unsigned char>(text.front())) != 0 &&
         std::all_of(text.begin(), text.end(), is_name_character);
}

}  // namespace coldfield::input
