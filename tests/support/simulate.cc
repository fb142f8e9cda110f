#include "support/simulate.h"

namespace coldfield::testing {

Simulated simulate(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                   const coupling::RunOptions& options) {
  input::Declaration declaration = coupling::declare_simulation();
  input::Declaration passed_over("Optimization", "");
  for (const char* kind : {"Variables", "Constraints"}) {
    passed_over.subsection(input::Declaration(kind, "").with_user_entries());
  }
  declaration.subsection(passed_over.with_user_entries());
  output::Timings timings;
  const coupling::Outcome outcome =
      coupling::Simulation({file, declaration, overrides}, MPI_COMM_WORLD, timings).run(options);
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
