#pragma once

#include <mpi.h>

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "coldfield/output/fields.h"

namespace coldfield::output {

struct XdmfFrame {
  double time;
  std::string file;
  std::array<double, 3> sizes;  ///< The numbers of points, of cells, and of integers for the cells.
};

/// Joins all ranks' pieces in one file, and returns its sizes. The first rank's has every field.
std::array<double, 3> write_hdf5_frame(const std::filesystem::path& file, MPI_Comm communicator,
                                       const Snapshot& piece);

/// The frames have the fields of `sample`.
void write_xdmf(const std::filesystem::path& file, const Snapshot& sample,
                const std::vector<RegionName>& regions, const std::vector<XdmfFrame>& frames);

}  // namespace coldfield::output
