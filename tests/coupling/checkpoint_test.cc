// Runs that are broken off and taken up again.

#include <chrono>
#include <csignal>
#include <thread>

#include "ranks.h"

namespace coldfield::testing {
namespace {

using ::testing::HasSubstr;

const fs::path bar = source_file("parameter_files/validation/nafems_t3.prm");

TEST(Checkpoint, EveryStepAfterItIsTheSameOnOtherRanks) {
  const Scratch whole;
  const Scratch resumed;
  const Settings settings{"Heat/Refinements=1"};
  simulate(bar, settings, {whole.path(), nullptr});
  interrupt_after(90, bar, resumed.path(), settings);
  run_file(bar, resumed.path(), settings, 2);
  expect_same_history(whole.path(), resumed.path(), 1e-7);
  EXPECT_THAT(read_file(resumed.path() / "heat.pvd"),
              ::testing::AllOf(HasSubstr("0000.vtu"), HasSubstr("0010.pvtu")));
}

TEST(Checkpoint, KeepsAStepByStepRun) {
  const fs::path bulk = source_file("parameter_files/pulsed_field_bulk.prm");
  const Settings settings{"nr=8", "nz=4", "peak=3", "Heat/End time=0.1"};
  const Scratch whole;
  const Scratch resumed;
  simulate(bulk, settings, {whole.path(), nullptr});
  interrupt_after(25, bulk, resumed.path(), settings);
  simulate(bulk, settings, {resumed.path(), nullptr, [] { return false; }});
  expect_same_history(whole.path(), resumed.path(), 1e-7);
}

TEST(Checkpoint, KeepsACycleMeanRun) {
  const fs::path lead = source_file("parameter_files/current_lead.prm");
  const Settings settings{"Coupling/Slices=4", "Heat/End time=200"};
  const Scratch resumed;
  interrupt_after(35, lead, resumed.path(), settings);
  const Simulated second =
      simulate(lead, settings, {resumed.path(), nullptr, [] { return false; }});
  for (const auto& [name, value] : simulate(lead, settings).results)
    EXPECT_NEAR(second[name] / value, 1, 1e-3) << name;
}

TEST(Checkpoint, IsNotTakenForAnotherProblem) {
  const Scratch output;
  interrupt_after(5, bar, output.path(), {});
  const auto error = [&](const Settings& settings) {
    return input_error([&] {
      simulate(bar, settings, {output.path(), nullptr, [] { return false; }});
    });
  };
  EXPECT_THAT(error({"ice=270"}), HasSubstr("did not have 'Constants/ice = 270'"));
  fs::resize_file(output.path() / "checkpoint.h5", 3000);
  EXPECT_THAT(error({}), HasSubstr("damaged"));
}

TEST(Checkpoint, OfFormatOneIsStillRead) {
  const Scratch output;
  fs::copy_file(source_file("tests/coupling/checkpoint_format_1.h5"),
                output.path() / "checkpoint.h5");
  int steps = 0;
  const Simulated resumed =
      simulate(bar, {}, {output.path(), [&](double) { ++steps; }, [] { return false; }});
  EXPECT_NEAR(resumed["target"], simulate(bar)["target"], 1e-3);
  EXPECT_LT(steps, resumed.outcome.statistics.time_steps);
}

// Such a file of a large model comes from a release that had no other solver.
TEST(Checkpoint, OfFormatOneKeepsAMagneticTransientOnTheCondensedSolver) {
  const fs::path rod = source_file("parameter_files/benchmarks/rod.prm");
  const Scratch output;
  interrupt_after(20, rod, output.path(), {});
  const double resumed = run_file(rod, output.path()).result("loss_per_cycle");
  EXPECT_NEAR(resumed / simulate(rod)["loss_per_cycle"], 1, 1e-9);
  EXPECT_THAT(read_file(output.path() / "input.prm"),
              ::testing::ContainsRegex("Linear solver += condensed"));
}

TEST(Checkpoint, OutlivesASignalAndAKill) {
  const Settings settings{"Heat/Maximum time step=0.05", "Output/Checkpoint interval=0"};
  const Scratch output;
  Settings command = arguments_for("run", bar, output.path(), settings);
  command.insert(command.begin(), built_file("coldfield"));
  for (const int signal : {SIGTERM, SIGKILL}) {
    fs::remove(output.path() / "history.csv");
    Process process(command);
    while (process.is_running() &&
           read_file(output.path() / "history.csv").size() < (signal == SIGTERM ? 2000 : 9000)) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    process.send(signal);
    EXPECT_EQ(process.wait().status, signal == SIGTERM ? 75 : 128 + SIGKILL);
    if (signal == SIGTERM) {
      EXPECT_EQ(Summary(output.path()).status(), "interrupted");
    }
  }
  EXPECT_NEAR(run_file(bar, output.path(), {settings[0]}).result("target"),
              simulate(bar, settings)["target"], 1e-7);
}

}  // namespace
}  // namespace coldfield::testing
