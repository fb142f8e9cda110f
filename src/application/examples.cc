#include "examples.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "coldfield/application/commands.h"
#include "coldfield/input/text.h"
#include "input/used_files.h"
#include "mesh/geometry_file.h"
#include "output/files.h"

namespace coldfield::application {
namespace {

namespace fs = std::filesystem;

std::string first_sentence(const fs::path& file) {
  std::string comment;
  for (const std::string& line : input::read_lines(file, {file.string()})) {
    if (line.rfind('#', 0) != 0) break;
    comment += input::trim(line.substr(1)) + " ";
  }
  return input::trim(input::split_outside_parentheses(comment, ". ").front());
}

std::vector<fs::path> with_included_geometries(std::vector<fs::path> files) {
  for (const fs::path& file : std::vector(files)) {
    if (file.extension() != ".geo") continue;
    const std::vector<fs::path> included = mesh::scan_geometry(file, {file.string()}).files;
    files.insert(files.end(), included.begin(), included.end());
  }
  return files;
}

}  // namespace

Examples::Examples(const fs::path& home)
    : parameter_files_(fs::canonical(home / "parameter_files")),
      meshes_(fs::canonical(home / "meshes")) {
  for (const fs::path& file : fs::recursive_directory_iterator(parameter_files_)) {
    if (file.extension() != ".prm") continue;
    names_.push_back(file.lexically_relative(parameter_files_).replace_extension());
  }
  std::sort(names_.begin(), names_.end(), [](const fs::path& a, const fs::path& b) {
    return std::pair(a.parent_path(), a) < std::pair(b.parent_path(), b);
  });
}

std::string Examples::listing() const {
  std::size_t width = 0;
  for (const std::string& name : names_) width = std::max(width, name.size());
  std::string text;
  for (const std::string& name : names_) {
    text += fmt::format("{:<{}}  {}\n", name, width, first_sentence(file_of(name)));
  }
  return text;
}

// The folder may be left out of the name, and `.prm` may be added.
fs::path Examples::file_of(const std::string& name) const {
  const fs::path wanted = fs::path(name).extension() == ".prm" ? name : name + ".prm";
  for (const std::string& known : names_) {
    const fs::path file = known + ".prm";
    if (file == wanted || file.filename() == wanted) return parameter_files_ / file;
  }
  throw Error(ExitStatus::bad_input,
              fmt::format("there is no example '{}'{} (`coldfield new` lists them)", name,
                          input::suggest(name, names_)));
}

fs::path Examples::copy(const std::string& name, const fs::path& directory) const {
  const auto place_of = [&](const fs::path& file) {
    const fs::path original = fs::canonical(file);
    const fs::path in_meshes = original.lexically_relative(meshes_);
    if (*in_meshes.begin() != "..") return directory / "meshes" / in_meshes;
    return directory / original.lexically_relative(parameter_files_);
  };
  const fs::path example = file_of(name);
  std::map<fs::path, std::string> copies;
  for (const fs::path& file :
       with_included_geometries(input::files_used_by(example, declare_all()))) {
    const std::string contents = output::read_bytes(file);
    std::error_code ignored;
    if (!fs::exists(place_of(file), ignored)) {
      copies[place_of(file)] = contents;
    } else if (output::read_bytes(place_of(file)) != contents) {
      throw InputError({place_of(file).string()},
                       "this differs from the example's file of that name, and is kept; give "
                       "another directory");
    }
  }
  for (const auto& [place, contents] : copies) output::replace_file(place, {contents});
  return place_of(example);
}

}  // namespace coldfield::application
