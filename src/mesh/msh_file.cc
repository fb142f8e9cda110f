#include "msh_file.h"

#include <fmt/format.h>

#include <fstream>
#include <set>
#include <sstream>
#include <utility>

#include "coldfield/input/error.h"
#include "coldfield/input/text.h"
#include "size_limit.h"

namespace coldfield::mesh {
namespace {

constexpr std::uintmax_t most_gibibytes = 16;

// The line after `$Nodes` or `$Elements` has their number: alone in MSH 2, second in MSH 4.
void check_count(const std::string& line, const std::string& section, const Location& where) {
  std::istringstream words(line);
  double count = 0;
  double second = 0;
  if (words >> count >> second) count = second;
  if (count <= most_nodes) return;
  throw InputError(where, fmt::format("${} announces {:.3g} of them; the limit is {:g}", section,
                                      count, most_nodes));
}

}  // namespace

void check_msh_file(const std::filesystem::path& file) {
  Location where{file.string()};
  if (std::filesystem::file_size(file) > most_gibibytes << 30U) {
    throw InputError(where, fmt::format("this is over the limit of {} GiB", most_gibibytes));
  }
  std::ifstream stream(file, std::ios::binary);
  std::string line(std::string_view("$MeshFormat").size(), ' ');
  stream.read(line.data(), static_cast<std::streamsize>(line.size()));
  if (!stream.is_open()) throw InputError(where, "this file cannot be read");
  if (line != "$MeshFormat" && line.rfind("$Comments", 0) != 0) {
    throw InputError({where.file, 1},
                     "a Gmsh mesh starts with $MeshFormat; save it as MSH 4.1 or 2.2");
  }

  std::set<std::string> whole;
  std::string open;
  int opened_at = 0;
  bool is_binary = false;
  for (stream.seekg(0); std::getline(stream, line);) {
    if (++where.line == opened_at + 1 && !open.empty()) {
      if (open == "MeshFormat") is_binary = line.find(" 1 ") != std::string::npos;
      if (!is_binary && (open == "Nodes" || open == "Elements")) check_count(line, open, where);
    }
    if (line[0] != '$') continue;
    const std::string name = input::trim(line).substr(1);
    if (open.empty()) {
      open = name;
      opened_at = where.line;
    } else if (name == "End" + open) {
      whole.insert(std::exchange(open, ""));
    }
  }
  if (is_binary) where.line = 0;
  if (!open.empty()) {
    throw InputError(where, fmt::format("the file ends within ${}; it is cut short", open));
  }
  if (whole.count("Elements") == 0) {
    throw InputError(where,
                     "the file ends with no $Elements; it is cut short, or was saved "
                     "before meshing");
  }
}

}  // namespace coldfield::mesh
