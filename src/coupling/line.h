#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "named_physics.h"

namespace coldfield::coupling {

/// Fields along a straight line, for the file line_NAME.csv.
class Line {
 public:
  static input::Declaration declare(bool within_physics);

  /// Those of the file and of each physics. If the physics `are_some` of the file's, the lines of
  /// the others are passed over.
  static std::vector<Line> read_all(const input::Section& file,
                                    const std::vector<NamedPhysics>& physics, bool are_some);

  Line(const input::Section& section, const fem::Physics& physics);

  void write(const std::filesystem::path& directory, MPI_Comm communicator) const;

 private:
  struct Station {
    std::vector<double> place;  // The distance along the line, and the coordinates.
    std::vector<fem::Measure> values;
  };

  std::string name_;
  std::vector<std::string> columns_;
  std::vector<Station> stations_;
};

}  // namespace coldfield::coupling
