#include "geometry_constants.h"

#include <algorithm>

#include "coldfield/input/text.h"

namespace coldfield::mesh {
namespace {

// Words, quoted strings and single marks, without the comments.
std::vector<std::string> tokenize(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + "\n";
  const auto past = [&](const std::string& closer, std::size_t from) {
    return std::min(text.find(closer, from), text.size()) + closer.size();
  };
  std::vector<std::string> tokens;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    end = start + 1;
    if (text.compare(start, 2, "//") == 0) {
      end = past("\n", start);
    } else if (text.compare(start, 2, "/*") == 0) {
      end = past("*/", start + 2);
    } else if (text[start] != ' ' && text[start] != '\t' && text[start] != '\n') {
      if (text[start] == '"') end = past("\"", end);
      while (input::is_name_character(text[start]) && input::is_name_character(text[end])) ++end;
      tokens.push_back(text.substr(start, end - start));
    }
  }
  return tokens;
}

// Adds the names of `[a = 1, b = {2, Name "..."}]`, whose bracket is token `i`.
void add_defined_names(const std::vector<std::string>& tokens, std::size_t i,
                       std::vector<std::string>& names) {
  for (int depth = 0; i + 1 < tokens.size(); ++i) {
    const std::string& token = tokens[i];
    if (token == "[" || token == "{" || token == "(") ++depth;
    if ((token == "]" || token == "}" || token == ")") && --depth == 0) return;
    const std::string& next = tokens[i + 1];
    if (depth == 1 && (tokens[i - 1] == "[" || tokens[i - 1] == "," || next == "=") &&
        input::is_identifier(token)) {
      names.push_back(token);
    }
  }
}

void collect(const std::filesystem::path& geometry, const Location& named_at, int depth,
             std::vector<std::string>& names) {
  constexpr int deepest_include = 32;
  if (depth > deepest_include) {
    throw InputError(named_at, "'" + geometry.string() + "' includes itself");
  }
  const std::vector<std::string> tokens = tokenize(input::read_lines(geometry, named_at));
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    const std::string& next = tokens[i + 1];
    if (tokens[i] == "DefineConstant") add_defined_names(tokens, i + 1, names);
    if (tokens[i] == "Include" && next.size() > 2 && next.front() == '"') {
      collect(geometry.parent_path() / next.substr(1, next.size() - 2), named_at, depth + 1, names);
    }
  }
}

}  // namespace

std::vector<std::string> geometry_constants(const std::filesystem::path& geometry,
                                            const Location& named_at) {
  std::vector<std::string> names;
  collect(geometry, named_at, 0, names);
  return names;
}

}  // namespace coldfield::mesh
