// The fields as ParaView itself reads them.

#include <gmock/gmock.h>

#include "input/spelling.h"
#include "support/program.h"

namespace coldfield::testing {
namespace {

using ::testing::HasSubstr;

// T = 10 + x + 2 t, and the displacement is (0.002 y, 0, 0): a shear stress of 2 Pa in x-y.
const char* const block = R"(
subsection Constants
  set nx = 2
  set ny = 2
  set nz = 2
  set tetrahedra = 0
end
subsection Materials
  subsection solid
    set Thermal conductivity = 3
    set Specific heat = 1
    set Density = 1
    set Young modulus = 2500
    set Poisson ratio = 0.25
  end
end
subsection Heat
  set Mesh = block.geo
  set Geometry = 3d
  set Analysis = transient
  set End time = 2
  set Initial temperature = 10 + x
  subsection Region <côté> & co
    set Material = solid
    set Heat source = 2
  end
  subsection Boundary left, right
    set Temperature = 10 + x + 2*t
  end
end
subsection Elasticity
  set Mesh = block.geo
  set Geometry = 3d
  subsection Region <côté> & co
    set Material = solid
  end
  subsection Boundary left, right, bottom, top
    set Displacement x = 0.002*y
    set Displacement y = 0
    set Displacement z = 0
  end
end)";

// What each of ParaView's readers finds in the files.
std::vector<std::string> open_in_paraview(const std::vector<std::string>& files) {
  std::vector<std::string> command{"pvpython", source_file("tests/output/open_in_paraview.py")};
  command.insert(command.end(), files.begin(), files.end());
  const Ending ending = Process(command).wait();
  EXPECT_EQ(ending.status, 0);
  EXPECT_THAT(ending.err, ::testing::Not(::testing::ContainsRegex("ERR|WARN")));
  std::vector<std::string> readings;
  for (std::size_t at = ending.out.find("=="), end = 0; at != std::string::npos; at = end) {
    end = ending.out.find("==", at + 2);
    readings.push_back(ending.out.substr(at, end - at));
  }
  return readings;
}

TEST(ParaView, FindsTimesNamesVectorsAndTensorsInBothFormatsFromOneRankAndSeveral) {
  const Scratch scratch;
  scratch.write("block.geo", input::replace_all(read_file(source_file("meshes/box.geo")),
                                                "\"body\"", "\"<côté> & co\", 42"));
  const auto file = scratch.write("block.prm", block);
  std::vector<std::string> series;
  for (const int ranks : {1, 3}) {
    for (const std::string format : {"vtu", "hdf5"}) {
      const auto output = scratch.path() / ("é " + format + std::to_string(ranks));
      run_file(file, output,
               {"Output/Field format=" + format, ranks > 1 ? "tetrahedra=1" : "tetrahedra=0"},
               ranks);
      for (const std::string physics : {"heat", "elasticity"}) {
        series.push_back(output / (physics + (format == "vtu" ? ".pvd" : ".xdmf")));
      }
    }
  }

  const std::vector<std::string> readings = open_in_paraview(series);
  ASSERT_EQ(readings.size(), 12);  // XDMF has two readers.
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const std::string& reading = readings[i];
    EXPECT_THAT(reading, HasSubstr(i < 6 ? "cells 8 " : "cells 48 of types 24"));
    EXPECT_THAT(reading, HasSubstr("regions 42 42\nname <côté> & co 42\n"));
    if (reading.find("field T") != std::string::npos) {
      EXPECT_THAT(reading, ::testing::ContainsRegex("times 0 [0-9. ]+ 2\n"));
      EXPECT_THAT(reading, HasSubstr("field T 15\n"));
      EXPECT_THAT(reading, HasSubstr("field heat_flux -3 0 0\n"));
      continue;
    }
    EXPECT_THAT(reading, HasSubstr("field displacement 0.002 0 0\n"));
    const bool is_vtu = reading.find("PVDReader") != std::string::npos;
    EXPECT_THAT(reading, HasSubstr(is_vtu ? "stress 0 0 0 2 0 0\n" : "stress 0 2 0 2 0 0 0 0 0\n"));
  }
}

TEST(ParaView, FindsATapeAmongTheCellsOfTheAir) {
  const Scratch output;
  run_file(source_file("parameter_files/tape.prm"), output.path(),
           {"Output/Field format=hdf5", "Magnetics/Analysis=static", "Results/loss_per_cycle=0"});
  const std::vector<std::string> readings = open_in_paraview({output.path() / "magnetics.xdmf"});
  ASSERT_EQ(readings.size(), 2);
  for (const std::string& reading : readings) {
    EXPECT_THAT(reading, HasSubstr("of types 21 22\n"));
    EXPECT_THAT(reading, HasSubstr("name tapes 1\n"));
    EXPECT_THAT(reading, ::testing::ContainsRegex("field B [0-9.]+ [0-9.]+ 0\n"));
  }
}

}  // namespace
}  // namespace coldfield::testing
