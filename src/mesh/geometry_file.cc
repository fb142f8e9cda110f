#include "geometry_file.h"

#include <algorithm>
#include <fstream>

#include "coldfield/input/text.h"

namespace coldfield::mesh {
namespace {

namespace fs = std::filesystem;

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

// Gmsh would call the first bytes of such a file a syntax error.
void refuse_marked_encoding(const fs::path& geometry) {
  const int first = std::ifstream(geometry, std::ios::binary).get();
  if (first != 0xEF && first != 0xFE && first != 0xFF) return;
  throw InputError({geometry.string(), 1},
                   "Gmsh reads no byte-order mark and no UTF-16; save this as plain UTF-8");
}

void collect(const fs::path& geometry, const Location& named_at, std::vector<fs::path> includers,
             GeometryOutline& outline) {
  const auto is_this = [&](const fs::path& other) {
    std::error_code ignored;
    return fs::equivalent(geometry, other, ignored);
  };
  if (std::any_of(includers.begin(), includers.end(), is_this)) {
    throw InputError(named_at, "'" + geometry.string() + "' includes itself");
  }
  if (std::any_of(outline.files.begin(), outline.files.end(), is_this)) return;
  const std::vector<std::string> tokens = tokenize(input::read_lines(geometry, named_at));
  refuse_marked_encoding(geometry);
  includers.push_back(geometry);
  outline.files.push_back(geometry);
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    const std::string& next = tokens[i + 1];
    if (tokens[i] == "DefineConstant") add_defined_names(tokens, i + 1, outline.constants);
    if (tokens[i] == "Using") outline.has_graded_curves = true;
    if (tokens[i] == "Include" && next.size() > 2 && next.front() == '"') {
      collect(geometry.parent_path() / next.substr(1, next.size() - 2), {geometry.string()},
              includers, outline);
    }
  }
}

}  // namespace

GeometryOutline scan_geometry(const fs::path& geometry, const Location& named_at) {
  GeometryOutline outline;
  collect(geometry, named_at, {}, outline);
  return outline;
}

}  // namespace coldfield::mesh
