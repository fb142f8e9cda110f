#include "files.h"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fstream>

#include "coldfield/input/error.h"

namespace coldfield::output {

void replace_file(const std::filesystem::path& file, const std::vector<std::string_view>& parts) {
  std::error_code ignored;
  std::filesystem::create_directories(file.parent_path(), ignored);
  const std::string draft = file.string() + ".part";
  std::ofstream stream(draft, std::ios::binary);
  for (const std::string_view part : parts) stream << part;
  stream.close();
  if (stream && std::rename(draft.c_str(), file.c_str()) == 0) return;
  const int cause = errno;
  std::filesystem::remove(draft, ignored);
  errno = cause;
  fail_to_write(file);
}

void fail_to_write(const std::filesystem::path& file) {
  throw WriteError(fmt::format("cannot write '{}': {}", file.string(), std::strerror(errno)));
}

}  // namespace coldfield::output
