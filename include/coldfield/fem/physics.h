#pragma once

#include <mpi.h>

#include <string>
#include <utility>
#include <vector>

#include "coldfield/fem/measure.h"
#include "coldfield/materials/library.h"
#include "coldfield/output/fields.h"
#include "coldfield/output/timings.h"

namespace coldfield::fem {

/// What a simulation lends to each physics; it outlives them.
struct Context {
  MPI_Comm communicator;
  const materials::Library& materials;
  output::Timings& timings;
};

struct Statistics {
  long unknowns = 0;
  long time_steps = 0;
  long nonlinear_iterations = 0;
};

/// What the driver asks of every physics. Constructing one reads and checks all of its input.
class Physics {
 public:
  virtual ~Physics() = default;

  /// Checks the call now; the measure may be taken at any later moment.
  virtual Measure measure(const MeasureCall& call) const = 0;

  /// Global quantities at this moment, which are always columns of history.csv.
  virtual std::vector<std::pair<std::string, double>> history() const = 0;

  virtual output::Snapshot snapshot() const = 0;
  virtual Statistics statistics() const = 0;

  /// A few lines for `check`.
  virtual std::string description() const = 0;
};

}  // namespace coldfield::fem
