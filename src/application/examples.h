#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace coldfield::application {

/// The shipped parameter files, in `parameter_files` and `meshes` below one folder.
class Examples {
 public:
  explicit Examples(const std::filesystem::path& home);

  /// A line for each, with the first sentence of its opening comment.
  std::string listing() const;

  /// Copies one with all the files that it uses, and returns the copy of its parameter file.
  /// If a file of the directory is in the way, it copies nothing.
  std::filesystem::path copy(const std::string& name, const std::filesystem::path& directory) const;

 private:
  std::filesystem::path file_of(const std::string& name) const;

  std::filesystem::path parameter_files_;
  std::filesystem::path meshes_;
  std::vector<std::string> names_;
};

}  // namespace coldfield::application
