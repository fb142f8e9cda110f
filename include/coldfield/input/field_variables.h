#pragma once

#include <array>
#include <bitset>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace coldfield::input {

/// What an expression may ask about the point and moment at which it is evaluated.
/// Those up to Q are reserved names. The rest give way to a constant of the same name, so that a
/// new variable never breaks an existing file.
enum class Var {
  // clang-format off
  x, y, z, t, T, B, Bx, By, Bz, Bpar, Bperp, J, E, Q,
  A, H, Hx, Hy, Hz, Jx, Jy, Jz, field_angle, fx, fy, fz,
  strain, heat_flux, qx, qy, qz, displacement, ux, uy, uz,
  stress_xx, stress_yy, stress_zz, stress_xy, stress_yz, stress_xz,
  strain_xx, strain_yy, strain_zz, strain_xy, strain_yz, strain_xz,
  von_mises, stress_1, stress_2, stress_3, radial_stress, hoop_stress, hoop_strain,
  count
  // clang-format on
};

constexpr std::size_t n_variables = static_cast<std::size_t>(Var::count);

std::string_view name_of(Var variable);
std::optional<Var> find_variable(std::string_view name);
inline bool is_reserved(Var variable) {
  return variable <= Var::Q;
}

class VarSet {
 public:
  VarSet() = default;
  VarSet(std::initializer_list<Var> variables) {
    for (const Var variable : variables) add(variable);
  }
  static VarSet all() { return VarSet(Bits().set()); }

  void add(Var variable) { bits_.set(static_cast<std::size_t>(variable)); }
  bool has(Var variable) const { return bits_[static_cast<std::size_t>(variable)]; }
  bool empty() const { return bits_.none(); }
  bool overlaps(const VarSet& other) const { return (bits_ & other.bits_).any(); }
  VarSet operator|(const VarSet& other) const { return VarSet(bits_ | other.bits_); }
  VarSet operator-(const VarSet& other) const { return VarSet(bits_ & ~other.bits_); }

  std::vector<Var> members() const;
  std::vector<std::string> names() const;

 private:
  using Bits = std::bitset<n_variables>;
  explicit VarSet(Bits bits) : bits_(bits) {}
  Bits bits_;
};

/// The field variables at one point and moment. All start at zero.
class FieldValues {
 public:
  double& operator[](Var variable) { return values_[static_cast<std::size_t>(variable)]; }
  double operator[](Var variable) const { return values_[static_cast<std::size_t>(variable)]; }

  void set_position(const std::array<double, 3>& point) {
    (*this)[Var::x] = point[0];
    (*this)[Var::y] = point[1];
    (*this)[Var::z] = point[2];
  }

 private:
  std::array<double, n_variables> values_{};
};

}  // namespace coldfield::input
