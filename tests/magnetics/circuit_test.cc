#include <complex>

#include "cases.h"

namespace coldfield::magnetics {
namespace {

using Complex = std::complex<double>;

const Settings copper_core{"Materials/first/Normal resistivity=2e-8", "Region core/Material=first"};

// J0 and J1, by their series.
Complex bessel(int order, Complex z) {
  Complex term = order == 0 ? 1 : z / 2.0;
  Complex sum = term;
  for (int k = 1; k < 40; ++k) sum += term *= -z * z / (4.0 * k * (k + order));
  return sum;
}

TEST(Harmonic, WireHasKelvinsImpedanceAndAgreesWithTimeStepping) {
  const double omega = 2 * pi * 1000;
  const Complex k = std::sqrt(Complex(0, -omega * mu0 / 2e-8));
  const Complex impedance =
      2e-8 * k / (2 * pi * core_radius) * bessel(0, k * core_radius) / bessel(1, k * core_radius) +
      Complex(0, omega * mu0 / (2 * pi) * std::log(air_radius / core_radius));
  const Settings wire = copper_core + Settings{"Frequency=1000", "core_cell=0.4*mm",
                                               "Region core/Current=100*sin(2000*pi*t)",
                                               "Results/loss=magnetics.loss()",
                                               "Results/volts=magnetics.voltage(core)"};
  for (const std::string analysis : {"harmonic", "periodic"}) {
    const auto run = rings(wire + Settings{"Analysis=" + analysis});
    EXPECT_THAT(run["loss"], within(5e-3, impedance.real() * 1e4 / 2)) << analysis;
    EXPECT_THAT(run["volts"], within(5e-3, impedance.imag() * 100)) << analysis;
  }

  const auto driven =
      rings(copper_core + Settings{"Analysis=harmonic", "Frequency=1000", "core_cell=0.4*mm",
                                   "Region core/Voltage=cos(2000*pi*t)",
                                   "Region core/Resistance=1e-3", "Region core/Inductance=1e-7",
                                   "Results/amps=magnetics.current(core)"});
  EXPECT_THAT(driven["amps"],
              within(5e-3, (1.0 / (impedance + Complex(1e-3, omega * 1e-7))).real()));
}

TEST(Harmonic, SphereHasItsEddyCurrentMoment) {
  const Complex ka = core_radius * std::sqrt(Complex(0, -2 * pi * 1000 * mu0 / 2e-8));
  const Complex moment = -2 * pi * std::pow(core_radius, 3) * 0.01 / mu0 *
                         (1.0 - 3.0 / (ka * ka) + 3.0 / (ka * std::tan(ka)));
  const auto run = rings(
      copper_core +
      Settings{"quadrants=2", "Geometry=axisymmetric", "Analysis=harmonic", "Frequency=1000",
               "core_cell=0.3*mm", "Applied field=0, 0.01*cos(2000*pi*t)",
               "Results/m=magnetics.moment_y(core)", "Results/loss=magnetics.loss_per_cycle()"});
  EXPECT_THAT(run["m"], within(5e-3, moment.real()));
  EXPECT_THAT(run["loss"], within(5e-3, -pi * 0.01 * moment.imag()));
}

TEST(Harmonic, RefusesWhatIsNotLinearOrSinusoidal) {
  const auto refusal = [](const Settings& settings) {
    return testing::input_error([&] {
      rings(Settings{"Analysis=harmonic", "Frequency=50"} + settings);
    });
  };
  EXPECT_THAT(refusal({"Region core/Current=100"}), ::testing::HasSubstr("needs a sinusoid"));
  EXPECT_THAT(refusal({"Region core/Remanence=1, 0"}), ::testing::HasSubstr("only linear"));
}

TEST(Circuit, VoltageStepChargesAWindingAndItsReturn) {
  const double a2 = core_radius * core_radius;
  const double b2 = shell_radius * shell_radius;
  const double coaxial_inductance =
      mu0 / (2 * pi) *
      (0.25 + b2 * b2 / std::pow(b2 - a2, 2) * std::log(shell_radius / core_radius) -
       (3 * b2 - a2) / (4 * (b2 - a2)));
  const double inductance = 100 * coaxial_inductance + 1e-5;
  const double resistance = 0.01 + 100 * 2e-8 / (0.5 * pi * a2);
  const auto run = rings(
      copper_core +
      Settings{"Analysis=transient", "End time=1", "Circuit line/Voltage=2",
               "Circuit line/Resistance=0.01", "Circuit line/Inductance=1e-5",
               "Region core/Type=stranded", "Region core/Fill factor=0.5", "Region core/Turns=10",
               "Region core/Circuit=line", "Region shell/Turns=10", "Region shell/Circuit=-line",
               "History/amps=magnetics.current(line)", "Results/last=magnetics.current(line)",
               "Results/half_time=history.when(amps, last/2)",
               "Results/L=magnetics.inductance(line)"});
  EXPECT_THAT(run["L"], within(1e-3, 100 * coaxial_inductance));
  EXPECT_THAT(run["last"], within(1e-3, 2 / resistance));
  EXPECT_THAT(run["half_time"], within(0.01, std::log(2) * inductance / resistance));
}

TEST(Circuit, NoStepStridesOverAShortPulse) {
  const auto run =
      rings(copper_core + Settings{"Analysis=transient", "End time=1000", "core_cell=2*mm",
                                   "shell_cell=2*mm",
                                   "Region core/Current=interp(t, 700, 0, 700.1, 100, 700.2, 0)",
                                   "Results/heat=magnetics.dissipated_energy()"});
  EXPECT_THAT(run["heat"], within(0.01, 2e-8 / (pi * core_radius * core_radius) * 1e4 * 0.2 / 3));
}

TEST(Circuit, SuppliedEnergyIsLossPlusStoredEnergy) {
  EXPECT_THAT(shipped("transformer.prm")["energy_balance"], within(0.005, 1));
  const auto coil =
      shipped("pancake_coil.prm", {"turns=5", "Constants/cells=10", "Magnetics/End time=25*ms",
                                   "Results/balance=(magnetics.dissipated_energy() + "
                                   "magnetics.energy())/magnetics.supplied_energy()"});
  EXPECT_THAT(coil["balance"], within(0.005, 1));
}

TEST(Circuit, NonlinearMethodsAgreeWithIronAndAVoltageDrive) {
  const auto with = [](const std::string& method) {
    return rings({"quadrants=1", "core_cell=1*mm", "shell_cell=1*mm", "Analysis=transient",
                  "Frequency=50", "Steps per cycle=40", "Nonlinear method=" + method,
                  "Materials/first/Critical current density=1e7/(1 + B/0.05)",
                  "Materials/first/Power law exponent=15", "Region core/Material=first",
                  "Materials/second/BH points=100, 0.5, 300, 1.2, 2000, 1.6",
                  "Region shell/Material=second", "Region core/Voltage=3*sin(100*pi*t)",
                  "Region core/Resistance=0.02",
                  "Results/loss=magnetics.loss_per_cycle()"})["loss"];
  };
  const double newton = with("newton");
  EXPECT_THAT(with("successive substitution"), within(0.005, newton));
  EXPECT_THAT(with("aitken"), within(0.005, newton));
}

TEST(Windings, ParallelTapesShareAsTheirCouplingAllows) {
  // Two turns of three tapes. The current of tape k is the integral over its height.
  const auto tape_currents = [](const std::string& coupling) {
    Settings settings{"count=6", "amps=90", "Magnetics/End time=25*ms",
                      "Magnetics/Region tapes/Turns=2",
                      "Magnetics/Region tapes/Parallel tapes=" + coupling};
    for (int k = 0; k < 6; ++k) {
      settings.push_back("Results/i" + std::to_string(k) +
                         "=magnetics.integral(abs(y/pitch + 2.5 - " + std::to_string(k) +
                         ") < 0.1 ? Jz : 0, tapes)");
    }
    const auto run = shipped("benchmarks/stack.prm", settings);
    std::vector<double> currents(6);
    for (int k = 0; k < 6; ++k) currents[k] = run["i" + std::to_string(k)];
    return currents;
  };
  EXPECT_THAT(tape_currents("insulated"), ::testing::Each(within(1e-6, 30)));

  const std::vector<double> coupled = tape_currents("coupled");
  EXPECT_THAT(coupled[0] + coupled[1] + coupled[2], within(1e-6, 90));
  EXPECT_GT(coupled[0], 1.5 * coupled[2]);  // The outer tapes screen the inner ones.

  const std::vector<double> at_ends = tape_currents("coupled at ends");
  EXPECT_THAT(at_ends[0] + at_ends[1] + at_ends[2], within(1e-6, 90));
  EXPECT_THAT(at_ends[3], within(1e-6, at_ends[0]));  // One strand.
  EXPECT_THAT(at_ends[2], within(1e-2, at_ends[0]));  // Its mirror image.
  EXPECT_GT(std::abs(at_ends[1] - 30), 1);
}

TEST(Windings, HomogenizedStackLosesWhatItsTapesDo) {
  const Settings coil{"turns=30", "amps=40", "Magnetics/Steps per cycle=50"};
  EXPECT_THAT(shipped("pancake_stack.prm", coil)["loss_per_cycle"],
              within(0.02, shipped("pancake_coil.prm", coil)["loss_per_cycle"]));
}

}  // namespace
}  // namespace coldfield::magnetics
