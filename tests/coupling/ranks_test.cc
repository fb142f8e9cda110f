// One model on several ranks, and runs that are broken off and taken up again.

#include <gmock/gmock.h>

#include <chrono>
#include <cmath>
#include <csignal>
#include <thread>

#include "output/hdf5_file.h"
#include "ranks.h"

namespace coldfield::testing {
namespace {

using ::testing::HasSubstr;

// What crosses between ranks: springs, refinement and unlike meshes.
const char* const blocks = R"(
subsection Constants
  set tetrahedra = 0
end
subsection Materials
  subsection metal
    set Thermal conductivity = 1 + T/10
    set Young modulus = 100
    set Poisson ratio = 0.3
    set Density = 1
    set Thermal strain = 1e-3*T
  end
end
subsection Heat
  set Mesh = box.geo
  set Geometry = 3d
  set Adaptive refinements = 1
  subsection Region body
    set Material = metal
    set Heat source = 500*exp(-9*x - 7*y - 5*z)
  end
  subsection Boundary right
    set Temperature = 10
  end
  subsection Boundary top
    set Heat transfer coefficient = 2
    set Ambient temperature = 5
  end
end
subsection Elasticity
  set Mesh = box.geo
  set Geometry = 3d
  set Analysis = modal
  set Modes = 2
  subsection Region body
    set Material = metal
  end
  subsection Boundary left
    set Type = fixed
  end
  subsection Boundary bottom
    set Type = sliding
  end
  subsection Spring back, front
    set Normal stiffness = -3
  end
end
subsection Results
  set hot = heat.at(T, 0.1, 0.25, 0.5)
  set out = heat.outflow(right)
  set mises = elasticity.at(von_mises, 0.5, 0.5, 0.5)
  set push = elasticity.reaction_y(bottom)
  set pitch = elasticity.frequency(2)
end
)";

TEST(Ranks, OneTwoAndFourAgree) {
  const Scratch scratch;
  scratch.write("box.geo", read_file(source_file("meshes/box.geo")));
  const fs::path file = scratch.write("blocks.prm", blocks);
  expect_same_on({2, 4}, file, {"Heat/Linear solver=multigrid"});
  expect_same_on({2, 4}, file, {"tetrahedra=1", "Heat/Linear solver=multigrid"});
  expect_same_on({3}, source_file("parameter_files/validation/nafems_le10.prm"),
                 {"across=2", "around=3", "layers=1", "Elasticity/Refinements=1",
                  "Elasticity/Linear solver=multigrid"});
}

TEST(Ranks, AContactBetweenUnlikeCellsMayLieBetweenThem) {
  const Scratch scratch;
  scratch.write("pair.geo", R"(
    For i In {0:2}
      Point(1 + i) = {i, 0, 0, 0.5}; Point(4 + i) = {i, 1, 0, 0.5}; Line(1 + i) = {1 + i, 4 + i};
    EndFor
    For i In {0:1}
      Line(4 + i) = {1 + i, 2 + i}; Line(6 + i) = {4 + i, 5 + i};
      Curve Loop(1 + i) = {4 + i, 2 + i, -(6 + i), -(1 + i)}; Plane Surface(1 + i) = {1 + i};
    EndFor
    Recombine Surface{2};
    Physical Surface("body") = {1, 2};
    Physical Curve("left") = {1}; Physical Curve("joint") = {2}; Physical Curve("right") = {3};
  )");
  const Settings settings{"Heat/Mesh=" + (scratch.path() / "pair.geo").string(),
                          "Heat/Contact joint/Resistance=0.01", "power=1e3",
                          "Heat/Boundary left/Heat flux=1e4*y"};
  expect_same_on({2}, source_file("parameter_files/validation/heated_wall.prm"), settings);
}

TEST(Ranks, MayOutnumberTheCells) {
  const fs::path wall = source_file("parameter_files/validation/heated_wall.prm");
  expect_same_on({3}, wall, {"nx=2"});
  expect_same_on({3}, wall, {"nx=1", "triangles=1"});
}

TEST(Ranks, ABadValueOnOneRankEndsAll) {
  const Scratch output;
  const Ending ending =
      run_program(arguments_for("run", source_file("parameter_files/validation/nafems_t4.prm"),
                                output.path(), {"Materials/steel/Thermal conductivity=0.9 - y"}),
                  2);
  EXPECT_EQ(ending.status, 2);
  EXPECT_THAT(ending.err, HasSubstr("must be positive"));
}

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

TEST(Output, WritesLinesAndHdf5AndCanWriteNoFields) {
  const fs::path wall = source_file("parameter_files/validation/heated_wall.prm");
  const Scratch output;
  run_file(
      wall, output.path(),
      {"Output/Field format=hdf5", "Heat/Line across/From=0, 0", "Heat/Line across/To=width, 0",
       "Heat/Line across/Points=3", "Heat/Line across/Fields=qx, max(T, 0)"},
      2);
  EXPECT_THAT(read_file(output.path() / "line_across.csv"),
              ::testing::StartsWith("distance,x,y,qx,\"max(T, 0)\"\n"));
  EXPECT_NEAR(numbers_in(output.path() / "line_across.csv").at(8), 5e4, 1e-3);
  const fs::path frame = output.path() / "heat/heat-0000.h5";
  const std::vector<double> points = output::read_hdf5(frame, "points");
  const std::vector<double> T = output::read_hdf5(frame, "T");
  const std::vector<double> cells = output::read_hdf5(frame, "cells");
  ASSERT_EQ(cells.size(), 50);
  double area = 0;
  for (std::size_t i = 0; i < cells.size(); i += 10) {
    const auto coordinate = [&](std::size_t node, int axis) {
      return points.at(3 * std::lround(cells[i + 1 + node]) + axis);
    };
    area += std::abs((coordinate(2, 0) - coordinate(0, 0)) * (coordinate(2, 1) - coordinate(0, 1)));
    EXPECT_NEAR(T.at(std::lround(cells[i + 9])), 630.726 - 1e7 / 60 * std::pow(coordinate(8, 0), 2),
                1e-2);
  }
  EXPECT_NEAR(area, 2e-5, 1e-15);
  EXPECT_THAT(read_file(output.path() / "heat.xdmf"), HasSubstr("heat/heat-0000.h5:/T"));

  const Scratch bare;
  simulate(wall, {"Output/Field frames=0"}, {bare.path(), nullptr});
  EXPECT_FALSE(fs::exists(bare.path() / "heat.pvd"));
  bare.write("heat", "a file where the folder should be");
  EXPECT_THROW(simulate(wall, {}, {bare.path(), nullptr}), WriteError);
}

}  // namespace
}  // namespace coldfield::testing
