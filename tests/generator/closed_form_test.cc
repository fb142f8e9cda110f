#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "coldfield/input/builtins.h"
#include "support/simulate.h"

namespace coldfield::testing {
namespace {

using Settings = std::vector<std::string>;
using ::testing::HasSubstr;

const char* const machine = R"(
subsection Constants
  set spread = 120*deg
  set slots = 1
  set teeth = 0
  set poles = 2
  set edge = 90*deg - spread/2
end
subsection Magnetics
  subsection Closed form
    set Screen = iron
    set Screen radius = 1.4
    subsection Winding field
      set Poles = poles
      set Inner radius = 0.395
      set Outer radius = 0.455
      set Spread = spread
      set Slots = slots
      set Tooth ratio = teeth
      set Turns = 860
      set Current = 4984
    end
  end
end
)";

// A leading slash stands for the Closed form, and a leading > for the results.
Simulated run(Settings settings) {
  for (std::string& setting : settings) {
    if (setting[0] == '/') setting = "Magnetics/Closed form" + setting;
    if (setting[0] == '>') setting = "Results/" + setting.substr(1);
  }
  return simulate_text(machine, "", settings);
}

Settings with_armature(Settings settings, double inner, double outer) {
  const Settings armature{"Poles=poles",
                          fmt::format("Inner radius={}", inner),
                          fmt::format("Outer radius={}", outer),
                          "Spread=60*deg",
                          "Turns=12",
                          "Current=0"};
  for (const std::string& entry : armature)
    settings.insert(settings.begin(), "/Winding a/" + entry);
  return settings;
}

std::string tangential(double radius) {
  return fmt::format("magnetics.at(By*cos(edge) - Bx*sin(edge), {0}*cos(edge), {0}*sin(edge))",
                     radius);
}

TEST(ClosedForm, GivesTheHarmonicsOfSafisTable) {
  // Spread and tooth ratio; Br at r_f (1, 3, 5, 7, sum), at r_s (1, sum) and at r_xi (1); Bθ at r_f
  // and at r_s (1, sum).
  const std::vector<std::array<double, 14>> table{
      {120, 0, 3.049, 0, 0.485, 0.325, 4.702, 0.787, 0.791, 0.532, -0.211, -0.206, 0.147, 0.145},
      {120, 0.2, 3.033, 0, 0.462, 0.344, 4.831, 0.783, 0.787, 0.529, -0.209, -0.212, 0.146, 0.146},
      {120, 1 / 3.0, 3.025, 0, 0.448, 0.353, 4.922, 0.781, 0.785, 0.528, -0.209, -0.216, 0.146,
       0.147},
      {120, 1, 2.999, 0, 0.403, 0.370, 5.249, 0.774, 0.778, 0.523, -0.207, -0.240, 0.145, 0.148},
      {134, 0, 3.093, 0.126, 0.110, 0.340, 4.505, 0.799, 0.805, 0.539, -0.157, -0.158, 0.110,
       0.118},
      {134, 0.2, 3.064, 0.148, 0.084, 0.334, 4.624, 0.791, 0.798, 0.534, -0.155, -0.167, 0.109,
       0.119},
      {134, 1 / 3.0, 3.054, 0.156, 0.075, 0.326, 4.704, 0.789, 0.796, 0.533, -0.155, -0.170, 0.108,
       0.120},
      {134, 1, 3.020, 0.178, 0.043, 0.289, 5.050, 0.780, 0.788, 0.527, -0.153, -0.192, 0.107,
       0.121},
      {144, 0, 3.064, 0.332, 0, 0.124, 4.419, 0.791, 0.805, 0.534, -0.119, -0.130, 0.083, 0.097},
      {144, 0.2, 3.040, 0.353, 0, 0.104, 4.523, 0.785, 0.800, 0.530, -0.118, -0.136, 0.082, 0.098},
      {144, 1 / 3.0, 3.028, 0.363, 0, 0.092, 4.595, 0.782, 0.797, 0.528, -0.117, -0.139, 0.082,
       0.098},
      {144, 1, 2.989, 0.391, 0, 0.053, 4.980, 0.772, 0.788, 0.521, -0.116, -0.159, 0.081, 0.099}};
  std::vector<double> sums;
  for (const auto& row : table) {
    const auto up_to = [&](int order) {
      return run({fmt::format("spread={}*deg", row[0]), "slots=12", fmt::format("teeth={}", row[1]),
                  fmt::format("/Harmonics={}", order), ">f=magnetics.radial_field(0.425, edge)",
                  ">s=magnetics.radial_field(1, edge)", ">i=magnetics.radial_field(1.4, edge)",
                  ">tf=" + tangential(0.425), ">ts=" + tangential(1)});
    };
    const Simulated one = up_to(1);
    const Simulated all = up_to(49);
    const std::array partial{up_to(3)["f"], up_to(5)["f"], up_to(7)["f"]};
    const std::array found{one["f"],
                           partial[0] - one["f"],
                           partial[1] - partial[0],
                           partial[2] - partial[1],
                           all["f"],
                           one["s"],
                           all["s"],
                           one["i"],
                           one["tf"],
                           all["tf"],
                           one["ts"],
                           all["ts"]};
    for (std::size_t i = 0; i < found.size(); ++i) {
      EXPECT_NEAR(found[i], row[i + 2], std::max(0.01, 0.003 * row[i + 2]))
          << row[0] << ", " << row[1] << ", column " << i;
    }
    sums.push_back(all["f"]);
  }
  EXPECT_NEAR(sums[3] / sums[0], 1.116, 0.001);
}

// The values agree with Biot-Savart integration over image currents.
TEST(ClosedForm, GivesTheFieldInIronAndInAConductor) {
  const auto expect = [](Settings settings, const std::array<double, 5>& values) {
    settings.insert(
        settings.end(),
        {"edge=45*deg", ">b0=magnetics.at(Bx, 0, 0)", ">b1=magnetics.radial_field(0.7, edge)",
         ">b2=" + tangential(0.7), ">b3=magnetics.at(Bx, 1, 0)", ">b4=magnetics.at(-Bx, 0, 1)"});
    const Simulated field = run(settings);
    for (int i = 0; i < 5; ++i) EXPECT_NEAR(field[fmt::format("b{}", i)], values[i], 2e-5) << i;
  };
  expect({}, {3.64414, 1.10572, 0.68437, 0.90686, 0.29227});
  expect({"/Screen=conductor"}, {3.02822, 0.67016, 1.11993, 0.29124, 0.90791});
  expect({"slots=12", "teeth=0.2"}, {3.62518, 1.09267, 0.68516, 0.90438, 0.28933});

  const Simulated thick = run({">first=magnetics.harmonic(1, 1)", ">even=magnetics.harmonic(2, 1)",
                               ">own=magnetics.inductance(field)", ">peak=magnetics.max(B, field)",
                               ">amps=magnetics.integral(J, field)"});
  EXPECT_NEAR(thick["first"], 0.91156, 1e-5);
  EXPECT_EQ(thick["even"], 0);
  EXPECT_NEAR(thick["own"], 0.42759, 1e-5);
  EXPECT_NEAR(thick["peak"], 5.056, 0.005);
  EXPECT_NEAR(thick["amps"] / (1720 * 4984), 1, 1e-5);
}

TEST(ClosedForm, SheetIsAsPublished) {
  const Simulated sheet =
      run({"/Winding field/Model=current sheet", "/Harmonics=1", ">in=magnetics.harmonic(1, 0.2)",
           ">out=magnetics.harmonic(1, 1)", ">own=magnetics.inductance(field)"});
  const double K = 8.025603e7 * 4 / pi * std::sin(pi / 3) * 0.06;
  const double inside = mu0 / 2 * K * (1 + std::pow(0.425 / 1.4, 2));
  EXPECT_NEAR(sheet["in"], inside, 1e-6);
  EXPECT_NEAR(sheet["out"], mu0 / 2 * K * 0.425 * 0.425 * (1 + 1 / 1.96), 1e-6);
  EXPECT_NEAR(sheet["own"], inside * 0.425 * K * pi * 0.425 / (4984.0 * 4984), 1e-6);
}

TEST(ClosedForm, MutualInductanceIsAsPublished) {
  const double u = 0.395 / 0.455;
  const double v = 0.9 / 1.1;
  double published = 0;
  for (double n = 1; n < 50; n += 2) {
    published +=
        32 * mu0 * 860 * 12 * std::sin(n * pi / 3) * std::sin(n * pi / 6) *
        std::pow(0.455 / 1.1, n) * (1 - std::pow(u, 2 + n)) /
        (n * n * n * pi * (2 * pi / 3) * (pi / 3) * (4 - n * n) * (1 - u * u) * (1 - v * v)) *
        (1 - std::pow(v, 2 - n) +
         (2 - n) / (2 + n) * std::pow(1.1 / 1.4, 2 * n) * (1 - std::pow(v, 2 + n)));
  }
  const Simulated both = run(with_armature(
      {">af=magnetics.mutual_inductance(a, field)", ">fa=magnetics.mutual_inductance(field, a)"},
      0.9, 1.1));
  EXPECT_NEAR(both["af"] / published, 1, 1e-9);
  EXPECT_NEAR(both["fa"] / published, 1, 1e-9);
}

// Four poles need the logarithm, and the windings overlap.
TEST(ClosedForm, InductancesGiveTheEnergyAndTheTorqueOfTheField) {
  const Simulated field = run(with_armature(
      {"poles=4", "/Harmonics=301", "/Winding a/Current=2e5", "/Winding a/Axis=20*deg",
       ">stored=magnetics.energy()", ">summed=magnetics.integral(B^2/(2*mu0))"},
      0.42, 0.6));
  EXPECT_NEAR(field["stored"] / field["summed"], 1, 1e-3);
  const Simulated turned = run(with_armature(
      {"poles=4", "/Harmonics=301", "/Winding a/Current=2e5", "/Winding a/Axis=20*deg",
       ">turning=magnetics.torque(field)", ">lorentz=magnetics.integral(x*fy - y*fx, field)"},
      0.6, 0.7));
  EXPECT_NEAR(turned["turning"] / turned["lorentz"], 1, 1e-4);
}

TEST(ClosedForm, RefusesWhatItCannotBe) {
  const auto error = [](const Settings& settings) { return input_error([&] { run(settings); }); };
  EXPECT_THAT(error({"spread=120"}), HasSubstr("120*deg"));
  EXPECT_THAT(error({"poles=3"}), HasSubstr("must be even"));
  EXPECT_THAT(error({"/Screen radius=0.4"}), HasSubstr("Screen radius"));
  EXPECT_THAT(error({"Magnetics/Analysis=transient"}), HasSubstr("planar and static"));
  EXPECT_THAT(error({">b=magnetics.harmonic(1, 2)"}), HasSubstr("beyond the screen"));
  EXPECT_THAT(error({">b=magnetics.inductance(feld)"}), HasSubstr("'field'"));
}

}  // namespace
}  // namespace coldfield::testing
