#include "frames.h"

#include <cmath>

#include "coldfield/input/collective.h"

namespace coldfield::coupling {

void Frames::declare(input::Declaration& output) {
  output.entry("Field frames", "10", "",
               "About how many times the fields are written after the start, evenly in time. 1 "
               "writes only the last, and 0 none.");
}

Frames::Frames(const input::Section& output, std::vector<NamedPhysics> physics,
               MPI_Comm communicator)
    : count_(output["Field frames"].integer(0)),
      physics_(std::move(physics)),
      communicator_(communicator) {}

bool Frames::are_due(double time, double end_time) const {
  if (count_ < 2 || end_time <= 0) return false;
  const auto frame_at = [&](double moment) {
    return std::floor(moment / end_time * count_ + 1e-9);
  };
  return last_time_ < 0 || frame_at(time) > frame_at(last_time_);
}

void Frames::write(const std::filesystem::path& directory, double time) {
  if (count_ == 0) return;
  for (std::size_t i = 0; i < physics_.size(); ++i) {
    if (series_.size() == i) series_.emplace_back(directory, physics_[i].name, communicator_);
    const output::Snapshot piece = physics_[i].physics->snapshot();
    if (over_ranks(communicator_, MPI_MAX, piece.cells.empty() ? 0 : 1) > 0) {
      series_[i].write(time, piece);
    }
  }
  last_time_ = time;
}

}  // namespace coldfield::coupling
