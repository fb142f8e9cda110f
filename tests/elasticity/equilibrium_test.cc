#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "coldfield/input/builtins.h"
#include "support/bodies.h"

namespace coldfield::testing {
namespace {

using Settings = std::vector<std::string>;
using ::testing::HasSubstr;

// Both of Lamé's constants are 1.
const char* const unit_body = R"(
subsection Constants
  set nx = 2
end
subsection Materials
  subsection solid
    set Young modulus = 2.5
    set Poisson ratio = 0.25
    set Density = 3
  end
end
subsection Elasticity
  set Mesh = mesh.geo
  set Geometry = 3d
  subsection Region body
    set Material = solid
  end
end
)";

// Settings that start with a slash are within Elasticity.
Simulated run(const std::string& geometry, Settings settings, const Settings& more = {}) {
  settings.insert(settings.end(), more.begin(), more.end());
  for (std::string& setting : settings) setting.insert(0, setting[0] == '/' ? "Elasticity" : "");
  return simulate_body(unit_body, geometry, settings);
}

Simulated validation(const std::string& name, const Settings& settings = {}) {
  return simulate(source_file("parameter_files/validation/" + name + ".prm"), settings);
}

// u = (w, 0, 0) with w = sin(x + 2y + z), under a thermal strain of x², whose stress is -5 x².
const Settings manufactured{"Constants/w=sin(x + 2*y + z)",
                            "Materials/solid/Thermal strain=T",
                            "/Temperature=x^2",
                            "/Region body/Body force=8*w + 10*x, 4*w, 2*w",
                            "/Boundary left, right, top, bottom, back, front/Type=fixed",
                            "/Boundary left, right, top, bottom, back, front/Displacement x=w",
                            "Results/error=sqrt(elasticity.integral((ux - w)^2 + uy^2 + uz^2))"};

TEST(ManufacturedElasticity, ConvergesOnHexahedraAndTetrahedra) {
  for (const char* cells : {"tetrahedra=0", "tetrahedra=1"}) {
    for (const int order : {1, 2}) {
      const auto error = [&](int n) {
        return run("box.geo", manufactured,
                   {cells, fmt::format("/Element order={}", order),
                    fmt::format("nx={}", n / order)})["error"];
      };
      EXPECT_NEAR(std::log2(error(6) / error(12)), order + 1, 0.25) << cells;
    }
  }
}

TEST(Elasticity, MultigridAndAdaptedMeshesKeepTheSolution) {
  const double direct = run("box.geo", manufactured, {"nx=3"})["error"];
  EXPECT_NEAR(run("box.geo", manufactured, {"nx=3", "/Linear solver=multigrid"})["error"], direct,
              1e-7);
  for (const char* cells : {"tetrahedra=0", "tetrahedra=1"}) {
    EXPECT_LT(run("box.geo", manufactured,
                  {cells, "/Adaptive refinements=2", "/Linear solver=multigrid"})["error"],
              0.4 * run("box.geo", manufactured, {cells})["error"]);
  }
}

TEST(Elasticity, MeetsTheNafemsTargets) {
  EXPECT_NEAR(validation("nafems_le1")["target"] / 92.7e6, 1, 0.01);
  EXPECT_NEAR(validation("nafems_le11")["target"] / -105e6, 1, 0.01);
  const Simulated plate = validation("nafems_le10");
  EXPECT_NEAR(plate["target"] / -5.38e6, 1, 0.01);
  EXPECT_NEAR(plate["support"] / (1e6 * pi / 4 * (3.25 * 2.75 - 2)), 1, 1e-4);
}

TEST(Elasticity, MeetsTheCantileverAndItsFrequencies) {
  EXPECT_NEAR(validation("cantilever", {"Elasticity/Modes=8"})["tip"] / 3.194, 1, 0.002);
  EXPECT_NEAR(
      validation("cantilever", {"Elasticity/Element order=1", "ny=2", "nz=2"})["tip"] / 2.806, 1,
      0.002);
  const Simulated bar = validation("cantilever", {"poisson=0"});
  const std::array published{2.5333, 2.5333, 15.723, 15.723, 43.365, 43.365, 51.054, 78.540};
  for (std::size_t mode = 0; mode < published.size(); ++mode) {
    EXPECT_NEAR(1e3 * bar[fmt::format("omega_{}", mode + 1)] / published[mode], 1, 0.002) << mode;
  }
}

TEST(Elasticity, SlidesOnASlantedPlane) {
  const std::string tilted = read_file(source_file("meshes/box.geo")) +
                             "\nRotate {{0, 0, 1}, {0, 0, 0}, 0.5} { Volume{1}; }\n";
  const Simulated block = run(
      tilted,
      {"/Boundary left, bottom, back/Type=sliding", "/Boundary right/Pressure=2",
       "Results/x_part=elasticity.reaction_x(left)", "Results/y_part=elasticity.reaction_y(left)",
       "Results/beside=elasticity.reaction_y(bottom)", "Results/least=elasticity.max(stress_3)",
       "Results/mises=elasticity.min(von_mises)", "Results/energy=elasticity.strain_energy"});
  EXPECT_NEAR(block["x_part"], 2 * std::cos(0.5), 1e-9);
  EXPECT_NEAR(block["y_part"], 2 * std::sin(0.5), 1e-9);
  EXPECT_NEAR(block["beside"], 0, 1e-9);
  EXPECT_NEAR(block["least"], -2, 1e-7);
  EXPECT_NEAR(block["mises"], 2, 1e-9);
  EXPECT_NEAR(block["energy"], 0.8, 1e-9);
}

TEST(Elasticity, SpinningCylinderHasTheSameHoopStressInBothGeometries) {
  // (3 - 2ν)/(8 (1 - ν)) ρ ω² R² on the axis of a solid cylinder in plane strain.
  const double exact = 2.5 / 6 * 3 * 4;
  const Settings spinning{"/Angular velocity=2", "Results/hoop=elasticity.at(hoop_stress, 0, 0)",
                          "Results/mass=elasticity.mass"};
  const Simulated meridian =
      run("rectangle.geo", spinning,
          {"nx=16", "/Geometry=axisymmetric", "/Boundary top, bottom/Type=sliding"});
  EXPECT_NEAR(meridian["hoop"] / exact, 1, 2e-3);
  EXPECT_NEAR(meridian["mass"], 3 * pi, 1e-10);
  const char* const quarter = R"(
    Point(1) = {0, 0, 0, 0.07}; Point(2) = {1, 0, 0, 0.1}; Point(3) = {0, 1, 0, 0.1};
    Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1}; Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
    Physical Surface("body") = {1}; Physical Curve("cuts") = {1, 3};
  )";
  EXPECT_NEAR(
      run(quarter, spinning, {"/Geometry=plane strain", "/Boundary cuts/Type=sliding"})["hoop"] /
          exact,
      1, 2e-3);
}

TEST(Elasticity, OrthotropicRingMeetsLekhnitskii) {
  // With a hoop modulus 4 times the radial, σ_hoop = p k (r^(k-1) + 2^(2k) r^(-k-1))/(2^(2k) - 1),
  // k = 2.
  const Settings ring{"Materials/solid/Young modulus=1, 4, 2",
                      "Materials/solid/Poisson ratio=0.1, 0, 0",
                      "Materials/solid/Shear modulus=0.7",
                      "/Region body/Material axes=cylindrical",
                      "/Boundary left/Pressure=1",
                      "Results/hoop=elasticity.mean(hoop_stress, left)"};
  const double exact = 2 * 17.0 / 15;
  EXPECT_NEAR(run("rectangle.geo", ring,
                  {"x0=1", "nx=16", "ny=1", "/Geometry=axisymmetric",
                   "/Boundary bottom/Type=sliding"})["hoop"],
              exact, 0.005);
  const char* const sector = R"(
    Point(1) = {1, 0, 0}; Point(2) = {2, 0, 0}; Line(1) = {1, 2}; Transfinite Curve{1} = 17;
    made[] = Extrude {{0, 0, 1}, {0, 0, 0}, 1} { Curve{1}; Layers{12}; Recombine; };
    Physical Surface("body") = {made[1]}; Physical Curve("cuts") = {1, made[0]}; Physical Curve("left") = {Abs(made[3])};
  )";
  EXPECT_NEAR(run(sector, ring, {"/Geometry=plane stress", "/Boundary cuts/Type=sliding"})["hoop"],
              exact, 0.005);
}

TEST(Elasticity, SpringBedCarriesTheWeight) {
  const Simulated block =
      run("box.geo", {"/Gravity=0, -10, 0", "/Boundary bottom/Stiffness=1, 60, 1",
                      "Results/sag=elasticity.mean(uy, bottom)",
                      "Results/lift=elasticity.reaction_y(bottom)"});
  EXPECT_NEAR(block["sag"], -0.5, 1e-9);
  EXPECT_NEAR(block["lift"], 30, 1e-9);
}

// Two unit squares with a gap between them, and meshes that do not match.
const char* const facing = R"(
For i In {0:1}
  Point(10*i + 1) = {1.2*i, 0, 0, 0.3 - 0.1*i}; Point(10*i + 2) = {1.2*i + 1, 0, 0, 0.3 - 0.1*i};
  Point(10*i + 3) = {1.2*i + 1, 1, 0, 0.3 - 0.1*i}; Point(10*i + 4) = {1.2*i, 1, 0, 0.3 - 0.1*i};
  For k In {1:4}
    Line(10*i + k) = {10*i + k, 10*i + k % 4 + 1};
  EndFor
  Curve Loop(i + 1) = {10*i + 1:10*i + 4}; Plane Surface(i + 1) = {i + 1};
EndFor
Physical Surface("body") = {1, 2}; Physical Curve("left") = {4}; Physical Curve("right") = {12};
Physical Curve("pole") = {2}; Physical Curve("bore") = {14}; Physical Curve("bottom") = {1, 11};
)";

TEST(Elasticity, NegativeSpringsPullUntilTheyAreRefused) {
  const Settings gap{"/Geometry=plane stress", "/Boundary left, bottom/Type=sliding",
                     "/Boundary right/Displacement x=0.01",
                     "Results/pull=elasticity.reaction_x(right)"};
  EXPECT_NEAR(run(facing, gap, {"/Spring pole, bore/Normal stiffness=-1"})["pull"],
              0.01 / (2 / 2.5 - 1), 1e-4);
  EXPECT_THROW(run(facing, gap, {"/Spring pole, bore/Normal stiffness=-1.3"}), ConvergenceError);
}

TEST(Elasticity, GapIsMeasuredToItsEdges) {
  const Simulated gap = run(
      facing, {"/Geometry=plane stress", "/Boundary left/Type=fixed", "/Boundary right/Type=fixed",
               "/Boundary pole/Displacement x=0.01*y", "/Spring pole, bore/Normal stiffness=0",
               "Results/least=elasticity.min_gap(0.2, pole)",
               "Results/most=elasticity.max_gap(0.2 + y, pole)"});
  EXPECT_NEAR(gap["least"], 0.19, 1e-12);
  EXPECT_NEAR(gap["most"], 1.19, 1e-12);
}

// With no contraction, each square has the axial modes of a rod, which move all of its face.
TEST(Elasticity, FindsTheModesThatChangeAGap) {
  const Simulated modes = run(
      facing, {"/Geometry=plane stress", "/Boundary left, right/Type=fixed",
               "Materials/solid/Poisson ratio=0", "Materials/solid/Young modulus=16",
               "Materials/solid/Density=1", "/Analysis=modal", "/Modes=1", "/Modes up to=1.2",
               "/Spring pole, bore/Normal stiffness=0", "Results/bending=elasticity.frequency(1)",
               "Results/axial=elasticity.critical_frequency(pole, 0.95, 1)",
               "Results/none=elasticity.critical_frequency(pole, 2.5, 1)",
               "Results/margin=elasticity.frequency_margin(pole, 0.95, 0.4, 1.1)"});
  EXPECT_LT(modes["bending"], 0.5);
  EXPECT_NEAR(modes["axial"], 1, 1e-4);
  EXPECT_TRUE(std::isinf(modes["none"]));
  EXPECT_NEAR(modes["margin"], 0.1, 1e-4);
}

TEST(Elasticity, SaysHowABodyIsFreeToMove) {
  const auto error = [](const char* geometry, const Settings& settings) {
    return input_error([&] { run(geometry, settings); });
  };
  EXPECT_THAT(error("box.geo", {"/Boundary left, bottom/Type=sliding"}),
              HasSubstr("free to move along z"));
  EXPECT_THAT(error("rectangle.geo", {"/Geometry=planar", "/Boundary left/Displacement y=0",
                                      "/Boundary bottom/Displacement x=0"}),
              HasSubstr("free to turn about z"));
  EXPECT_THAT(error(facing, {"/Geometry=planar", "/Boundary left/Type=fixed",
                             "/Spring pole, bore/Normal stiffness=1"}),
              HasSubstr("free to move along y"));
  EXPECT_THAT(error("box.geo", {"/Boundary left/Type=fixed", "Materials/solid/Poisson ratio=0.5"}),
              HasSubstr("below 0.5"));
  EXPECT_THAT(error("box.geo", {"/Boundary left/Type=fixed", "Materials/solid/Thermal strain=T"}),
              HasSubstr("set a Temperature"));
}

}  // namespace
}  // namespace coldfield::testing
