#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

#include "coldfield/input/parameter_file.h"
#include "fem/body.h"
#include "fem/state.h"

namespace coldfield::coupling {

/// checkpoint.h5. It keeps a body's values cell by cell, so any number of ranks can take them up.
class Checkpoint {
 public:
  /// Adds its entry to the `Output` section.
  static void declare(input::Declaration& output);

  /// What to add to the overrides of a run that goes on in this directory. Format 1 holds a 2D
  /// magnetic transient as the condensed solver has it, which a large model no longer takes
  /// unasked.
  static std::optional<std::string> setting_to_resume(const input::Section& file,
                                                      const std::filesystem::path& directory);

  /// `body` is that to which the state's fields belong, or null.
  Checkpoint(const input::ParameterFile& file, const std::filesystem::path& directory,
             const fem::Body* body, MPI_Comm communicator);

  /// What the directory holds. That of another problem is an InputError.
  std::optional<fem::State> read() const;

  bool is_due() const;
  void write(const fem::State& state);
  void remove() const;

 private:
  std::vector<double> rows_of(const fem::State& state, std::size_t width) const;
  void read_spread(fem::State::Spread& spread, std::size_t n_fields) const;
  void read_cells(fem::State& state, std::size_t width) const;
  [[noreturn]] void refuse(const std::string& cause) const;

  std::filesystem::path file_;
  const fem::Body* body_;
  MPI_Comm communicator_;
  double interval_;
  std::string problem_;
  bool implies_condensed_;  // If it is of format 1.
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace coldfield::coupling
