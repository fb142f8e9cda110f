#include "coldfield/output/field_series.h"

#include <fmt/format.h>

#include "coldfield/input/collective.h"
#include "regions.h"
#include "vtk.h"
#include "xdmf.h"

namespace coldfield::output {

FieldSeries::FieldSeries(std::filesystem::path directory, std::string name, MPI_Comm communicator,
                         Format format)
    : directory_(std::move(directory)),
      name_(std::move(name)),
      communicator_(communicator),
      format_(format) {}

std::string FieldSeries::stem(std::size_t frame) const {
  return fmt::format("{}-{:04}", name_, frame);
}

void FieldSeries::write(double time, const Snapshot& piece) {
  if (!frames_.empty() && frames_.back().time == time) frames_.pop_back();
  Frame frame{time, size_of(communicator_), {}};
  const std::vector<RegionName> regions = regions_in_use(piece, communicator_);
  if (format_ == Format::vtu) {
    write_vtu_frame(piece, regions);
  } else {
    frame.sizes =
        write_hdf5_frame(directory_ / name_ / (stem(frames_.size()) + ".h5"), communicator_, piece);
  }
  frames_.push_back(frame);
  collectively(communicator_, [&] {
    if (rank_in(communicator_) == 0) write_list(piece, regions);
  });
}

void FieldSeries::write_vtu_frame(const Snapshot& piece,
                                  const std::vector<RegionName>& regions) const {
  const std::filesystem::path folder = directory_ / name_;
  const std::string name = stem(frames_.size());
  const int rank = rank_in(communicator_);
  std::vector<double> n_cells(size_of(communicator_));
  if (n_cells.size() == 1) return write_vtu(folder / (name + ".vtu"), piece, regions);

  n_cells[rank] = static_cast<double>(piece.cells.size());
  over_ranks(communicator_, MPI_SUM, n_cells.data(), n_cells.size());
  const auto piece_name = [&](std::size_t of_rank) {
    return fmt::format("{}.{}.vtu", name, of_rank);
  };
  collectively(communicator_, [&] {
    if (!piece.cells.empty()) write_vtu(folder / piece_name(rank), piece, regions);
    if (rank != 0) return;
    std::vector<std::string> pieces;
    for (std::size_t other = 0; other < n_cells.size(); ++other) {
      if (n_cells[other] > 0) pieces.push_back(piece_name(other));
    }
    write_pvtu(folder / (name + ".pvtu"), piece, pieces);
  });
}

void FieldSeries::write_list(const Snapshot& sample, const std::vector<RegionName>& regions) const {
  std::vector<std::pair<double, std::string>> vtu_frames;
  std::vector<XdmfFrame> hdf5_frames;
  for (std::size_t i = 0; i < frames_.size(); ++i) {
    const std::string path = name_ + "/" + stem(i);
    vtu_frames.emplace_back(frames_[i].time, path + (frames_[i].n_ranks == 1 ? ".vtu" : ".pvtu"));
    hdf5_frames.push_back({frames_[i].time, path + ".h5", frames_[i].sizes});
  }
  if (format_ == Format::vtu) return write_pvd(directory_ / (name_ + ".pvd"), vtu_frames);
  write_xdmf(directory_ / (name_ + ".xdmf"), sample, regions, hdf5_frames);
}

std::vector<double> FieldSeries::state() const {
  std::vector<double> state;
  for (const auto& [time, n_ranks, sizes] : frames_) {
    state.insert(state.end(), {time, static_cast<double>(n_ranks), sizes[0], sizes[1], sizes[2]});
  }
  return state;
}

void FieldSeries::restore(const std::vector<double>& state) {
  frames_.clear();
  for (std::size_t i = 0; i + 5 <= state.size(); i += 5) {
    frames_.push_back(
        {state[i], static_cast<int>(state[i + 1]), {state[i + 2], state[i + 3], state[i + 4]}});
  }
}

}  // namespace coldfield::output
