#include "coldfield/input/text.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cctype>
#include <cstring>
#include <fstream>
#include <numeric>
#include <optional>
#include <sstream>
#include <utility>

namespace coldfield::input {
namespace {

constexpr std::uintmax_t largest_text_file = 256U << 20U;

bool is_space(char c) {
  return std::isspace(static_cast<unsigned char>(c)) != 0;
}

// Two letters that have changed places count as one slip.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::string decode(const std::string& bytes, const Location& file) {
  const bool marked_utf16 = bytes.rfind("\xFF\xFE", 0) == 0 || bytes.rfind("\xFE\xFF", 0) == 0;
  auto text = to_utf8(bytes, marked_utf16 ? "UTF-16" : "UTF-8");
  if (!text && !marked_utf16) text = to_utf8(bytes, "WINDOWS-1252");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(file, "this is not a text file; save it as UTF-8");
  }
  return text->rfind("\xEF\xBB\xBF", 0) == 0 ? text->substr(3) : *text;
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

std::string suggest(std::string_view wrong, const std::vector<std::string>& valid) {
  if (valid.empty()) return "";
  const auto distance = [&](const std::string& name) {
    return std::pair(edit_distance(canonical(wrong), canonical(name)),
                     edit_distance(std::string(wrong), name));
  };
  const std::string& nearest =
      *std::min_element(valid.begin(), valid.end(),
                        [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  if (2 * distance(nearest).first <= wrong.size() + 1) {
    return fmt::format("; did you mean '{}'?", nearest);
  }
  constexpr std::size_t most_listed = 8;
  if (valid.size() == 1 || valid.size() > most_listed) {
    return fmt::format("; the nearest valid name is '{}'", nearest);
  }
  return fmt::format("; the nearest valid name is '{}' (of: {})", nearest, fmt::join(valid, ", "));
}

std::vector<std::string> read_lines(const std::filesystem::path& file, const Location& named_at) {
  std::error_code error;
  const auto size = std::filesystem::file_size(file, error);
  if (!error && size > largest_text_file) error = std::make_error_code(std::errc::file_too_large);
  std::ifstream stream;
  if (!error) stream.open(file, std::ios::binary);
  if (!stream.is_open()) {
    std::string cause = error ? error.message() : std::strerror(errno);
    if (error == std::errc::no_such_file_or_directory) cause += suggest_file(file);
    throw InputError(named_at, fmt::format("cannot read '{}': {}", file.string(), cause));
  }
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  const std::string text = decode(bytes.str(), {file.string()});

  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
  }
  return lines;
}

std::string suggest_file(const std::filesystem::path& missing,
                         std::vector<std::filesystem::path> folders) {
  if (folders.empty()) folders = {missing.has_parent_path() ? missing.parent_path() : "."};
  std::vector<std::string> names;
  for (const auto& folder : folders) {
    std::error_code ignored;
    for (const auto& file : std::filesystem::directory_iterator(folder, ignored)) {
      if (file.path().extension() == missing.extension() || file.path().stem() == missing.stem()) {
        names.push_back(file.path().filename().string());
      }
    }
  }
  std::sort(names.begin(), names.end());
  return suggest(missing.filename().string(), names);
}

}  // namespace coldfield::input
