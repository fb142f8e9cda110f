#include "coldfield/output/field_series.h"

#include <fmt/format.h>

#include "coldfield/input/collective.h"
#include "vtk.h"

namespace coldfield::output {

FieldSeries::FieldSeries(std::filesystem::path directory, std::string name, MPI_Comm communicator)
    : directory_(std::move(directory)), name_(std::move(name)), communicator_(communicator) {}

void FieldSeries::write(double time, const Snapshot& piece) {
  const int rank = rank_in(communicator_);
  std::vector<double> n_cells(size_of(communicator_));
  n_cells[rank] = static_cast<double>(piece.cells.size());
  over_ranks(communicator_, MPI_SUM, n_cells.data(), n_cells.size());

  if (!frames_.empty() && frames_.back().first == time) frames_.pop_back();
  const std::string stem = fmt::format("{}-{:04}", name_, frames_.size());
  const bool is_whole = n_cells.size() == 1;
  const auto piece_name = [&](std::size_t of_rank) {
    return is_whole ? stem + ".vtu" : fmt::format("{}.{}.vtu", stem, of_rank);
  };
  frames_.emplace_back(time, fmt::format("{}/{}.{}", name_, stem, is_whole ? "vtu" : "pvtu"));

  collectively(communicator_, [&] {
    if (is_whole || !piece.cells.empty()) write_vtu(directory_ / name_ / piece_name(rank), piece);
  });
  collectively(communicator_, [&] {
    if (rank != 0) return;
    std::vector<std::string> pieces;
    for (std::size_t other = 0; other < n_cells.size(); ++other) {
      if (n_cells[other] > 0) pieces.push_back(piece_name(other));
    }
    if (!is_whole) write_pvtu(directory_ / frames_.back().second, piece, pieces);
    write_pvd(directory_ / (name_ + ".pvd"), frames_);
  });
}

}  // namespace coldfield::output
