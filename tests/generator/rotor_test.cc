// Safi's generator: the design equations, and their finite-element twin.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/searched.h"
#include "support/simulate.h"

namespace coldfield::testing {
namespace {

using Settings = std::vector<std::string>;

const Settings design_a{"r_fi=0.33376", "r_fo=0.38542", "J_f=1.0404867e8", "r_xi=0.90027",
                        "t_x=0.64375"};
const Settings design_b{"r_fi=0.40761", "r_fo=0.45054", "J_f=1.3031975e8", "r_xi=1.32035",
                        "t_x=0.64994"};

Simulated equations(const Settings& settings) {
  return simulate(source_file("parameter_files/generator_rotor.prm"), settings);
}

Simulated twin(const Settings& settings) {
  return simulate(source_file("parameter_files/generator_rotor_finite_elements.prm"), settings);
}

TEST(Generator, EquationsGiveThePrintedDesigns) {
  const auto expect = [](const Simulated& design, const std::array<double, 7>& printed) {
    EXPECT_NEAR(design["armature_field"] / printed[0], 1, 5e-4);
    EXPECT_NEAR(design["bore_stress"] / 1e6 / printed[1], 1, 1e-3);
    EXPECT_NEAR(60 - design["ring_stress"] / 1e6, printed[2], 0.05);
    EXPECT_NEAR(design["peak_field"] / printed[3], 1, 5e-4);
    EXPECT_NEAR(design["field_margin"], printed[4], 0.002);
    EXPECT_NEAR(design["core_field"] / printed[5], 1, 5e-4);
    EXPECT_NEAR(design["rating"] / 1e6 / printed[6], 1, 5e-4);
  };
  expect(equations(design_a), {1.07738, 299.996, 17.700, 5.6933, 0.8727, 1.4999, 1193.06});
  expect(equations(design_b), {1.12396, 399.999, 19.058, 5.6522, 0.0471, 1.5000, 1244.52});
}

TEST(Generator, ReferenceMachineHasItsStressesBothWays) {
  const Settings reference{"r_fi=0.395", "r_fo=0.455", "r_c=0.091"};
  const Simulated formulas = equations(reference);
  for (const Simulated& machine : {formulas, twin(reference)}) {
    EXPECT_NEAR(machine["ring_stress"] / 58.007e6, 1, 1e-3);
    EXPECT_NEAR(machine["bore_stress"] / 417.69e6, 1, 1e-3);
    EXPECT_NEAR(machine["seat_stress"] / 141.92e6, 1, 1e-3);
  }
  EXPECT_NEAR(formulas["ring_speed"], 214.55, 0.01);
  EXPECT_NEAR(formulas["bore_speed"], 206.44, 0.01);
  EXPECT_NEAR(formulas["seat_speed"], 354.17, 0.01);
  EXPECT_NEAR(formulas["spooner_speed"], 280.20, 0.01);

  const Settings pressed{"r_fi=0.395", "r_fo=0.455", "bore_pressure=100*MPa"};
  for (const char* stress : {"bore_stress", "seat_stress"})
    EXPECT_NEAR(twin(pressed)[stress] / equations(pressed)[stress], 1, 1e-3);
}

TEST(Generator, TwinHasTheFieldOfTheSeries) {
  const auto expect = [](Settings settings, const std::array<double, 5>& values) {
    settings.insert(
        settings.end(),
        {"Results/b0=magnetics.at(Bx, 0, 0)", "Results/b1=magnetics.radial_field(0.7, 45*deg)",
         "Results/b2=magnetics.at((By - Bx)/sqrt(2), 0.7/sqrt(2), 0.7/sqrt(2))",
         "Results/b3=magnetics.at(Bx, 1, 0)", "Results/b4=magnetics.at(-Bx, 0, 1)"});
    Simulated field = twin(settings);
    for (int i = 0; i < 5; ++i) EXPECT_NEAR(field[fmt::format("b{}", i)] / values[i], 1, 1e-3) << i;
    return field;
  };
  const Simulated thick = expect({}, {3.64414, 1.10572, 0.68437, 0.90686, 0.29227});
  EXPECT_NEAR(thick["armature_field"] / 0.91156, 1, 1e-3);
  EXPECT_NEAR(thick["inductance"] / 0.42759, 1, 1e-3);
  EXPECT_NEAR(thick["peak_field"] / 5.056, 1, 0.01);
  expect({"Magnetics/Boundary screen/Type=flux parallel"},
         {3.02822, 0.67016, 1.11993, 0.29124, 0.90791});
  const Simulated slotted =
      expect({"slots=12", "tooth_ratio=0.2"}, {3.62518, 1.09267, 0.68516, 0.90438, 0.28933});
  EXPECT_NEAR(slotted["peak_field"] / 5.243, 1, 0.01);
}

TEST(Generator, ResolvedPeakFieldRulesOutDesignB) {
  Settings within_the_iron = design_a;
  within_the_iron.emplace_back("r_s=0.8");
  EXPECT_NEAR(twin(within_the_iron)["peak_field"] / 5.87, 1, 0.01);
  EXPECT_NEAR(twin(design_b)["field_margin"], -0.57, 0.01);
}

TEST(Generator, P4HasThePrintedValues) {
  const auto value = [](const Settings& point) {
    return simulate(test_function("field_winding"), point)["f"];
  };
  EXPECT_NEAR(value({"r_inner=0.38519", "r_outer=0.49202", "Jf=2.40125e7"}) / 0.518979, 1, 5e-4);
  EXPECT_NEAR(value({"r_inner=0.30709", "r_outer=0.45341", "Jf=2.2050e7"}) / 0.494035, 1, 5e-4);
}

TEST(Generator, CampaignFindsTheBestKnownDesign) {
  const Searched search(source_file("parameter_files/generator_rotor.prm"), {});
  EXPECT_NEAR(search.best("armature_field") / 1.1555, 1, 5e-4);
}

}  // namespace
}  // namespace coldfield::testing
