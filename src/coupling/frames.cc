#include "frames.h"

#include <cmath>

#include "coldfield/input/collective.h"

namespace coldfield::coupling {

void Frames::declare(input::Declaration& output) {
  output.entry("Field frames", "10", "",
               "About how many times the fields are written after the start, evenly in time. 1 "
               "writes only the last, and 0 none.");
  output.choice("Field format", "vtu", {"vtu", "hdf5"},
                "`vtu` is listed in a .pvd file, and `hdf5` in an .xdmf file.");
}

Frames::Frames(const input::Section& output, std::vector<NamedPhysics> physics,
               MPI_Comm communicator)
    : count_(output["Field frames"].integer(0)),
      format_(output.choice("Field format") == "vtu" ? output::FieldSeries::Format::vtu
                                                     : output::FieldSeries::Format::hdf5),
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
  open(directory);
  for (std::size_t i = 0; i < physics_.size(); ++i) {
    const output::Snapshot piece = physics_[i].physics->snapshot();
    if (over_ranks(communicator_, MPI_MAX, piece.cells.empty() ? 0 : 1) > 0) {
      series_[i].write(time, piece);
    }
  }
  last_time_ = time;
}

void Frames::open(const std::filesystem::path& directory) {
  if (!series_.empty()) return;
  for (const NamedPhysics& named : physics_)
    series_.emplace_back(directory, named.name, communicator_, format_);
}

void Frames::save(fem::State& state) const {
  state.numbers.insert(state.numbers.end(),
                       {last_time_, static_cast<double>(static_cast<int>(format_))});
  for (std::size_t i = 0; i < physics_.size(); ++i)
    state.put(series_.empty() ? std::vector<double>() : series_[i].state());
}

void Frames::restore(const std::filesystem::path& directory, fem::State& state) {
  open(directory);
  last_time_ = fem::State::take(state.numbers);
  const bool is_same_format = fem::State::take(state.numbers) == static_cast<int>(format_);
  for (output::FieldSeries& series : series_) {
    const std::vector<double> frames = state.take_list();
    if (is_same_format) series.restore(frames);
  }
}

}  // namespace coldfield::coupling
