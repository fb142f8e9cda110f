#include <gtest/gtest.h>

#include <cmath>

#include "application/gradients.h"
#include "magnetics/coils/biot_savart.h"
#include "support/searched.h"
#include "support/simulate.h"

namespace coldfield::testing {
namespace {

using magnetics::coils::Bounds;
using magnetics::coils::field_of;
using magnetics::coils::linkage;

// Maxwell's mutual inductance of two coaxial circles.
double of_circles(double a, double b, double distance) {
  const double k = std::sqrt(4 * a * b / ((a + b) * (a + b) + distance * distance));
  return mu0 * std::sqrt(a * b) *
         ((2 / k - k) * std::comp_ellint_1(k) - 2 / k * std::comp_ellint_2(k));
}

Bounds wire(double radius, double height, double side) {
  return {radius - side / 2, radius + side / 2, height - side / 2, height + side / 2};
}

TEST(BiotSavart, GivesTheClosedFormOnTheAxis) {
  for (const double inner : {0.0, 0.3}) {
    for (const double y : {0.1, 1.0, 4.0, 60.0}) {
      const auto end = [&](long double u) {
        return u == 0 ? 0
                      : u * std::log((0.5L + std::hypot(0.5L, u)) /
                                     (inner + std::hypot(inner + 0.0L, u)));
      };
      const double expected = mu0 / 2 * static_cast<double>(end(1 - y) - end(-1 - y));
      EXPECT_NEAR(field_of({inner, 0.5, -1, 1}, 0, y).axial.value / expected, 1, 1e-8) << y;
    }
  }
}

TEST(BiotSavart, ObeysAmpereInsideAndOutsideAWinding) {
  for (const auto& [x, y, density] :
       {std::array{1.1, 0.3, 1.0}, {1.499, 0.999, 1.0}, {0.9, 1.2, 0.0}}) {
    const auto field = field_of({1, 1.5, -1, 1}, x, y);
    EXPECT_NEAR((field.radial.by_y - field.axial.by_x) / mu0, density, 1e-6);
    EXPECT_NEAR((field.radial.by_x + field.radial.value / x + field.axial.by_y) / mu0, 0, 1e-6);
    EXPECT_NEAR((field.potential.by_x + field.potential.value / x) / field.axial.value, 1, 1e-6);
  }
}

TEST(BiotSavart, IsContinuousOntoSidesAndCorners) {
  const Bounds winding{1, 1.5, -1, 1};
  for (const auto& [x, y] : {std::array{1.0, 0.2}, {1.2, 1.0}, {1.5, -1.0}}) {
    const auto on = field_of(winding, x, y);
    const auto beside = field_of(winding, x + 1e-8, y + 1e-8);
    EXPECT_NEAR(on.axial.value, beside.axial.value, 1e-6 * mu0);
    EXPECT_NEAR(on.radial.value, beside.radial.value, 1e-6 * mu0);
  }
}

TEST(BiotSavart, GivesTheInductancesOfThinRings) {
  constexpr double side = 1e-3;
  const double area = side * side;
  for (const double distance : {0.015, 0.3, 20.0}) {
    const double mutual =
        linkage(wire(1, 0, side), wire(0.99, distance, side)).value / (area * area);
    EXPECT_NEAR(mutual / of_circles(1, 0.99, distance), 1, 1e-6) << distance;
  }
  // A square's geometric mean distance from itself is 0.447049 of its side.
  const double own = linkage(wire(1, 0, side), wire(1, 0, side)).value / (area * area);
  EXPECT_NEAR(own / (mu0 * (std::log(8 / (0.447049 * side)) - 2)), 1, 1e-6);
}

TEST(BiotSavart, IsReciprocalForOverlappingAndFlatWindings) {
  const Bounds solenoid{1, 1.1, -2, 2};
  const Bounds pancake{0.5, 1.5, 1.99, 2.01};
  EXPECT_NEAR(linkage(solenoid, pancake).value / linkage(pancake, solenoid).value, 1, 1e-6);
}

const std::vector<std::string> variables{"R1", "R2", "h1", "h2", "d1", "d2", "J1", "J2"};

std::vector<std::string> settings_of(const std::vector<double>& design) {
  std::vector<std::string> settings;
  for (std::size_t i = 0; i < design.size(); ++i) {
    settings.push_back(variables[i] + "=" + ::testing::PrintToString(design[i]));
  }
  return settings;
}

// Brandstätter and Ring's designs, computed by an independent integration.
TEST(Smes, MeetsTheComputedValues) {
  const std::vector<std::pair<std::vector<double>, std::vector<double>>> cases{
      {{2.094, 3.422, 1.027, 1.302, 0.571, 0.254, 14.14e6, -19.04e6},
       {594.744e6, 25282.6e-6, 3.9643, 5.1605, 4.8218}},
      {{1.577, 2.131, 0.466, 1.367, 0.732, 0.138, 16.18e6, -13.51e6}, {114.500e6, 1723.98e-6}},
      {{1.616, 2.204, 0.606, 1.384, 0.772, 0.216, 15.96e6, -13.65e6},
       {180.239e6, 35.771e-6, 5.9520, 5.4544, 5.1089}},
      {{1.3012, 1.8007, 1.1325, 1.5422, 0.5802, 0.1961, 16.422e6, -18.925e6},
       {180.064e6, 9.3707e-6, 5.6976, 5.4267, 5.2951}}};
  for (const auto& [design, expected] : cases) {
    const auto results =
        simulate(source_file("parameter_files/smes.prm"), settings_of(design)).outcome.results;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      EXPECT_NEAR(results[i].second / expected[i], 1, 5e-4) << results[i].first << " " << design[0];
    }
  }
}

TEST(Smes, TheFiniteElementTwinStoresTheSameEnergy) {
  const Simulated twin = simulate(source_file("parameter_files/smes_finite_elements.prm"));
  EXPECT_NEAR(twin["energy"] / 594.744e6, 1, 2e-3);
  EXPECT_NEAR(twin["stray_field"] / 25282.6e-6, 1, 5e-3);
  EXPECT_NEAR(twin["B_R"] / 5.1605, 1, 5e-3);
}

TEST(Smes, MeasuresAgreeWithEachOther) {
  const auto at = [](double shift) {
    return simulate(
        source_file("parameter_files/smes.prm"),
        {"Magnetics/Coil outer/Axial position=" + std::to_string(shift),
         "Magnetics/Coil inner/Turns=700", "Results/I1=magnetics.current(inner)",
         "Results/I2=magnetics.current(outer)", "Results/L1=magnetics.inductance(inner)",
         "Results/L2=magnetics.inductance(outer)", "Results/M=magnetics.inductance(inner, outer)",
         "Results/flux=magnetics.flux_linkage(inner)", "Results/work=magnetics.integral(A*Jz)/2",
         "Results/push=magnetics.integral(fy, outer)", "Results/peak=magnetics.max(B, inner)"});
  };
  const Simulated s = at(0.5);
  EXPECT_NEAR(s["I1"], 14.14e6 * 0.571 * 2.054 / 700, 1e-6);
  EXPECT_NEAR((s["L1"] * s["I1"] + s["M"] * s["I2"]) / s["flux"], 1, 1e-7);
  const double from_circuit = s["L1"] * s["I1"] * s["I1"] / 2 + s["M"] * s["I1"] * s["I2"] +
                              s["L2"] * s["I2"] * s["I2"] / 2;
  EXPECT_NEAR(from_circuit / s["energy"], 1, 1e-7);
  EXPECT_NEAR(s["work"] / s["energy"], 1, 1e-5);
  EXPECT_NEAR(s["push"] / ((at(0.501)["energy"] - at(0.499)["energy"]) / 0.002), 1, 1e-4);
  const Simulated centred = at(0);
  EXPECT_NEAR(centred["peak"] / centred["B_R"], 1, 1e-6);
}

TEST(Smes, ExactGradientsMatchFiniteDifferences) {
  const input::ParameterFile file(
      source_file("parameter_files/smes.prm"), application::declare_all(),
      {"Constants/lift=h1/7 - 2^-d2", "Constants/bend=-x^2*R1 + max(y, h2)",
       "Magnetics/Coil outer/Axial position=lift", "Results/M=magnetics.inductance(inner, outer)",
       "Results/axis=magnetics.at(By*bend, 0, h2/2)",
       "Results/within=magnetics.line_mean(fx + A*1e7, R1, 0, R1 + d1/4, h1/2, 3)",
       "Results/mixed=R1 > 1 && d1 != 0 ? tanh(B_P/9)*interp(R2, 0, h1, 9, d1) : 0"});
  const auto gradients = application::exact_gradients(file, variables);
  ASSERT_EQ(gradients.size(), 9U);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const double value = file.root().subsection("Constants")[variables[i]].number();
    const auto results_at = [&](double factor) {
      return application::simulate(
                 {file.with_constants({{variables[i], value * factor}}), MPI_COMM_SELF, {}, [] {}})
          .results;
    };
    const auto above = results_at(1 + 1e-4);
    const auto below = results_at(1 - 1e-4);
    for (std::size_t k = 0; k < above.size(); ++k) {
      const double difference = (above[k].second - below[k].second) / 2e-4;
      EXPECT_NEAR(gradients.at(above[k].first)[i] * value, difference, 1e-5 * std::abs(difference))
          << above[k].first << " by " << variables[i];
    }
  }
}

TEST(Smes, SqpDescendsFromThePapersStart) {
  const Searched searched(source_file("parameter_files/smes.prm"), {});
  EXPECT_FALSE(searched.records.at(0).gradients.empty());
  EXPECT_TRUE(searched.report.best->feasible);
  EXPECT_LT(searched.best("stray_field"), 37.55e-6);  // Where the paper's SQP ends.
}

TEST(Smes, TheGlobalSearchBeatsThePublishedOptimum) {
  const Searched searched(source_file("parameter_files/smes_global.prm"), {});
  EXPECT_TRUE(searched.report.best->feasible);
  EXPECT_NEAR(searched.best("energy") / 180e6, 1, 1e-4);
  EXPECT_LT(searched.best("stray_field"), 8.928e-6);
}

TEST(Coils, BadInputIsRefusedWithItsCause) {
  for (const auto& [setting, cause] : std::vector<std::pair<std::string, std::string>>{
           {"d1=5", "cross the axis"},
           {"h1=-1", "must be positive"},
           {"Magnetics/Coil inner/Current=5", "either"},
           {"Magnetics/Coil inner/Axis=1, 0, 0", "Geometry = 3d"},
           {"Magnetics/Applied field=0, 1", "no meaning"},
           {"Magnetics/Geometry=planar", "axisymmetric"},
           {"Results/B_P=magnetics.at(B, -1, 0)", "zero or positive"},
           {"Results/B_P=magnetics.inductance(iner)", "did you mean 'inner'?"},
           {"Results/B_P=magnetics.enrgy()", "did you mean 'energy'?"}}) {
    const std::string message = input_error(
        [setting = setting] { simulate(source_file("parameter_files/smes.prm"), {setting}); });
    EXPECT_NE(message.find(cause), std::string::npos) << message;
  }
}

}  // namespace
}  // namespace coldfield::testing
