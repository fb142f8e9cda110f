// Coils with no mesh, as the sources of an axisymmetric one.

#include "cases.h"

namespace coldfield::magnetics {
namespace {

Settings loop(double radius, double height) {
  return {"quadrants=2",
          "Geometry=axisymmetric",
          "Coil loop/Radius=" + std::to_string(radius),
          "Coil loop/Axial position=" + std::to_string(height),
          "Coil loop/Thickness=0.1*mm",
          "Coil loop/Height=0.1*mm",
          "Coil loop/Turns=10",
          "Coil loop/Current=100"};
}

double field_of_loop(double radius, double distance) {
  return mu0 * 1e3 * radius * radius / (2 * std::pow(std::hypot(radius, distance), 3));
}

TEST(CoilSource, HasItsOwnFieldFromWithinTheMeshOrBeyondIt) {
  for (const double radius : {6e-3, 30e-3}) {
    const auto run = rings(loop(radius, 2e-3) + Settings{"Results/b=magnetics.at(By, 0, -1*mm)"});
    EXPECT_THAT(run["b"], within(3e-3, field_of_loop(radius, 3e-3)));
  }
}

TEST(CoilSource, IsNotScreenedInSilence) {
  EXPECT_THAT(testing::input_error(
                  [] { rings(loop(0.03, 0) + Settings{"Boundary outside/Type=flux parallel"}); }),
              ::testing::HasSubstr("screens the mesh"));
}

// Far from the loop the ball is a dipole, and feels m dB/dy.
TEST(CoilSource, PullsAnIronBall) {
  const auto run =
      rings(loop(0.3, 0.2) +
            Settings{"Materials/first/Relative permeability=10", "Region core/Material=first",
                     "Results/b=magnetics.at(By, 0, 0)", "Results/pull=magnetics.force_y(core)"});
  const double field = field_of_loop(0.3, 0.2);
  const double moment = 4 * pi * std::pow(core_radius, 3) * field / mu0 * 9 / 12;
  EXPECT_THAT(run["b"], within(1e-3, field * 30 / 12));
  EXPECT_THAT(run["pull"], within(0.01, moment * 3 * 0.2 / 0.13 * field));
}

TEST(CoilSource, ALongSolenoidMagnetizesADiscAsItsUniformFieldDoes) {
  const Settings coarse{"Constants/nr=16", "Constants/nz=12"};
  const auto run = shipped(
      "disc.prm",
      coarse + Settings{"Magnetics/Applied field=0, 0", "Magnetics/Coil long/Radius=0.1",
                        "Magnetics/Coil long/Thickness=0.01", "Magnetics/Coil long/Height=20",
                        "Constants/tesla=interp(t, 0, 0, ramp, peak, 2*ramp, 0)",
                        "Magnetics/Coil long/Current density=tesla/(mu0*0.01)"});
  EXPECT_THAT(run["trapped_field"], within(2e-3, shipped("disc.prm", coarse)["trapped_field"]));
}

}  // namespace
}  // namespace coldfield::magnetics
