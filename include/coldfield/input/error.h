#pragma once

#include <stdexcept>
#include <string>

namespace coldfield {

enum class ExitStatus {
  done = 0,
  internal_error = 1,
  bad_input = 2,
  no_convergence = 3,
  cannot_write = 4,
  interrupted = 75,
};

/// A failure that the user can act on. `what()` is the whole message.
class Error : public std::runtime_error {
 public:
  Error(ExitStatus status, const std::string& message)
      : std::runtime_error(message), status_(status) {}
  ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

/// Where the user wrote something: a line of a file, or (line 0) a whole file or a `--set` flag.
struct Location {
  std::string file;
  int line = 0;

  std::string text() const { return line > 0 ? file + ":" + std::to_string(line) : file; }
};

class InputError : public Error {
 public:
  InputError(const Location& location, const std::string& cause)
      : Error(ExitStatus::bad_input, location.text() + ": " + cause) {}
};

class ConvergenceError : public Error {
 public:
  explicit ConvergenceError(const std::string& message)
      : Error(ExitStatus::no_convergence, message) {}
};

class WriteError : public Error {
 public:
  explicit WriteError(const std::string& message) : Error(ExitStatus::cannot_write, message) {}
};

}  // namespace coldfield
