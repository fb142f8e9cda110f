// Loads and temperatures between meshes that differ, against closed forms.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "coldfield/input/builtins.h"
#include "support/simulate.h"

namespace coldfield::testing {
namespace {

using Settings = std::vector<std::string>;
using ::testing::HasSubstr;

// A copper tube with a slow alternating current, whose loss is uniform.
const char* const tube = R"(
subsection Constants
  set outer = 10*mm
  set inner = 5*mm
  set length = 0.1
  set sector = 30*deg
  set density = 1e7
  set sigma = 5e7
  set amps = density*sector/2*(outer^2 - inner^2)
  set uniform = density^2/sigma/2
end
subsection Materials
  subsection metal
    set Electrical conductivity = sigma
    set Thermal conductivity = 400
    set Young modulus = 100*GPa
    set Poisson ratio = 0.3
  end
end
subsection Magnetics
  set Mesh = lead_section.geo
  set Geometry = planar
  set Analysis = harmonic
  set Frequency = 0.01
  subsection Region lead
    set Material = metal
    set Current = amps*sin(2*pi*0.01*t)
  end
  subsection Boundary outside
    set Type = flux parallel
  end
end
subsection Heat
  set Mesh = body.geo
  set Geometry = 3d
  subsection Region lead
    set Material = metal
  end
  subsection Boundary cold
    set Temperature = 50
  end
end
subsection Results
  set power = heat.integral(Q)
  set lost = 0.01*magnetics.loss_per_cycle(lead)
  set mean = heat.mean(Q)/uniform
  set scatter = sqrt(heat.mean((Q/uniform - 1)^2))
  set rise = heat.max(T) - 50
end
)";

std::string tube_of_tetrahedra(double degrees) {
  return fmt::format(R"(
    SetFactory("OpenCASCADE");
    Cylinder(1) = {{0, 0, 0, 0, 0, 0.1, 0.01, {0}*Pi/180}}; Cylinder(2) = {{0, 0, 0, 0, 0, 0.1, 0.005, {0}*Pi/180}};
    BooleanDifference(3) = {{ Volume{{1}}; Delete; }}{{ Volume{{2}}; Delete; }};
    Mesh.MeshSizeMax = 0.005;
    Physical Volume("lead") = {{3}};
    Physical Surface("cold") = Surface In BoundingBox{{-1, -1, -1e-4, 1, 1, 1e-4}};
  )",
                     degrees);
}

Simulated run_tube(const std::string& body, const Settings& settings = {}) {
  const Scratch scratch;
  scratch.write("lead_section.geo", read_file(source_file("meshes/lead_section.geo")));
  scratch.write("body.geo", body);
  return simulate(scratch.write("tube.prm", tube), settings);
}

TEST(Transfer, ConservesPowerBetweenSectorsOfAnyAngle) {
  for (const double degrees : {15.0, 30.0, 90.0, 360.0}) {
    const Simulated run = run_tube(tube_of_tetrahedra(degrees), {"Coupling/Slices=3"});
    EXPECT_NEAR(run["power"] / run["lost"], degrees / 30, 1e-6) << degrees;
    EXPECT_NEAR(run["mean"], 1, 2e-3) << degrees;
    EXPECT_LT(run["scatter"], 0.04) << degrees;
    EXPECT_NEAR(run["rise"], 1e6 * 0.01 / 800, 0.03) << degrees;
  }
}

TEST(Transfer, NeedsNoSlicesAndNoCommonName) {
  const Scratch scratch;
  std::string body = tube_of_tetrahedra(30);
  body.replace(body.find("\"lead\""), 6, "\"tube\"");
  std::string file = tube;
  file.replace(file.rfind("Region lead"), 11, "Region tube");
  scratch.write("lead_section.geo", read_file(source_file("meshes/lead_section.geo")));
  scratch.write("body.geo", body);
  const Simulated run = simulate(scratch.write("tube.prm", file));
  EXPECT_NEAR(run["power"] / run["lost"], 1, 1e-9);
  EXPECT_NEAR(run["rise"], 12.5, 0.2);
}

TEST(Transfer, RefusesARegionThatIsElsewhere) {
  const std::string moved =
      tube_of_tetrahedra(30) + "Translate {1, 0, 0} { Volume{3}; }\n" +
      "Physical Surface(\"cold\") += Surface In BoundingBox{0, -1, -1e-4, 2, 1, 1e-4};\n";
  EXPECT_THAT(input_error([&] { run_tube(moved); }), HasSubstr("0 % is within"));
}

TEST(Coupling, ResistivityFollowsTheTemperatureToTheClosedForm) {
  // k T'' + q (1 + a (T - 50)) = 0 has a cosine for its solution.
  const double a = 0.04;
  const double exact = (1 / std::cos(0.1 * std::sqrt(1e6 * a / 400)) - 1) / a;
  const Simulated run = run_tube(
      read_file(source_file("meshes/lead.geo")),
      {"Coupling/Slices=21", "Materials/metal/Electrical conductivity=sigma/(1 + 0.04*(T - 50))"});
  EXPECT_NEAR(run["rise"] / exact, 1, 3e-3);
  EXPECT_NEAR(run["power"] / run["lost"], 1, 1e-3);
}

const std::filesystem::path magnet = source_file("parameter_files/smes_stress.prm");

TEST(Coupling, HoopStressCarriesTheLorentzForce) {
  const Simulated coils =
      simulate(magnet, {"Results/given=magnetics.integral(fx, inner)",
                        "Results/taken=elasticity.integral(fx, inner)",
                        "Results/carried=elasticity.integral(hoop_stress/x, inner)"});
  EXPECT_NEAR(coils["taken"] / coils["given"], 1, 5e-3);
  EXPECT_NEAR(coils["carried"] / coils["taken"], 1, 1e-6);
}

// A ring in a field, by a meridian section for its magnetics and by a 3D sector for its stress.
const char* const ring = R"(
subsection Constants
  set x0 = 1
  set width = 0.1
  set height = 0.1
end
subsection Materials
  subsection steel
    set Young modulus = 1*GPa
    set Poisson ratio = 0
    set Electrical conductivity = 1e6
  end
end
subsection Magnetics
  set Mesh = rectangle.geo
  set Geometry = axisymmetric
  set Analysis = static
  set Applied field = 0, 2
  subsection Region body
    set Material = steel
    set Current = 10
  end
  subsection Boundary left, right
    set Type = flux parallel
  end
end
subsection Elasticity
  set Mesh = sector.geo
  set Geometry = 3d
  subsection Region body
    set Material = steel
  end
  subsection Boundary cuts, foot
    set Type = sliding
  end
end
subsection Results
  set given = magnetics.integral(fx)
  set taken = elasticity.integral((fx*x + fy*y)/hypot(x, y))
  set hoop = elasticity.mean(hoop_stress)
end
)";

Simulated run_ring(const Settings& settings) {
  const Scratch scratch;
  scratch.write("rectangle.geo", read_file(source_file("meshes/rectangle.geo")));
  scratch.write("sector.geo", R"(
    Point(1) = {1, 0, 0}; Point(2) = {1.1, 0, 0}; Line(1) = {1, 2}; Transfinite Curve{1} = 4;
    wall[] = Extrude {0, 0, 0.1} { Curve{1}; Layers{2}; Recombine; };
    made[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi/4} { Surface{wall[1]}; Layers{6}; Recombine; };
    Physical Volume("body") = {made[1]}; Physical Surface("cuts") = {wall[1], made[0]};
    Physical Surface("foot") = {made[2]};
  )");
  return simulate(scratch.write("ring.prm", ring), settings);
}

TEST(Transfer, RevolvesForcesIntoASector) {
  const Simulated run = run_ring({});
  EXPECT_NEAR(8 * run["taken"] / run["given"], 1, 1e-3);
  EXPECT_NEAR(std::abs(run["hoop"]) / (1000 * 2 * 1.05), 1, 5e-3);
}

TEST(Coupling, StrainReturnsToTheConductor) {
  const Settings stretched{"Materials/steel/Thermal strain=2e-3",
                           "Results/loss=magnetics.loss(body)"};
  Settings sensitive = stretched;
  sensitive.push_back("Materials/steel/Electrical conductivity=1e6/(1 + 100*strain)");
  EXPECT_NEAR(run_ring(sensitive)["loss"] / run_ring(stretched)["loss"], 1.2, 1e-3);
}

TEST(Coupling, TemperatureReachesAnotherMeshAndDimension) {
  const Scratch scratch;
  for (const char* name : {"rectangle.geo", "box.geo"})
    scratch.write(name, read_file(source_file("meshes") / name));
  const Simulated run = simulate(
      scratch.write("case.prm", "subsection Materials\nsubsection m\nend\nend\n"),
      {"Materials/m/Thermal conductivity=1", "Materials/m/Young modulus=1",
       "Materials/m/Poisson ratio=0", "Materials/m/Thermal strain=T/1000",
       "Heat/Mesh=" + (scratch.path() / "rectangle.geo").string(), "Heat/Geometry=planar",
       "Heat/Region body/Material=m", "Heat/Region body/Heat source=6",
       "Heat/Boundary left, right/Temperature=1",
       "Elasticity/Mesh=" + (scratch.path() / "box.geo").string(), "Elasticity/Geometry=3d",
       "Elasticity/Region body/Material=m", "Elasticity/Boundary left, bottom, back/Type=sliding",
       "Results/grown=elasticity.mean(ux, right)"});
  EXPECT_NEAR(run["grown"], 1.5e-3, 1e-12);
}

const std::filesystem::path bulk = source_file("parameter_files/pulsed_field_bulk.prm");

TEST(StepByStep, ConservesEnergyAndDoesNotDependOnItsIntervals) {
  const Settings coarse{"nr=10", "nz=6"};
  const Simulated usual = simulate(bulk, coarse);
  EXPECT_NEAR(usual["received"] / usual["dissipated"], 1, 1e-6);
  EXPECT_NEAR(usual["imbalance"], 0, 1e-3);
  EXPECT_GT(usual["peak_temperature"], 50);
  const Simulated closer = simulate(bulk, {"nr=10", "nz=6", "Coupling/Tolerance=0.003"});
  for (const char* name : {"trapped_field", "peak_temperature", "peak_tension", "dissipated"}) {
    EXPECT_NEAR(usual[name] / closer[name], 1, 0.01) << name;
  }
}

}  // namespace
}  // namespace coldfield::testing
