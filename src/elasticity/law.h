#pragma once

#include <array>
#include <optional>

#include "coldfield/materials/library.h"
#include "fem/body.h"
#include "fem/directional.h"

namespace coldfield::elasticity {

/// xx, yy, zz, xy, yz, xz. A strain holds twice its shears. About an axis, zz is the hoop part.
using Voigt = std::array<double, 6>;
using Stiffness = std::array<Voigt, 6>;

/// Times a strain, it gives a · ε · b; times a stress with doubled shears, a · σ · b.
Voigt dyad(const mesh::Point& a, const mesh::Point& b);

/// Hooke's law, isotropic or orthotropic: σ = C (ε - thermal strain).
class Law {
 public:
  Law(const materials::Material& material, const fem::Body& body, int region, bool is_plane_stress);

  const input::VarSet& stiffness_variables() const { return stiffness_variables_; }
  input::VarSet variables() const { return stiffness_variables_ | expansion_.variables(); }

  /// `values` has the position and T. In plane stress, zz is eliminated.
  Stiffness stiffness(const input::FieldValues& values) const;

  /// In plane stress, it also sets the strain's zz. `energy` is that stored in a volume.
  Voigt stress(const input::FieldValues& values, Voigt& strain, double* energy = nullptr) const;

 private:
  fem::Axes axes(const input::FieldValues& values) const;
  Stiffness in_material_axes(const input::FieldValues& values) const;
  const Stiffness& in_space(const input::FieldValues& values) const;

  const fem::Body& body_;
  int region_;
  bool is_plane_stress_;
  input::Entry poisson_entry_;
  fem::Directional young_;
  fem::Directional poisson_;
  fem::Directional shear_;
  fem::Directional expansion_;
  input::VarSet stiffness_variables_;
  bool turns_;
  mutable std::optional<Stiffness> last_;
};

}  // namespace coldfield::elasticity
