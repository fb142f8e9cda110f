#include "fem/linear_solver.h"
#include "solver.h"

namespace coldfield::elasticity {

void declare(input::Declaration& file) {
  materials::properties(file)
      .entry("Young modulus", "", "Pa",
             "One value, or E1, E2, E3 along the material's axes. It may depend on T, x, y and z.")
      .entry(
          "Poisson ratio", "", "",
          "One value, or ν12, ν23, ν13, where νij is the contraction along j per strain along i.")
      .entry("Shear modulus", "", "Pa", "Of an orthotropic material: G12, G23, G13.")
      .entry(
          "Thermal strain", "0", "",
          "The free expansion from the stress-free state, as a function of T: one value or three.");

  input::Declaration elasticity("Elasticity", "Small elastic deformations, and vibrations.");
  fem::Body::declare(elasticity, {"planar", "plane strain", "plane stress", "axisymmetric", "3d"});
  elasticity
      .choice("Analysis", "static", {"static", "modal"},
              "`modal` also finds natural frequencies, without prestress.")
      .entry("Modes", "6", "", "How many a modal analysis finds.")
      .entry("Modes up to", "0", "Hz", "It finds more, until one lies above this frequency.")
      .entry("Temperature", "", "K", "Wherever Heat gives none.")
      .entry("Gravity", "", "m/s²", "A vector.")
      .entry("Angular velocity", "", "rad/s", "Of a steady rotation about the axis.");
  fem::LinearSolver::declare(elasticity);
  elasticity.declared_subsection("Region").entry(
      "Body force", "", "N/m³", "A vector, beside the Lorentz force that Magnetics gives.");
  elasticity.subsection(
      input::Declaration("Boundary", "A boundary with no section is free. Its entries add up.")
          .with_names()
          .choice("Type", "free", {"free", "fixed", "sliding"},
                  "`sliding` has no normal displacement and no shear, like a plane of symmetry.")
          .entry("Displacement x", "", "m", "Prescribed; also on a curve or a point.")
          .entry("Displacement y", "", "m", "Likewise.")
          .entry("Displacement z", "", "m", "Likewise.")
          .entry("Pressure", "", "Pa", "Pushes on the body.")
          .entry("Traction", "", "Pa", "A vector.")
          .entry("Force", "", "N", "A vector: the total, spread evenly.")
          .entry("Stiffness", "", "N/m³", "A bed of springs, with a value for each coordinate.")
          .entry("Normal stiffness", "", "N/m³", "A bed of springs along the normal."));
  elasticity.subsection(
      input::Declaration("Spring",
                         "Springs across one interior surface, or from each point of the first of "
                         "two surfaces to the nearest of the second. They may be negative.")
          .with_names()
          .entry("Stiffness", "", "N/m³", "A value for each coordinate.")
          .entry("Normal stiffness", "", "N/m³", "Along the first surface's normal."));
  file.subsection(elasticity);
}

}  // namespace coldfield::elasticity
