#include "law.h"

#include <numeric>

#include "coldfield/fem/vectors.h"

namespace coldfield::elasticity {
namespace {

using fem::Directional;
using input::Range;
using input::Var;

constexpr std::array<std::array<int, 2>, 6> pairs{{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

const input::VarSet allowed{Var::x, Var::y, Var::z, Var::T};

double dot(const Voigt& a, const Voigt& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Rᵀ C R, where R takes a strain to the material's axes.
Stiffness rotated(const Stiffness& own, const fem::Axes& axes) {
  Stiffness columns{};
  for (int i = 0; i < 6; ++i) {
    const Voigt row = dyad(axes[pairs[i][0]], axes[pairs[i][1]]);
    for (int j = 0; j < 6; ++j) columns[j][i] = (i < 3 ? 1 : 2) * row[j];
  }
  Stiffness turned{};
  for (int j = 0; j < 6; ++j) {
    Voigt stress{};
    for (int k = 0; k < 6; ++k) stress[k] = dot(own[k], columns[j]);
    for (int i = 0; i < 6; ++i) turned[i][j] = dot(columns[i], stress);
  }
  return turned;
}

}  // namespace

Voigt dyad(const mesh::Point& a, const mesh::Point& b) {
  Voigt product{};
  for (int k = 0; k < 6; ++k) {
    const auto [i, j] = pairs[k];
    product[k] = (a[i] * b[j] + a[j] * b[i]) / 2;
  }
  return product;
}

Law::Law(const materials::Material& material, const fem::Body& body, int region,
         bool is_plane_stress)
    : body_(body),
      region_(region),
      is_plane_stress_(is_plane_stress),
      poisson_entry_(material["Poisson ratio"]),
      young_(Directional::property(material["Young modulus"], allowed, Range::positive)),
      poisson_(Directional::property(poisson_entry_, allowed, Range::finite)),
      expansion_(Directional::property(material["Thermal strain"], allowed, Range::finite)) {
  if (!young_.is_isotropic() || !poisson_.is_isotropic() || material.find("Shear modulus")) {
    shear_ = Directional::property(material["Shear modulus"], allowed, Range::positive);
  }
  turns_ = shear_.is_set() && body.regions()[region].choice("Material axes") == "cylindrical";
  stiffness_variables_ = young_.variables() | poisson_.variables() | shear_.variables();
  if (stiffness_variables_.empty()) in_space({});
}

fem::Axes Law::axes(const input::FieldValues& values) const {
  return body_.material_axes(region_, {values[Var::x], values[Var::y], values[Var::z]});
}

Stiffness Law::in_material_axes(const input::FieldValues& values) const {
  const mesh::Point E = young_(values);
  const mesh::Point nu = poisson_(values);
  const mesh::Point G = shear_.is_set() ? shear_(values) : fem::scaled(0.5 / (1 + nu[0]), E);
  const fem::Axes compliance{{{1 / E[0], -nu[0] / E[0], -nu[2] / E[0]},
                              {-nu[0] / E[0], 1 / E[1], -nu[1] / E[1]},
                              {-nu[2] / E[0], -nu[1] / E[1], 1 / E[2]}}};
  Stiffness C{};
  const double determinant = fem::dot(compliance[0], fem::cross(compliance[1], compliance[2]));
  for (int i = 0; i < 3; ++i) {
    const mesh::Point cofactors = fem::cross(compliance[(i + 1) % 3], compliance[(i + 2) % 3]);
    if (determinant * E[0] * E[1] * E[2] < 1e-9 || cofactors[i] <= 0) {
      poisson_entry_.fail(shear_.is_set() ? "with these moduli, no stable material has these ratios"
                                          : "must be above -1 and below 0.5");
    }
    for (int j = 0; j < 3; ++j) C[i][j] = cofactors[j] / determinant;
    C[3 + i][3 + i] = G[i];
  }
  return C;
}

const Stiffness& Law::in_space(const input::FieldValues& values) const {
  if (!last_ || turns_ || !stiffness_variables_.empty()) {
    last_ = turns_ ? rotated(in_material_axes(values), axes(values)) : in_material_axes(values);
  }
  return *last_;
}

Stiffness Law::stiffness(const input::FieldValues& values) const {
  const Stiffness& whole = in_space(values);
  Stiffness C = whole;
  for (int k = 0; k < 36 && is_plane_stress_; ++k) {
    C[k / 6][k % 6] -= whole[k / 6][2] * whole[2][k % 6] / whole[2][2];
  }
  return C;
}

Voigt Law::stress(const input::FieldValues& values, Voigt& strain, double* energy) const {
  const mesh::Point free = expansion_(values);
  Voigt elastic = strain;
  if (expansion_.is_isotropic()) {
    for (int k = 0; k < 3; ++k) elastic[k] -= free[k];
  } else {
    const fem::Axes along = axes(values);
    for (int axis = 0; axis < 3; ++axis) {
      const Voigt direction = dyad(along[axis], along[axis]);
      for (int k = 0; k < 6; ++k) elastic[k] -= (k < 3 ? 1 : 2) * free[axis] * direction[k];
    }
  }
  const Stiffness& C = in_space(values);
  if (is_plane_stress_) {
    const double relief = -dot(C[2], elastic) / C[2][2];
    elastic[2] += relief;
    strain[2] += relief;
  }
  Voigt stress{};
  for (int k = 0; k < 6; ++k) stress[k] = dot(C[k], elastic);
  if (energy != nullptr) *energy = dot(stress, elastic) / 2;
  return stress;
}

}  // namespace coldfield::elasticity
