#pragma once

#include <csignal>
#include <functional>
#include <optional>
#include <string>

namespace coldfield::mesh {

/// Gmsh with its default options and no model. A file may set any option, and the next file must
/// not inherit it.
class GmshSession {
 public:
  explicit GmshSession(const std::string& file);
  ~GmshSession();
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;

  /// Starts a geometry with lines such as `a = 1;`.
  static void assign_variables(const std::string& assignments);

  /// The first error that Gmsh throws or logs during the step.
  static std::optional<std::string> error_in(const std::function<void()>& step);

 private:
  struct sigaction on_abort_ {};  // What was in force before.
};

}  // namespace coldfield::mesh
