// One model on several ranks.

#include "ranks.h"

#include "support/bodies.h"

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
  scratch.write("pair.geo", two_blocks);
  const Settings settings{"Heat/Mesh=" + (scratch.path() / "pair.geo").string(),
                          "Heat/Contact joint/Resistance=0.01", "power=1e3",
                          "Heat/Boundary left/Heat flux=1e4*y"};
  const fs::path wall = source_file("parameter_files/validation/heated_wall.prm");
  expect_same_on({2}, wall, settings);

  // A parabola on either side of the contact, which quadratic cells of any size give exactly.
  for (const char* refinement : {"Heat/Refinements=2", "Heat/Adaptive refinements=2"}) {
    const Simulated refined =
        simulate(wall, {settings[0], settings[1], settings[2], refinement,
                        "Results/drop=heat.at(T, 0, 0.3) - heat.at(T, 2, 0.3)"});
    EXPECT_NEAR(refined["drop"], 1e3 * (2.0 / 30 + 0.01), 1e-3) << refinement;
  }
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

}  // namespace
}  // namespace coldfield::testing
