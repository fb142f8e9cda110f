#include "network.h"

namespace coldfield::cooling {

void declare(input::Declaration& file) {
  materials::properties(file).entry("Viscosity", "", "Pa·s", "Of a `Coolant`; it may depend on T.");

  input::Declaration cooling("Cooling",
                             "A fan or a pump, and parallel ducts between two plenums. A boundary "
                             "of `Heat` may be the wall of a duct.");
  cooling
      .entry("Coolant", "", "",
             "A material with Density, Viscosity, Thermal conductivity and Specific heat. Air if "
             "not set.")
      .choice("Phase", "gas", {"gas", "liquid"},
              "Of that material: how a hot wall changes the turbulent heat transfer.")
      .entry("Altitude", "0", "m", "Gives air the pressure of the standard atmosphere.")
      .entry("Inlet temperature", "", "K", "Before the fan and the heaters; a function of t.")
      .entry("Flow", "", "m³/s", "Through all ducts, at their mid-length; a function of t.")
      .entry("Pressure drop", "", "Pa", "In place of `Flow`; a function of t.")
      .entry("Fan curve", "", "m³/s, Pa",
             "In place of `Flow`: Q1, p1, Q2, p2, ..., with rising flows and falling pressures.")
      .entry("Fan efficiency", "", "",
             "If set, pressure drop times flow over this warms the coolant before the ducts.")
      .choice("Direction", "+z", {"+x", "-x", "+y", "-y", "+z", "-z"},
              "Of the flow. Across a plane body, the walls see the mean temperature of a stream.")
      .entry("Stations", "100", "", "The pieces of a stream.");
  cooling.subsection(
      input::Declaration("Duct", "Equal, straight ducts. Each name is a kind of its own.")
          .with_names()
          .entry("Count", "1", "", "In the whole machine.")
          .entry("Length", "", "m", "For friction, and for the entrance's share in heat transfer.")
          .entry("Sides", "", "m", "Width, height: of a rectangle.")
          .entry("Diameter", "", "m", "In place of `Sides`: of a circle, or the hydraulic one.")
          .entry("Area", "", "m²", "With a hydraulic `Diameter`.")
          .entry("Roughness", "0", "m", "Of the walls.")
          .entry("Minor losses", "1.42", "",
                 "In dynamic pressures; by default a sharp entrance and exit between large "
                 "plenums."));
  cooling.subsection(
      input::Declaration("Heater", "Heat that the coolant takes up before the ducts.")
          .with_names()
          .entry("Power", "", "W", "A function of t, and with a `Sensor` of T.")
          .entry("Sensor", "", "", "The boundary of `Heat` whose mean temperature is T."));
  file.subsection(cooling);
}

}  // namespace coldfield::cooling
