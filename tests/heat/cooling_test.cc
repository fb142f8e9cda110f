#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "coldfield/input/builtins.h"
#include "cooling/duct.h"
#include "support/program.h"
#include "support/simulate.h"

namespace coldfield::testing {
namespace {

using Settings = std::vector<std::string>;
using ::testing::HasSubstr;

const std::string pipes = R"(
subsection Constants
  set nx = 1
  set ny = 1
  set nz = 12
  set width = 0.01
  set height = 0.01
  set depth = 2
end
subsection Materials
  subsection water
    set Density = 1000
    set Viscosity = 1e-3
    set Thermal conductivity = 0.6
    set Specific heat = 4200
  end
  subsection metal
    set Density = 8000
    set Thermal conductivity = 400, 400, 1e-6
    set Specific heat = 400
  end
end
subsection Cooling
  set Coolant = water
  set Phase = liquid
  set Inlet temperature = 300
  subsection Duct pipe
    set Count = 3
    set Diameter = 0.01
    set Length = 2
    set Minor losses = 0
  end
end
)";

// A bar along the pipes, of which each has two.
const std::string bar = pipes + R"(
subsection Cooling
  set Flow = 3*pi/4*1e-4
end
subsection Heat
  set Mesh = mesh.geo
  set Geometry = 3d
  subsection Region body
    set Material = metal
    set Heat source = 1e7
  end
  subsection Boundary top
    set Duct = pipe
    set Copies = 6
  end
end
subsection Results
  set outlet = cooling.outlet_temperature()
  set early = heat.at(T, 0, 0.01, 0.5)
  set late = heat.at(T, 0, 0.01, 1.5)
end
)";

Simulated cool_bar(const Settings& settings) {
  return simulate_text(bar, read_file(source_file("meshes/box.geo")), settings);
}

// At 1 m/s: Re = 10000 and Pr = 7, for which Gnielinski's Nu is 79.5 in a long pipe.
const double capacity_rate = 1000 * pi / 4 * 1e-4 * 4200;
const double coefficient = 79.5 * (1 + std::pow(0.005, 2.0 / 3)) * 60;

TEST(Cooling, FrictionIsThatOfMoodysChart) {
  EXPECT_DOUBLE_EQ(cooling::friction_factor(1000, 0.01), 0.064);
  EXPECT_NEAR(cooling::friction_factor(1e5, 0), 0.01799, 1e-5);
  EXPECT_NEAR(cooling::friction_factor(1e5, 1e-3), 0.02217, 1e-5);
  EXPECT_NEAR(cooling::friction_factor(1e9, 0.05), 0.07155, 1e-5);
}

TEST(Cooling, LaminarPipesShareAPumpAsPoiseuilleSays) {
  const Simulated network =
      simulate_text(pipes, "",
                    {"Cooling/Fan curve=0, 50, 4e-5, 0", "Cooling/Fan efficiency=0.5",
                     "Cooling/Duct thin/Diameter=0.005", "Cooling/Duct thin/Length=1",
                     "Cooling/Duct thin/Minor losses=0", "Results/drop=cooling.pressure_drop()",
                     "Results/narrow=cooling.flow(thin)", "Results/all=cooling.flow()",
                     "Results/warm=cooling.inlet_temperature()"});
  const double thin = pi * std::pow(0.005, 4) / (128e-3 * 1);
  const double conductance = 3 * pi * std::pow(0.01, 4) / (128e-3 * 2) + thin;
  const double drop = 50 / (1 + 50 * conductance / 4e-5);
  EXPECT_NEAR(network["drop"] / drop, 1, 1e-9);
  EXPECT_NEAR(network["narrow"] / (thin * drop), 1, 1e-9);
  EXPECT_NEAR(network["all"] / (conductance * drop), 1, 1e-9);
  EXPECT_NEAR((network["warm"] - 300) / (2 * drop / 4.2e6), 1, 1e-6);
}

TEST(Cooling, StreamWarmsEvenlyAlongAHeatedWall) {
  const double rise = 4000 / capacity_rate;
  const double film = 1e5 / coefficient;
  const Simulated forwards = cool_bar({});
  EXPECT_NEAR(forwards["outlet"], 300 + rise, 1e-4);
  EXPECT_NEAR(forwards["early"], 300 + rise / 4 + film, 0.1);
  EXPECT_NEAR(forwards["late"] - forwards["early"], rise / 2, 1e-3);
  EXPECT_NEAR(cool_bar({"Cooling/Direction=-z"})["early"], forwards["late"], 1e-4);
}

TEST(Cooling, StreamNearsAWallOfOneTemperatureExponentially) {
  const Simulated stream =
      cool_bar({"Heat/Region body/Heat source=0", "Heat/Boundary bottom/Temperature=350",
                "Materials/metal/Thermal conductivity=1e7"});
  EXPECT_NEAR(350 - stream["outlet"], 50 * std::exp(-coefficient * 0.04 / capacity_rate), 0.03);
}

TEST(Cooling, PlaneWallSeesTheMeanOfTheStream) {
  const Simulated slice =
      simulate_text(bar, read_file(source_file("meshes/rectangle.geo")),
                    {"Heat/Geometry=planar", "Results/early=heat.mean(T, top)", "Results/late=0"});
  EXPECT_NEAR(slice["outlet"], 300 + 4000 / capacity_rate, 1e-4);
  const double units = coefficient * 0.04 / capacity_rate;
  EXPECT_NEAR(slice["early"], 300 + 4000 / capacity_rate / (1 - std::exp(-units)), 0.05);
}

TEST(Cooling, CoolantAndStorageTakeTheLossOfATransient) {
  const Simulated start =
      cool_bar({"Heat/Analysis=transient", "Heat/End time=10", "Heat/Initial temperature=300",
                "Heat/Maximum time step=0.2", "History/carried=cooling.enthalpy_rise()",
                "Results/air=history.integral(carried)", "Results/stored=6*heat.stored_energy()"});
  EXPECT_NEAR((start["air"] + start["stored"]) / 120000, 1, 1e-3);
  EXPECT_GT(start["stored"], 40000);
}

TEST(Cooling, RefusesWhatItCannotBe) {
  const auto error = [](const Settings& settings) {
    return input_error([&] { cool_bar(settings); });
  };
  EXPECT_THAT(error({"Heat/Boundary top/Duct=pype"}), HasSubstr("'pipe'"));
  EXPECT_THAT(error({"Cooling/Pressure drop=10"}), HasSubstr("one of Flow"));
  EXPECT_THAT(error({"Cooling/Duct pipe/Roughness=0.3"}), HasSubstr("in metres"));
  EXPECT_THAT(error({"Heat/Boundary top/Heat transfer coefficient=5"}),
              HasSubstr("the Duct gives"));
  EXPECT_THAT(error({"Cooling/Heater ends/Power=T"}), HasSubstr("'T' is not known"));
}

TEST(Cooling, GearlessDriveIsAsPublishedOnAnyRanks) {
  const Scratch scratch;
  const auto file = source_file("parameter_files/gearless_cooling.prm");
  const Simulated drive = simulate(file, {"Results/first=cooling.flow(interpole)",
                                          "Results/gaps=cooling.flow(between_shoes, air_gap)"});
  EXPECT_NEAR(drive["air_flow"] / 31.60, 1, 0.03);
  EXPECT_NEAR(drive["air_mass_flow"] / 20.45, 1, 0.03);
  EXPECT_NEAR(drive["first"] / 4.89, 1, 0.03);
  EXPECT_NEAR(drive["gaps"] / (9.19 + 7.70), 1, 0.03);
  EXPECT_NEAR(drive["coil_hot_spot"] - 273.15, 144.3, 6);
  EXPECT_NEAR(drive["bar_hot_spot"] - 273.15, 127.5, 6);
  EXPECT_NEAR(drive["air_balance"], 1, 1e-3);
  const Summary spread = run_file(file, scratch.path() / "out", {"Output/Field frames=0"}, 2);
  EXPECT_NEAR(spread.result("coil_hot_spot"), drive["coil_hot_spot"], 1e-3);
}

}  // namespace
}  // namespace coldfield::testing
