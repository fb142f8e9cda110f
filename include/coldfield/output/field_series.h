#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "coldfield/output/fields.h"

namespace coldfield::output {

/// The frames of one physics for ParaView: NAME.pvd, which lists the files of the folder NAME.
/// A failure to write is a WriteError on every rank.
class FieldSeries {
 public:
  FieldSeries(std::filesystem::path directory, std::string name, MPI_Comm communicator);

  /// Every rank gives its piece. Any but the first may give one with no cells and no fields.
  void write(double time, const Snapshot& piece);

 private:
  std::filesystem::path directory_;
  std::string name_;
  MPI_Comm communicator_;
  std::vector<std::pair<double, std::string>> frames_;
};

}  // namespace coldfield::output
