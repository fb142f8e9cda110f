#include "ring.h"

#include <Eigen/LU>
#include <cmath>
#include <utility>

#include "coldfield/input/builtins.h"

namespace coldfield::magnetics::screens {
namespace {

double sinc(double x) {
  return x == 0 ? 1 : std::sin(x) / x;
}

// Laplace's equation is separated in the inner air, in one hole between two screens, and in the
// outer air. The hole's potential has the terms cos λθ, and the air's the terms cos kQθ; the source
// is the term k = 1. Returns the outer air's, at the screens' outer radius.
Eigen::VectorXd outer_harmonics(const Ring& ring, double reach, int n_terms) {
  const double q = ring.count;
  const double hole = 2 * pi / q - ring.angle;
  const double depth = std::log(ring.outer_radius / ring.inner_radius);
  const Eigen::ArrayXd lambda =
      (2 * Eigen::ArrayXd::LinSpaced(n_terms, 1, n_terms) - 1) * pi / hole;
  const int n_harmonics = static_cast<int>(std::ceil(4 * lambda[n_terms - 1] / q)) + 1;

  Eigen::MatrixXd overlaps(n_harmonics, n_terms);
  Eigen::VectorXd inner(n_harmonics);
  Eigen::VectorXd outer(n_harmonics);
  for (int k = 0; k < n_harmonics; ++k) {
    const double m = k * q;
    for (int n = 0; n < n_terms; ++n)
      overlaps(k, n) =
          hole / 2 * (sinc((m - lambda[n]) * hole / 2) + sinc((m + lambda[n]) * hole / 2));
    inner[k] = q / pi * m;
    outer[k] = q / pi * (k == 0 ? 1 / (2 * reach) : m / std::tanh(m * reach));
  }
  const Eigen::VectorXd own = hole / 2 * lambda / (lambda * depth).tanh();
  const Eigen::VectorXd across =
      hole * lambda * (-lambda * depth).exp() / (1 - (-2 * lambda * depth).exp());

  // The tangential field is continuous at both ends of the hole.
  Eigen::MatrixXd matrix(2 * n_terms, 2 * n_terms);
  matrix << overlaps.transpose() * inner.asDiagonal() * overlaps,
      Eigen::MatrixXd((-across).asDiagonal()), Eigen::MatrixXd((-across).asDiagonal()),
      overlaps.transpose() * outer.asDiagonal() * overlaps;
  matrix.diagonal() += own.replicate(2, 1);
  Eigen::VectorXd loads = Eigen::VectorXd::Zero(matrix.rows());
  loads.head(n_terms) = 2 * q * overlaps.row(1);
  return q / pi * overlaps * matrix.partialPivLu().solve(loads).tail(n_terms);
}

}  // namespace

ScreenedField solve_subdomains(const Ring& ring, IncidentField incident, double return_radius,
                               int n_terms) {
  const Eigen::VectorXd harmonics =
      outer_harmonics(ring, std::log(return_radius / ring.outer_radius), n_terms);
  return [ring, incident = std::move(incident), return_radius, harmonics](double radius,
                                                                          double angle, double z) {
    const auto returned = [&](double at, double m) {
      return 1 - std::pow(at / return_radius, 2 * m);
    };
    // sin kQθ / sin Qθ by Chebyshev's recurrence, which has no 0/0 where the unscreened field
    // vanishes.
    const double cosine = std::cos(ring.count * angle);
    double chebyshev = 1;
    double before = 0;
    double sum = 0;
    for (int k = 1; k < harmonics.size(); ++k) {
      const double m = k * ring.count;
      sum += k * harmonics[k] * std::pow(ring.outer_radius / radius, m) * returned(radius, m) /
             returned(ring.outer_radius, m) * chebyshev;
      before = std::exchange(chebyshev, 2 * cosine * chebyshev - before);
    }
    return incident(radius, z) * sum /
           (std::pow(ring.inner_radius / radius, ring.count) * returned(radius, ring.count));
  };
}

}  // namespace coldfield::magnetics::screens
