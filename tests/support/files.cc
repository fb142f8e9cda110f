#include "support/files.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "coldfield/input/error.h"

namespace coldfield::testing {

namespace fs = std::filesystem;

fs::path source_file(const std::string& relative_path) {
  return fs::path(COLDFIELD_SOURCE_DIR) / relative_path;
}

fs::path built_file(const std::string& relative_path) {
  return fs::path(COLDFIELD_BINARY_DIR) / relative_path;
}

std::string read_file(const fs::path& file) {
  std::ostringstream contents;
  contents << std::ifstream(file, std::ios::binary).rdbuf();
  return contents.str();
}

Scratch::Scratch() {
  std::string name = (fs::temp_directory_path() / "coldfield-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw WriteError("cannot create " + name);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path Scratch::write(const std::string& name, const std::string& contents) const {
  fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << contents;
  return file;
}

std::string input_error(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace coldfield::testing
