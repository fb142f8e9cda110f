#pragma once

#include <filesystem>
#include <vector>

#include "coldfield/output/field_series.h"
#include "fem/state.h"
#include "named_physics.h"

namespace coldfield::coupling {

/// When, and in which form, the fields of each physics are written.
class Frames {
 public:
  /// Adds its entries to the `Output` section.
  static void declare(input::Declaration& output);

  Frames(const input::Section& output, std::vector<NamedPhysics> physics, MPI_Comm communicator);

  /// No step is shortened to meet a frame, so results do not depend on what is written.
  bool are_due(double time, double end_time) const;

  /// A physics that has nothing to show is passed over.
  void write(const std::filesystem::path& directory, double time);

  void save(fem::State& state) const;
  void restore(const std::filesystem::path& directory, fem::State& state);

 private:
  void open(const std::filesystem::path& directory);

  int count_;
  output::FieldSeries::Format format_;
  std::vector<NamedPhysics> physics_;
  MPI_Comm communicator_;
  std::vector<output::FieldSeries> series_;
  double last_time_ = -1;
};

}  // namespace coldfield::coupling
