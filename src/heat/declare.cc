#include "fem/linear_solver.h"
#include "solver.h"

namespace coldfield::heat {

void declare(input::Declaration& file) {
  materials::properties(file)
      .entry("Thermal conductivity", "", "W/(m·K)",
             "One value, or three along the material's axes. It may depend on T, x, y, z and t.")
      .entry("Specific heat", "", "J/(kg·K)", "For transient heat, with `Density`.");

  input::Declaration heat("Heat", "Heat conduction.");
  fem::Body::declare(heat, {"planar", "axisymmetric", "3d"});
  heat.choice("Analysis", "steady", {"steady", "transient"}, "Whether heat is stored.")
      .entry("End time", "", "s", "Of a transient, which starts at 0.")
      .entry("Initial temperature", "", "K",
             "Of a transient; or the first guess of a steady state.")
      .entry("Time tolerance", "1e-3", "",
             "The error allowed in a step, relative to the range of temperatures.")
      .entry("Maximum time step", "", "s",
             "Set it below the length of any pulse. If not set, it is End time/10, or End time/100 "
             "where the input depends on t.")
      .entry("Nonlinear tolerance", "1e-6", "",
             "The error left in a steady state, or in the last step, on the same scale. Other "
             "steps may leave a hundred times that.");
  fem::LinearSolver::declare(heat);
  heat.declared_subsection("Region").entry(
      "Heat source", "0", "W/m³", "Beside the loss that Magnetics gives. It may depend on T.");
  heat.subsection(
      input::Declaration("Boundary",
                         "A boundary with no section is insulated. A flux, convection and "
                         "radiation add up, and each may depend on T.")
          .with_names()
          .entry("Temperature", "", "K", "Prescribed; also on a curve or a point.")
          .entry("Heat flux", "", "W/m²", "Into the body.")
          .entry("Heat transfer coefficient", "", "W/(m²·K)", "Of convection or boiling.")
          .entry("Emissivity", "", "", "For radiation to the surroundings.")
          .entry("Ambient temperature", "", "K", "Of the fluid and the surroundings.")
          .entry("Duct", "", "", "The duct of `Cooling` that this is a wall of.")
          .entry("Copies", "1", "",
                 "How many such walls the whole machine has, in all those ducts together."));
  heat.subsection(
      input::Declaration("Contact",
                         "A jump in temperature across one interior surface, or between two that "
                         "face each other; name the smaller first.")
          .with_names()
          .entry("Resistance", "", "m²·K/W", "It may depend on T, the mean of the two sides."));
  file.subsection(heat);
}

}  // namespace coldfield::heat
