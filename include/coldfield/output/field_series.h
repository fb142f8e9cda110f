#pragma once

#include <mpi.h>

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "coldfield/output/fields.h"

namespace coldfield::output {

/// The frames of one physics for ParaView: NAME.pvd or NAME.xdmf, which lists the files of the
/// folder NAME. A failure to write is a WriteError on every rank.
class FieldSeries {
 public:
  enum class Format { vtu, hdf5 };

  FieldSeries(std::filesystem::path directory, std::string name, MPI_Comm communicator,
              Format format = Format::vtu);

  /// Every rank gives its piece. Any but the first may give one with no cells and no fields.
  void write(double time, const Snapshot& piece);

  /// Lets a later run go on with the frames so far.
  std::vector<double> state() const;
  void restore(const std::vector<double>& state);

 private:
  struct Frame {
    double time;
    int n_ranks;
    std::array<double, 3> sizes;
  };

  std::string stem(std::size_t frame) const;
  void write_vtu_frame(const Snapshot& piece, const std::vector<RegionName>& regions) const;
  void write_list(const Snapshot& sample, const std::vector<RegionName>& regions) const;

  std::filesystem::path directory_;
  std::string name_;
  MPI_Comm communicator_;
  Format format_;
  std::vector<Frame> frames_;
};

}  // namespace coldfield::output
