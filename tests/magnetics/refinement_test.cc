#include "cases.h"

namespace coldfield::magnetics {
namespace {

// A square of side 1 with J = 1, of quadrilaterals on the left and triangles on the right.
const char* const square = R"(
  For i In {0:2}
    Point(1 + i) = {i / 2, 0, 0, 0.4}; Point(4 + i) = {i / 2, 1, 0, 0.4}; Line(1 + i) = {1 + i, 4 + i};
  EndFor
  For i In {0:1}
    Line(4 + i) = {1 + i, 2 + i}; Line(6 + i) = {4 + i, 5 + i};
    Curve Loop(1 + i) = {4 + i, 2 + i, -(6 + i), -(1 + i)}; Plane Surface(1 + i) = {1 + i};
  EndFor
  Transfinite Curve{1:3} = 5;
  Recombine Surface{1};
  Physical Surface("bar") = {1, 2}; Physical Surface("west") = {1};
  Physical Curve("left") = {1}; Physical Curve("right") = {3}; Physical Curve("ends") = {4:7};
)";

TEST(Refinement, ConvergesAtTheOrderOfTheElements) {
  const double exact = mu0 / 2 * 0.0351442537;  // From the square's torsion constant.
  for (const int order : {1, 2}) {
    const auto error = [&](int refinements) {
      return 1 - solve_on(square, {"Region bar/Current density=1",
                                   "Boundary left, right, ends/Type=flux parallel",
                                   "Element order=" + std::to_string(order),
                                   "Refinements=" + std::to_string(refinements),
                                   "Results/energy=magnetics.energy()"})["energy"] /
                     exact;
    };
    EXPECT_NEAR(std::log2(error(2) / error(3)), 2 * order, order == 1 ? 0.1 : 0.4);
  }
}

// Half of a periodic strip carries current, whose energy is a sum over its Fourier modes.
TEST(Refinement, AdaptsAPeriodicMesh) {
  double exact = mu0 / 2 * 0.25 / 12;
  for (int m = 1; m < 200; m += 2) {
    for (int n = 1; n < 200; n += 2)
      exact += mu0 / 8 * std::pow(8 / (pi * pi * m * n), 2) / (pi * pi * (4 * m * m + n * n));
  }
  const auto results =
      solve_on(square, {"Region west/Current density=1", "Boundary ends/Type=flux parallel",
                        "Boundary left, right/Type=periodic", "Adaptive refinements=5",
                        "Results/energy=magnetics.energy()"});
  EXPECT_THAT(results["energy"], within(2e-6, exact));
}

TEST(Refinement, FindsTheSkinOfAWire) {
  const Settings wire{"Analysis=harmonic",
                      "Frequency=2e5",
                      "Region core/Material=first",
                      "Materials/first/Electrical conductivity=5.8e7",
                      "Region core/Current=cos(4e5*pi*t)",
                      "Steps per cycle=8",
                      "core_cell=1.5*mm",
                      "shell_cell=2*mm",
                      "air_cell=3*mm",
                      "Results/loss=magnetics.loss()"};
  const double depths = core_radius * std::sqrt(pi * 2e5 * mu0 * 5.8e7);
  const double exact =
      0.5 / (5.8e7 * pi * core_radius * core_radius) * (depths / 2 + 0.25 + 3 / (32 * depths));
  EXPECT_GT(std::abs(rings(wire)["loss"] / exact - 1), 0.1);
  EXPECT_THAT(rings(wire + Settings{"Adaptive refinements=5"})["loss"], within(0.02, exact));
}

}  // namespace
}  // namespace coldfield::magnetics
