#include "installation.h"

#include <fmt/format.h>
#include <unistd.h>

#include "coldfield/input/error.h"

namespace coldfield::application {

namespace fs = std::filesystem;

fs::path data_directory() {
  std::error_code ignored;
  const fs::path programs = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  fs::path folder;
  for (const fs::path& prefix : {programs, programs.parent_path()}) {  // Built, or installed.
    folder = prefix / "share" / "coldfield";
    if (fs::is_directory(folder / "parameter_files", ignored)) return folder;
  }
  throw Error(ExitStatus::internal_error,
              fmt::format("'{}' is missing; this command needs the program as it was built or "
                          "installed",
                          folder.string()));
}

void become_report_writer(const fs::path& directory) {
  const fs::path program = data_directory() / "report";
  for (const char* python : {"python3", "/usr/bin/python3"}) {
    execlp(python, python, "-B", program.c_str(), directory.c_str(), nullptr);
  }
  throw Error(ExitStatus::internal_error, "a report needs python3, with matplotlib");
}

}  // namespace coldfield::application
