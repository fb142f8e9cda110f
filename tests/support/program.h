#pragma once

#include <sys/types.h>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "support/files.h"

namespace coldfield::testing {

struct Ending {
  int status;  ///< The exit status, or 128 plus the signal that ended it.
  std::string out;
  std::string err;
};

/// A command that runs beside the test, under mpirun if it has several ranks.
class Process {
 public:
  explicit Process(std::vector<std::string> command, int ranks = 1);
  ~Process();

  bool is_running();
  void send(int signal) const;

  /// Throws if the command has not ended by then.
  Ending wait(double seconds = 600);

 private:
  Scratch streams_;
  pid_t id_ = 0;
  int status_ = -1;
};

/// Runs build/coldfield to its end.
Ending run_program(std::vector<std::string> arguments, int ranks = 1);

/// The summary.json of an output directory. Asking for what it lacks throws.
class Summary {
 public:
  explicit Summary(const std::filesystem::path& directory);

  /// A path is such as "statistics/unknowns". True and false are the numbers 1 and 0.
  bool has(const std::string& path) const;
  double number(const std::string& path) const;
  std::string text(const std::string& path) const;

  std::string status() const { return text("status"); }
  double result(const std::string& name) const { return number("results/" + name); }

 private:
  std::map<std::string, double> numbers_;
  std::map<std::string, std::string> texts_;
};

/// `coldfield run FILE --set SETTING... --output OUTPUT`. Throws unless the exit status is 0.
Summary run_file(const std::filesystem::path& file, const std::filesystem::path& output,
                 const std::vector<std::string>& settings = {}, int ranks = 1);

/// `VERB FILE --output OUTPUT --set SETTING...`
std::vector<std::string> arguments_for(const std::string& verb, const std::filesystem::path& file,
                                       const std::filesystem::path& output,
                                       const std::vector<std::string>& settings = {});

}  // namespace coldfield::testing
