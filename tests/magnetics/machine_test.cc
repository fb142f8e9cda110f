// Rotating machines against closed forms, mostly of a magnetized cylinder in TEAM 30a's stator.

#include "cases.h"
#include "magnetics/machine/winding_layout.h"

namespace coldfield::magnetics {
namespace {

using ::testing::HasSubstr;

constexpr double magnet_radius = 0.030;
constexpr double moment = pi * magnet_radius * magnet_radius / mu0;  // At one tesla.

testing::Simulated motor(const Settings& settings) {
  return solve_on(testing::read_file(testing::source_file("meshes/induction_motor.geo")),
                  Settings{"cell=3*mm", "Boundary outside/Type=open"} + settings);
}

const Settings rotor{"Rotor/Sliding line=sliding"};
const Settings magnet = rotor + Settings{"Region rotor/Remanence=1, 0", "Rotor/Poles=2"};
const Settings winding{"Winding w/Slots=6", "Winding w/Poles=2", "Winding w/Layers=coils",
                       "Winding w/Current=1000"};
const Settings half{"sixths=3", "Boundary start, finish/Type=anti-periodic"};
const Settings yoke{"Region yoke/Material=first", "Materials/first/Relative permeability=1e6"};

// Within the coils, of 1000 A rms in six sides of 45°: the fundamental of J is 3/2 × 4/π sin 22.5°
// times its peak.
const double coil_area = pi / 8 * (0.052 * 0.052 - 0.032 * 0.032);
const double winding_field =
    mu0 / 2 * 0.020 * 6 / pi * std::sin(pi / 8) * std::sqrt(2.0) * 1000 / coil_area;

TEST(WindingLayout, HasTheTextbookFactors) {
  EXPECT_NEAR((WindingLayout{24, 4, 3, 1, 6}.factor()), std::cos(pi / 12), 1e-12);
  EXPECT_NEAR((WindingLayout{36, 4, 3, 2, 7}.factor()), 0.9019, 1e-4);
  EXPECT_NEAR((WindingLayout{36, 4, 3, 2, 7}.factor(5)), 0.0378, 1e-4);
  EXPECT_NEAR((WindingLayout{12, 10, 3, 2, 1}.factor()), 0.9330, 1e-4);
  EXPECT_NEAR((WindingLayout{12, 10, 3, 1, 1}.factor()), 0.9659, 1e-4);
  EXPECT_THAT((WindingLayout{10, 4, 3, 2, 2}.fault()), HasSubstr("no symmetric winding"));
}

TEST(WindingLayout, GivesAndersensCoils) {
  const WindingLayout layout{504, 60, 3, 2, 10};
  EXPECT_NEAR(layout.factor(), 0.9127, 5e-5);
  const auto current = [&](int slot, int layer) {
    const auto [phase, sign] = layout.side(slot - 9, layer);
    return sign * std::cos(0.4 - layout.lag(phase));
  };
  for (int slot = 1; slot <= 84; ++slot) {
    const int belt = (5 * (slot - 9) + 84) % 84 / 14;
    EXPECT_NEAR(current(slot, 0), std::cos(0.4 - pi / 3 * belt), 1e-12) << slot;
    EXPECT_NEAR(current(slot + 10, 1), -current(slot, 0), 1e-12) << slot;
  }
}

TEST(Rotor, AMagnetTurnsInAUniformField) {
  const double angle = 4.0;
  const auto results =
      motor(magnet + Settings{"Rotor/Angle=4", "Applied field=0, 0.2",
                              "Results/torque=magnetics.torque()",
                              "Results/moment=magnetics.moment_y(rotor)",
                              "Results/inside=magnetics.at(Bx, 5*mm, 0)",
                              "Results/strength=magnetics.mean(Hx, rotor)",
                              "Results/on_rotor=magnetics.radial_field(25*mm, 0.5)",
                              "Results/outside=magnetics.radial_field(40*mm, 3.5)"});
  EXPECT_THAT(results["torque"], within(1e-3, 0.2 * moment * std::cos(angle)));
  EXPECT_THAT(results["moment"], within(1e-4, moment * std::sin(angle)));
  EXPECT_THAT(results["inside"], within(1e-3, 0.5 * std::cos(angle)));
  EXPECT_THAT(results["strength"], within(1e-3, -0.5 * std::cos(angle) / mu0));
  EXPECT_THAT(results["on_rotor"], within(2e-3, 0.5 * std::cos(0.5 - angle) + 0.2 * std::sin(0.5)));
  EXPECT_THAT(results["outside"],
              within(1e-2, 0.5 * 9 / 16 * std::cos(3.5 - angle) + 0.2 * std::sin(3.5)));
}

TEST(Rotor, TorqueGoesWithTheSineOfTheLoadAngleInRingAndSector) {
  const Settings loaded = magnet + winding +
                          Settings{"Winding w/Load angle=50*deg",
                                   "Rotor/Angle=-3.7",
                                   "Results/torque=magnetics.torque()",
                                   "Results/pole=magnetics.pole_torque(1)",
                                   "Results/third=magnetics.harmonic(3, 31*mm)",
                                   "Results/second=magnetics.harmonic(2, 31*mm)"};
  const double torque = moment * winding_field * std::sin(50 * pi / 180);
  const auto ring = motor(loaded);
  const auto sector = motor(loaded + half);
  EXPECT_THAT(ring["torque"], within(2e-3, torque));
  EXPECT_THAT(sector["torque"], within(2e-3, torque / 2));
  EXPECT_THAT(sector["pole"], within(1e-9, sector["torque"]));
  EXPECT_LT(sector["third"], 1e-4);
  EXPECT_LT(sector["second"], 1e-6);
  EXPECT_THAT(motor(loaded + half + Settings{"Element order=1", "Refinements=1"})["torque"],
              within(2e-2, torque / 2));
}

TEST(Rotor, MayLieOutside) {
  const auto results = motor(
      Settings{"Region rotor/Remanence=1, 0", "Rotor/Side=outside", "Rotor/Angle=0.4",
               "Results/torque=magnetics.torque()", "Results/reaction=magnetics.torque(rotor)",
               "Region yoke/Remanence=2*x*y/(x^2 + y^2), (y^2 - x^2)/(x^2 + y^2)"} +
      rotor);
  // A Halbach ring makes Br ln(outer/inner) within, here along y before it turns.
  const double torque = -moment * std::log(57.0 / 52) * std::cos(0.4);
  EXPECT_THAT(results["torque"], within(5e-3, torque));
  EXPECT_THAT(results["reaction"], within(1e-2, -torque));
}

// In an iron bore of radius R, a line dipole at e has the energy -μ0 m² R²/(4π (R² - e²)²).
TEST(Rotor, AnEccentricMagnetIsPulledByItsImage) {
  const double e = 0.8e-3;
  const double bore = 0.052;
  const auto results =
      motor(magnet + yoke +
            Settings{"cell=1.5*mm", "Rotor/Offset=0, 0.8*mm", "Rotor/Angle=1",
                     "Results/along=magnetics.force_y()", "Results/across=magnetics.force_x()"});
  const double force =
      mu0 * moment * moment * bore * bore * e / (pi * std::pow(bore * bore - e * e, 3));
  EXPECT_THAT(results["along"], within(1e-2, force));
  EXPECT_NEAR(results["across"], 0, 1e-2 * force);
}

// With Br = b cos θ and Bθ = c sin θ, a pole of half the circle feels r (2b²/3 - c²/3 - 2bc/3)/μ0.
TEST(Rotor, APoleIsPulledByMaxwellsStress) {
  const auto pull = [](double bore) {
    double sum = 0;
    for (int i = 0; i < 100; ++i) {
      const double r = 0.030 + 0.022 * (i + 0.5) / 100;
      const double b = 0.5 * 9e-4 * (1 / (r * r) + 1 / (bore * bore));
      const double c = 0.5 * 9e-4 * (1 / (r * r) - 1 / (bore * bore));
      sum += r * (2 * b * b - c * c - 2 * b * c) / (3 * mu0) / 100;
    }
    return sum;
  };
  const auto results =
      motor(magnet + yoke + half +
            Settings{"Rotor/Angle=0.7", "Results/pull=magnetics.pole_pull(1)",
                     "Results/mean=magnetics.mean_pull()", "Rotor/Steps per pole=3"});
  EXPECT_THAT(results["pull"], within(3e-3, pull(0.052)));
  EXPECT_THAT(results["mean"], within(3e-3, pull(0.052)));
}

// Andersen shifts the sector's rotor along its third pole.
TEST(Rotor, PullStiffnessIsThatOfAShiftedSector) {
  const auto sector = [](const Settings& settings) {
    return shipped("gearless_ring.prm",
                   Settings{"mag_sectors=1", "mag_fineness=0.7",
                            "Magnetics/Boundary start, finish/Type=anti-periodic",
                            "Results/far_pull=0", "Results/side_force=0", "Results/net_force=0",
                            "Results/pull=core_length*magnetics.pole_pull()"} +
                       settings);
  };
  const auto centred =
      sector({"mag_offset=0", "Results/stiffness=core_length*magnetics.pull_stiffness()"});
  const double mean_closing = 0.2e-3 * (1 + 2 * std::cos(pi / 30) + 2 * std::cos(pi / 15)) / 5;
  EXPECT_THAT((centred["pull"] - sector({"mag_offset=0.2*mm"})["pull"]) / mean_closing,
              within(0.02, centred["stiffness"]));
  EXPECT_THAT(centred["stiffness"], within(0.2, -8.52e6));
  EXPECT_THAT(12 * centred["torque"], within(0.05, 13.6e6));
  EXPECT_THAT(centred["pull"], within(0.07, 259.9e3));
}

TEST(Sweep, FindsThePeakOfTheTorque) {
  const auto results =
      motor(magnet + winding + half +
            Settings{"Sweep/Load angle=0 .. pi", "Sweep/Rotor angle=0 .. 1", "Sweep/Steps=12",
                     "History/torque=2*magnetics.torque()", "Results/peak=history.max(torque)",
                     "Results/step=history.when(torque, peak)", "Results/mean=history.mean(torque)",
                     "Results/last=magnetics.rotor_angle() + magnetics.load_angle(w)"});
  EXPECT_THAT(results["peak"], within(3e-3, moment * winding_field));
  EXPECT_NEAR(results["step"], 6, 1e-9);
  EXPECT_THAT(results["mean"], within(1e-2, 2 / pi * moment * winding_field));
  EXPECT_NEAR(results["last"], 1 + pi, 1e-12);
}

TEST(Rotor, InducesTheVoltageOfItsSpeed) {
  const auto results =
      motor(magnet + winding +
            Settings{"Analysis=transient", "End time=2e-3", "Time step=1e-4", "Rotor/Speed=300",
                     "Initial state=field cooled", "Winding w/Current=0",
                     "Results/voltage=magnetics.voltage(w_1)"});
  // Phase 1 goes at 0° and returns at 180°, and links 2 mean(A) = -2 linkage sin(angle).
  const double linkage = 0.5 * 9e-4 * 0.020 * 2 * std::sin(pi / 8) / coil_area;
  EXPECT_THAT(results["voltage"], within(5e-3, -2 * linkage * 300 * std::cos(0.6)));
}

const Settings laminations{"Materials/first/Density=7800",
                           "Materials/first/Hysteresis loss coefficient=0.02",
                           "Materials/first/Eddy loss coefficient=2e-4"};

// All the flux of the dipole and its image goes round the yoke: A = a (b²/r - r) sin θ.
TEST(IronLoss, OfATurningFieldInAYoke) {
  const double inner = 0.052;
  const double outer = 0.057;
  const double a = 9e-4 / (outer * outer - inner * inner);
  const double squared_field = pi * a * a * (std::pow(outer, 4) / (inner * inner) - inner * inner);
  const auto results =
      motor(magnet + yoke + laminations + half +
            Settings{"Materials/first/Stacking factor=0.9", "Rotor/Speed=100*pi",
                     "Rotor/Steps per pole=4", "Results/loss=2*magnetics.iron_loss(yoke)"});
  EXPECT_THAT(results["loss"],
              within(3e-3, 7800 / 0.9 * (0.02 * 50 + 2e-4 * 2500) * 2 * squared_field));
}

TEST(IronLoss, CountsEachHarmonicOfAPeriodicField) {
  const auto results = rings(
      laminations + Settings{"Analysis=periodic", "Frequency=50", "Region core/Material=first",
                             "Steps per cycle=400", "core_cell=2*mm", "shell_cell=2*mm",
                             "Applied field=sin(100*pi*t), 0.2*sin(300*pi*t)",
                             "Results/loss=magnetics.iron_loss()",
                             "Results/first=magnetics.iron_loss(core, 2)"});
  const double per_kilogram = 0.02 * 50 + 2e-4 * 2500 + 0.04 * (0.02 * 150 + 2e-4 * 22500);
  EXPECT_THAT(results["loss"], within(2e-3, 7800 * pi * core_radius * core_radius * per_kilogram));
  EXPECT_THAT(results["first"] / results["loss"], within(2e-3, 1.5 / per_kilogram));
}

// The winding's fifth harmonic turns backwards and its seventh forwards, so the rotor sees both at
// six times the frequency: in a thin shell, a hysteresis loss of 6 f (B5² + B7²) for each
// component.
TEST(IronLoss, OfTheRotorComesFromTheWindingsHarmonics) {
  const auto results =
      motor(rotor + winding + half +
            Settings{"Region aluminium/Material=first", "Materials/first/Density=1",
                     "Materials/first/Hysteresis loss coefficient=1", "Rotor/Speed=2*pi",
                     "Rotor/Steps per pole=36", "cell=2*mm",
                     "Results/loss=2*magnetics.iron_loss(aluminium)"});
  double loss = 0;
  for (const int n : {5, 7, 11, 13, 17, 19}) {
    const double density = 6 / pi / n * std::sin(n * pi / 8) * std::sqrt(2.0) * 1000 / coil_area;
    const double field =
        mu0 / 2 * density * (std::pow(0.032, 2 - n) - std::pow(0.052, 2 - n)) / (n - 2);
    const double frequency = 6 * std::round(n / 6.0);
    loss +=
        frequency * 2 * field * field * pi / n * (std::pow(0.030, 2 * n) - std::pow(0.020, 2 * n));
  }
  EXPECT_THAT(results["loss"], within(2e-2, loss));
}

TEST(CopperLoss, FollowsTheTemperature) {
  const auto results =
      motor(winding + Settings{"Region coils/Type=stranded", "Region coils/Material=first",
                               "Region coils/Turns=4", "Region coils/Fill factor=0.5",
                               "Materials/first/Normal resistivity=1e-10*T", "Temperature=300",
                               "Results/hot=magnetics.copper_loss(w, 400)",
                               "Results/present=magnetics.loss(coils)",
                               "Results/field=magnetics.harmonic(1, 10*mm)"});
  const double per_kelvin = 6 * 4000.0 * 4000 * 1e-10 / (0.5 * coil_area);
  EXPECT_THAT(results["hot"], within(1e-4, 400 * per_kelvin));
  EXPECT_THAT(results["present"], within(1e-4, 300 * per_kelvin));
  EXPECT_THAT(results["field"], within(1e-3, 4 * winding_field));
}

TEST(Circle, UnfoldsPlanesOfSymmetry) {
  const auto results = rings(
      {"quadrants=1", "Region core/Remanence=1, 0", "Boundary finish/Type=flux parallel",
       "Results/first=magnetics.harmonic(1, 6*mm)", "Results/second=magnetics.harmonic(2, 6*mm)",
       "Results/above=magnetics.radial_field(6*mm, 0.5)",
       "Results/behind=magnetics.radial_field(6*mm, 2.9)",
       "Results/below=magnetics.radial_field(6*mm, 3.6)"});
  const double peak = 0.5 * 25 / 36;
  EXPECT_THAT(results["first"], within(1e-3, peak));
  EXPECT_NEAR(results["second"], 0, 1e-9);
  EXPECT_THAT(results["above"], within(5e-3, peak * std::cos(0.5)));
  EXPECT_THAT(results["behind"], within(5e-3, peak * std::cos(2.9)));
  EXPECT_THAT(results["below"], within(5e-3, peak * std::cos(3.6)));
}

TEST(InductionMotor, MeetsTeam30aBelowAndAboveItsSynchronousSpeed) {
  const auto motoring = shipped("validation/team30a.prm", {"speed=200", "Constants/cell=3*mm"});
  EXPECT_THAT(motoring["torque"], within(0.02, 6.505013));
  EXPECT_THAT(motoring["rotor_loss"], within(0.02, 1179.541));
  const auto half_braking =
      shipped("validation/team30a.prm", {"speed=400", "Constants/cell=3*mm", "Constants/sixths=3",
                                         "Magnetics/Boundary start, finish/Type=anti-periodic"});
  EXPECT_THAT(2 * half_braking["torque"], within(0.02, -3.89264));
}

// What a voltage source supplies in a cycle is lost in the resistances, or turns the shaft.
TEST(InductionMotor, BalancesThePowerOfAVoltageSource) {
  const auto results = motor(
      rotor +
      Settings{"Analysis=harmonic", "Frequency=60", "Rotor/Speed=200",
               "Region aluminium/Material=first", "Materials/first/Electrical conductivity=3.72e7",
               "Winding w/Slots=6", "Winding w/Poles=2", "Winding w/Layers=coils",
               "Winding w/Voltage=0.5", "Winding w/Resistance=1e-4",
               "History/supply=sqrt(2)*0.5*cos(120*pi*t + pi/2)*magnetics.current(w_1)",
               "History/square=magnetics.current(w_1)^2", "Results/supply=3*history.mean(supply)",
               "Results/shaft=200*magnetics.mean_torque()",
               "Results/spent=3e-4*history.mean(square) + magnetics.loss() + shaft"});
  EXPECT_THAT(results["spent"], within(2e-2, results["supply"]));
}

TEST(Machine, RefusesWhatCannotTurn) {
  const auto error = [](const Settings& settings) {
    return testing::input_error([&] { motor(Settings{"cell=6*mm"} + settings); });
  };
  EXPECT_THAT(error(rotor + Settings{"Rotor/Side=outside", "Applied field=1, 0",
                                     "Boundary outside/Type=flux parallel"}),
              HasSubstr("would turn this"));
  EXPECT_THAT(error({"Rotor/Sliding line=outside"}), HasSubstr("cells on both sides"));
  EXPECT_THAT(error(half + Settings{"Rotor/Sliding line=start"}), HasSubstr("must be a circle"));
  EXPECT_THAT(error(rotor + Settings{"sixths=3"}), HasSubstr("covers 180°"));
  EXPECT_THAT(error(rotor + Settings{"Region air/Remanence=1, 0"}),
              HasSubstr("needs air on both sides"));
  EXPECT_THAT(error(magnet + winding + Settings{"Rotor/Offset=1*mm, 0"}), HasSubstr("squeezes"));
  EXPECT_THAT(error(magnet + half + Settings{"Rotor/Poles=4"}), HasSubstr("need an odd number"));
  EXPECT_THAT(error(winding + Settings{"Winding w/Slots=24"}), HasSubstr("check 'Slots'"));
  EXPECT_THAT(error(winding + Settings{"Region coils/Current=1"}),
              HasSubstr("drives this region already"));
  EXPECT_THAT(error(rotor + Settings{"Rotor/Side=outside", "Analysis=harmonic", "Frequency=1",
                                     "Rotor/Speed=1", "Region coils/Current=cos(2*pi*t)"}),
              HasSubstr("smooth rotor"));
  EXPECT_THAT(error(magnet + yoke + laminations + Settings{"Results/p=magnetics.iron_loss()"}),
              HasSubstr("'Speed'"));
  EXPECT_THAT(error(magnet + Settings{"Results/p=magnetics.pole_pull(3)"}), HasSubstr("1 to 2"));
  EXPECT_THAT(error(magnet + Settings{"Results/p=magnetics.harmonic(1, 1)"}), HasSubstr("leaves"));
  EXPECT_THAT(error(magnet + Settings{"Sweep/Load angle=0 .. 1"}), HasSubstr("subsection Winding"));
  EXPECT_THAT(error(magnet + Settings{"Geometry=axisymmetric", "sixths=1"}), HasSubstr("planar"));
}

}  // namespace
}  // namespace coldfield::magnetics
