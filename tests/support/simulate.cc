#include "support/simulate.h"

#include "coldfield/application/commands.h"

namespace coldfield::testing {

Simulated simulate(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                   const coupling::RunOptions& options) {
  output::Timings timings;
  const coupling::Outcome outcome =
      coupling::Simulation({file, application::declare_all(), overrides}, MPI_COMM_WORLD, timings)
          .run(options);
  return {outcome, {outcome.results.begin(), outcome.results.end()}};
}

Simulated simulate_text(const std::string& parameters, const std::string& geometry,
                        const std::vector<std::string>& overrides,
                        const coupling::RunOptions& options) {
  const Scratch scratch;
  scratch.write("mesh.geo", geometry);
  return simulate(scratch.write("case.prm", parameters), overrides, options);
}

}  // namespace coldfield::testing
