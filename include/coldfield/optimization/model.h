#pragma once

#include <mpi.h>

#include <any>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coldfield/input/parameter_file.h"

namespace coldfield::optimization {

using NamedValues = std::vector<std::pair<std::string, double>>;

/// One design for one group of ranks.
struct Job {
  input::ParameterFile design;
  MPI_Comm communicator;

  /// The constants by which the search would like the results' derivatives.
  std::vector<std::string> differentiate_by;

  /// To be called now and then, on all ranks of the group. It throws when time is up.
  std::function<void()> poll;

  /// Inequalities over results and constants. Once one is known to fail, the design may be given
  /// up, with a `stop_reason`.
  std::vector<input::Entry> requirements = {};

  /// If not null, a place for what the model wants to keep from one design to the next.
  std::any* memory = nullptr;
};

struct Response {
  NamedValues results;

  /// Empty unless `Stop when` ended the run; then also by how much its limit was passed.
  std::string stop_reason;
  double stop_violation = 0;

  /// By result. A model that has no exact derivatives leaves this empty.
  std::map<std::string, std::vector<double>> gradients;
};

/// All that a campaign knows of the physics. It throws if the design cannot be solved.
using Model = std::function<Response(const Job&)>;

}  // namespace coldfield::optimization
