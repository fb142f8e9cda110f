#include "output/hdf5_file.h"
#include "ranks.h"

namespace coldfield::testing {
namespace {

using ::testing::HasSubstr;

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
