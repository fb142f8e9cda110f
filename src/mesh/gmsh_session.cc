#include "gmsh_session.h"

#include <fmt/format.h>
#include <gmsh.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "coldfield/input/error.h"
#include "input/agreement.h"

namespace coldfield::mesh {
namespace {

// Gmsh lengthens two search paths each time it starts, and the C library keeps every value that a
// variable has had. Over a campaign, that would come to gigabytes.
void initialize_gmsh() {
  std::vector<std::pair<const char*, std::string>> paths{{"PATH", "/bin:/usr/bin"},
                                                         {"PYTHONPATH", ""}};
  for (auto& [name, value] : paths) {
    if (const char* present = std::getenv(name)) value = present;
  }
  gmsh::initialize(0, nullptr, false);
  for (const auto& [name, value] : paths) setenv(name, value.c_str(), 1);
}

std::string file_in_use;

// Gmsh's `Exit` ends the whole process at once, with a status that would pass for success.
void object_to_exit() {
  if (file_in_use.empty()) return;
  print_error(file_in_use + ": Gmsh has ended the program; take any 'Exit' out of the geometry");
  std::_Exit(static_cast<int>(ExitStatus::bad_input));
}

// Nothing can be rescued from within Gmsh, but the user should learn where to look.
void report_crash(int /*signal*/) {
  for (const char* text : {"error: ", file_in_use.c_str(),
                           ": Gmsh crashed on this file. Its version 4.8 does so where tetrahedra "
                           "meet quadrilaterals; "
                           "take out 'Recombine', or give a .msh file from a later version\n"}) {
    if (write(STDERR_FILENO, text, std::strlen(text)) < 0) break;
  }
  std::_Exit(static_cast<int>(ExitStatus::bad_input));
}

}  // namespace

GmshSession::GmshSession(const std::string& file) {
  [[maybe_unused]] static const int watches_exit = std::atexit(object_to_exit);
  file_in_use = file;
  initialize_gmsh();
  struct sigaction report {};
  report.sa_handler = report_crash;
  sigaction(SIGABRT, &report, &on_abort_);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::option::setNumber("General.Verbosity", 1);
  gmsh::option::setNumber("General.NumThreads", 1);
  // An exception thrown within Gmsh's OpenMP regions would abort the process.
  gmsh::option::setNumber("General.AbortOnError", 1);
}

GmshSession::~GmshSession() {
  gmsh::onelab::clear();
  gmsh::clear();
  gmsh::finalize();
  sigaction(SIGABRT, &on_abort_, nullptr);
  file_in_use.clear();
}

// Gmsh 4.8 has no call that sets a variable, so it is given a file that does. Opening a file
// is also the only way to make it forget the macros of an earlier geometry.
void GmshSession::assign_variables(const std::string& assignments) {
  std::string name = (std::filesystem::temp_directory_path() / "coldfield-XXXXXX.geo").string();
  const int descriptor = mkstemps(name.data(), 4);
  const bool written =
      descriptor >= 0 && write(descriptor, assignments.data(), assignments.size()) ==
                             static_cast<ssize_t>(assignments.size());
  const std::string cause = written ? "" : std::strerror(errno);
  if (descriptor >= 0) close(descriptor);
  if (written) gmsh::open(name);
  unlink(name.c_str());
  if (!written) throw WriteError(fmt::format("cannot write '{}': {}", name, cause));
}

std::optional<std::string> GmshSession::error_in(const std::function<void()>& step) {
  std::optional<std::string> error;
  gmsh::logger::start();
  try {
    step();
  } catch (const std::string& thrown) {
    error = thrown;
  } catch (const std::exception& thrown) {
    error = thrown.what();
  }
  std::vector<std::string> log;
  gmsh::logger::get(log);
  gmsh::logger::stop();
  const std::string_view mark = "Error: ";
  for (const std::string& line : log) {
    if (line.rfind(mark, 0) == 0) return line.substr(mark.size());
  }
  return error;
}

}  // namespace coldfield::mesh
