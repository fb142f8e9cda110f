#include "ring.h"

#include <Eigen/LU>
#include <cmath>
#include <memory>

#include "coldfield/input/builtins.h"

namespace coldfield::magnetics::screens {
namespace {

// Across each sheet the scalar potential jumps by Σ x u_i(angle) u_j(z), where u_i(s) = √(1 - s²)
// U_2i(s) has the right shape at the edges. Galerkin's method makes the radial field vanish on both
// sheets. The field of a jump is known for each wave cos mθ cos κz.
constexpr int n_shapes = 4;
constexpr int per_sheet = n_shapes * n_shapes;
constexpr double highest_phase = 200;  // Of a wave, from the middle of a sheet to its edge.
constexpr int n_axial_waves = 2000;

using Eigen::MatrixXd;
using Eigen::VectorXd;

// ∫ u_i(s) cos ωs ds over (-1, 1)
double transform(int i, double omega) {
  if (omega == 0) return i == 0 ? pi / 2 : 0;
  return (i % 2 == 0 ? pi : -pi) * (2 * i + 1) * std::cyl_bessel_j(2 * i + 1, omega) / omega;
}

// I1(x) K1(y) for x <= y, without overflow.
double bessel_product(double x, double y) {
  const auto series = [](double v, double sign) {
    return 1 + sign * 3 / (8 * v) - 15 / (128 * v * v) + sign * 105 / (1024 * v * v * v);
  };
  const double first =
      x < 50 ? std::cyl_bessel_i(1, x) * std::exp(-x) : series(x, -1) / std::sqrt(2 * pi * x);
  const double second =
      y < 50 ? std::cyl_bessel_k(1, y) * std::exp(y) : series(y, 1) * std::sqrt(pi / (2 * y));
  return first * second * std::exp(x - y);
}

// -κ² R I'_m(x) K'_m(y), by Debye's approximation unless m is zero.
double kernel(double m, double kappa, double radius, double sheet_radius) {
  const double x = kappa * std::min(radius, sheet_radius);
  const double y = kappa * std::max(radius, sheet_radius);
  if (m == 0) return kappa * kappa * sheet_radius * bessel_product(x, y);
  const double sx = std::sqrt(m * m + x * x);
  const double sy = std::sqrt(m * m + y * y);
  if (x == y) return sx / (2 * radius);
  const double exponent = sx - sy + m * std::log(x * (m + sy) / (y * (m + sx)));
  return exponent < -60 ? 0 : std::sqrt(sx * sy) / (2 * radius) * std::exp(exponent);
}

class Sheets {
 public:
  Sheets(const Ring& ring, IncidentField incident)
      : ring_(ring),
        incident_(std::move(incident)),
        radii_{ring.inner_radius, ring.outer_radius},
        step_(highest_phase / ring.half_length / n_axial_waves) {
    const int n_turning_waves = static_cast<int>(2 * highest_phase / ring.angle / ring.count) + 1;
    turning_.resize(n_turning_waves, n_shapes);
    axial_.resize(n_axial_waves, n_shapes);
    for (int i = 0; i < n_shapes; ++i) {
      for (int k = 0; k < n_turning_waves; ++k)
        turning_(k, i) = ring.angle / 2 * transform(i, k * ring.count * ring.angle / 2);
      for (int l = 0; l < n_axial_waves; ++l)
        axial_(l, i) = ring.half_length * transform(i, kappa(l) * ring.half_length);
    }
    MatrixXd matrix(2 * per_sheet, 2 * per_sheet);
    VectorXd loads(2 * per_sheet);
    for (const int seen_at : {0, 1}) {
      loads.segment<per_sheet>(Eigen::Index{per_sheet} * seen_at) = -incident_flux(radii_[seen_at]);
      for (const int sheet : {0, 1})
        matrix.block<per_sheet, per_sheet>(Eigen::Index{per_sheet} * seen_at,
                                           Eigen::Index{per_sheet} * sheet) =
            coupling(radii_[seen_at], radii_[sheet]);
    }
    jumps_ = matrix.partialPivLu().solve(loads);
  }

  double operator()(double radius, double angle, double z) {
    if (radius != radius_) move_to(radius);
    if (z != z_) {
      VectorXd cosines(n_axial_waves);
      for (int l = 0; l < n_axial_waves; ++l) cosines[l] = std::cos(kappa(l) * z);
      harmonics_ = spectrum_ * cosines;
      harmonics_[0] += incident_(radius, z);
      z_ = z;
    }
    double sum = 0;
    for (int k = 0; k < harmonics_.size(); ++k)
      sum += harmonics_[k] * std::cos(k * (ring_.count * angle - pi));
    return sum;
  }

 private:
  double kappa(int wave) const { return (wave + 0.5) * step_; }

  // By turning and axial wave, with the weights of the sum and of the integral.
  MatrixXd kernels(double radius, double sheet_radius) const {
    MatrixXd values(turning_.rows(), n_axial_waves);
    for (int l = 0; l < n_axial_waves; ++l) {
      for (int k = 0; k < values.rows(); ++k) {
        values(k, l) = (k == 0 ? 0.5 : 1) * ring_.count / (pi * pi) * step_ *
                       kernel(k * ring_.count, kappa(l), radius, sheet_radius);
      }
    }
    return values;
  }

  MatrixXd coupling(double radius, double sheet_radius) const {
    const MatrixXd waves = kernels(radius, sheet_radius);
    MatrixXd block(per_sheet, per_sheet);
    for (Eigen::Index j = 0; j < n_shapes; ++j) {
      for (Eigen::Index other = 0; other < n_shapes; ++other) {
        const VectorXd by_turning_wave = waves * axial_.col(j).cwiseProduct(axial_.col(other));
        block.block<n_shapes, n_shapes>(n_shapes * j, n_shapes * other) =
            turning_.transpose() * by_turning_wave.asDiagonal() * turning_;
      }
    }
    return block;
  }

  // Against each function, by Gauss and Chebyshev's rule of the second kind.
  VectorXd incident_flux(double radius) const {
    constexpr int n_points = 48;
    VectorXd flux = VectorXd::Zero(per_sheet);
    for (int p = 1; p <= n_points; ++p) {
      const double phase = pi * p / (n_points + 1);
      const double share = ring_.half_length * pi / (n_points + 1) * std::sin(phase) *
                           incident_(radius, ring_.half_length * std::cos(phase));
      for (Eigen::Index j = 0; j < n_shapes; ++j)
        flux[n_shapes * j] +=
            turning_(0, 0) * share * std::sin(static_cast<double>(2 * j + 1) * phase);
    }
    return flux;
  }

  void move_to(double radius) {
    spectrum_.setZero(turning_.rows(), n_axial_waves);
    for (const int sheet : {0, 1}) {
      const Eigen::Map<const Eigen::Matrix<double, n_shapes, n_shapes>> jump(
          &jumps_[Eigen::Index{per_sheet} * sheet]);
      spectrum_ +=
          kernels(radius, radii_[sheet]).cwiseProduct(turning_ * jump * axial_.transpose());
    }
    radius_ = radius;
    z_ = NAN;
  }

  Ring ring_;
  IncidentField incident_;
  std::array<double, 2> radii_;
  double step_;
  MatrixXd turning_;  // By wave and shape, the transforms.
  MatrixXd axial_;
  VectorXd jumps_;

  // Of the last circle.
  double radius_ = NAN;
  double z_ = NAN;
  MatrixXd spectrum_;
  VectorXd harmonics_;
};

}  // namespace

ScreenedField solve_two_sheets(const Ring& ring, IncidentField incident) {
  return [sheets = std::make_shared<Sheets>(ring, std::move(incident))](
             double radius, double angle, double z) { return (*sheets)(radius, angle, z); };
}

}  // namespace coldfield::magnetics::screens
