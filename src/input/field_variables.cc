#include "coldfield/input/field_variables.h"

#include <algorithm>

namespace coldfield::input {
namespace {

// clang-format off
constexpr std::array variable_names{
    "x", "y", "z", "t", "T", "B", "Bx", "By", "Bz", "Bpar", "Bperp", "J", "E", "Q",
    "A", "H", "Hx", "Hy", "Hz", "Jx", "Jy", "Jz", "field_angle", "fx", "fy", "fz",
    "strain", "heat_flux", "qx", "qy", "qz", "displacement", "ux", "uy", "uz",
    "stress_xx", "stress_yy", "stress_zz", "stress_xy", "stress_yz", "stress_xz",
    "strain_xx", "strain_yy", "strain_zz", "strain_xy", "strain_yz", "strain_xz",
    "von_mises", "stress_1", "stress_2", "stress_3", "radial_stress", "hoop_stress", "hoop_strain",
};
// clang-format on
static_assert(variable_names.size() == n_variables);

}  // namespace

std::string_view name_of(Var variable) {
  return variable_names[static_cast<std::size_t>(variable)];
}

std::optional<Var> find_variable(std::string_view name) {
  const auto* found = std::find(variable_names.begin(), variable_names.end(), name);
  if (found == variable_names.end()) return std::nullopt;
  return static_cast<Var>(found - variable_names.begin());
}

std::vector<Var> VarSet::members() const {
  std::vector<Var> members;
  for (std::size_t i = 0; i < n_variables; ++i) {
    if (bits_[i]) members.push_back(static_cast<Var>(i));
  }
  return members;
}

std::vector<std::string> VarSet::names() const {
  std::vector<std::string> names;
  for (const Var variable : members()) names.emplace_back(name_of(variable));
  return names;
}

}  // namespace coldfield::input
