#include "regions.h"

#include <set>

#include "coldfield/input/collective.h"

namespace coldfield::output {

std::vector<RegionName> regions_in_use(const Snapshot& piece, MPI_Comm communicator) {
  std::set<std::pair<int, int>> present;
  for (std::size_t cell = 0; cell < piece.cells.size(); ++cell) {
    present.insert({mesh::dimension_of(piece.cells[cell].shape), piece.regions[cell]});
  }
  const std::vector<RegionName>& all = piece.region_names;
  const double count = over_ranks(communicator, MPI_MAX, static_cast<double>(all.size()));
  std::vector<double> is_used(static_cast<std::size_t>(count));
  for (std::size_t i = 0; i < all.size(); ++i) {
    is_used[i] = static_cast<double>(present.count({all[i].dimension, all[i].number}));
  }
  over_ranks(communicator, MPI_MAX, is_used.data(), is_used.size());
  std::vector<RegionName> used;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (is_used[i] > 0) used.push_back(all[i]);
  }
  return used;
}

std::string escaped_for_xml(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    const bool is_markup = std::string_view("<>&\"").find(c) != std::string_view::npos;
    const bool is_control = static_cast<unsigned char>(c) < ' ';
    escaped += is_markup ? "&#" + std::to_string(c) + ";" : std::string(1, is_control ? ' ' : c);
  }
  return escaped;
}

}  // namespace coldfield::output
