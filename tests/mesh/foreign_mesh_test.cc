// Meshes as other programs write them, solved for what has a closed form.

#include <gmock/gmock.h>

#include "input/spelling.h"
#include "support/simulate.h"

namespace coldfield::testing {
namespace {

using ::testing::HasSubstr;

// A strip of 2 by 1, in millimetres: a clockwise quadrilateral, and two triangles of which one is
// clockwise. Node numbers have gaps and no order, and node 99 is unused. Group 5 overlaps 1 and 2,
// curve 13 is interior, and only 11 has a name, which is in Windows-1252.
const std::string strip =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 11 "
    "\"c\xF4t\xE9\"\n$EndPhysicalNames\n"
    R"($Nodes
7
700 2 1 0
10 0 0 0
20 1 0 0
99 50 50 0
35 2 0 0
41 0 1 0
52 1 1 0
$EndNodes
$Elements
9
3 1 2 11 1 10 41
4 1 2 12 2 35 700
5 1 2 13 3 20 52
8 3 2 1 1 10 41 52 20
20 2 2 2 2 20 35 700
21 2 2 2 2 20 52 700
30 3 2 5 1 10 41 52 20
31 2 2 5 2 20 35 700
32 2 2 5 2 20 52 700
$EndElements
)";

const std::string heat = R"(
subsection Materials
  subsection metal
    set Thermal conductivity = 400 W/(m K)
  end
end
subsection Heat
  set Mesh      = strip.msh
  set Mesh unit = mm
  set Geometry  = planar
  subsection Region 5
    set Material = metal
  end
  subsection Boundary côté
    set Temperature = 77 K
  end
  subsection Boundary 12
    set Temperature = 81 K
  end
end
subsection Results
  set flow   = heat.outflow(côté)
  set middle = heat.mean(T, 13)
  set area   = heat.integral(1)
end)";

const std::string magnetics = R"(
subsection Magnetics
  set Mesh          = strip.msh
  set Mesh unit     = mm
  set Geometry      = planar
  set Analysis      = static
  set Applied field = 0, 2 T
  subsection Boundary côté, 12
    set Type = flux parallel
  end
end
subsection Results
  set flux = magnetics.integral(By, 2)
end)";

Simulated solve(const std::string& parameters, const std::string& mesh,
                const std::vector<std::string>& settings = {}) {
  const Scratch scratch;
  scratch.write("strip.msh", mesh);
  return simulate(scratch.write("model.prm", parameters), settings);
}

TEST(ForeignMesh, GivesTheClosedFormInBothOrdersAndLineEndings) {
  for (const std::string order : {"1", "2"}) {
    const std::string mesh = order == "1" ? strip : input::replace_all(strip, "\n", "\r\n");
    const Simulated wall = solve(heat, mesh, {"Heat/Element order=" + order});
    EXPECT_NEAR(wall["flow"], 400 * 4 / 2.0, 1e-6);
    EXPECT_NEAR(wall["middle"], 79, 1e-9);
    EXPECT_NEAR(wall["area"], 2e-6, 1e-18);
    EXPECT_NEAR(solve(magnetics, mesh, {"Magnetics/Element order=" + order})["flux"], 2e-6, 1e-15);
  }
}

TEST(ForeignMesh, AFaultIsNamedWithItsPlace) {
  const auto refusal = [](const char* from, const char* to,
                          const std::vector<std::string>& settings = {}) {
    return input_error([&] { solve(heat, input::replace_all(strip, from, to), settings); });
  };
  EXPECT_THAT(refusal("700 2 1 0", "700 3 0 0"),
              HasSubstr("the cell of '2' at (1, 0), (2, 0), (3, 0) is degenerate"));
  EXPECT_THAT(refusal("700 2 1 0", "700 2 1 1"), HasSubstr("must lie in the x-y plane"));
  EXPECT_THAT(refusal("700 2 1 0", "700 2 nan 0"), HasSubstr("(2, nan)"));
  EXPECT_THAT(refusal("20 35 700", "20 35 701"), HasSubstr("701"));
  EXPECT_THAT(refusal("$Nodes\n7", "$Nodes\n7000000000"),
              HasSubstr("strip.msh:9: $Nodes announces"));
  EXPECT_THAT(refusal("$EndElements", ""), HasSubstr("within $Elements"));
  EXPECT_THAT(refusal("99 50", "99 60", {"Heat/Geometry=3d"}), HasSubstr("no Physical Volume"));
}

}  // namespace
}  // namespace coldfield::testing
