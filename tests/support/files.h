#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace coldfield::testing {

/// A file of the source tree, such as "meshes/bar.geo".
std::filesystem::path source_file(const std::string& relative_path);

/// A file of the build tree, such as "coldfield".
std::filesystem::path built_file(const std::string& relative_path);

std::string read_file(const std::filesystem::path& file);

/// A new, empty folder that goes when this does.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(const std::string& name, const std::string& contents) const;

 private:
  std::filesystem::path path_;
};

/// The message of the InputError that the action throws, or "no error".
std::string input_error(const std::function<void()>& action);

}  // namespace coldfield::testing
