#include "anderson.h"

#include <cmath>

#include "coldfield/input/collective.h"
#include "dense.h"

namespace coldfield::fem {

std::vector<double> Anderson::next(const std::vector<double>& iterate,
                                   std::vector<double> correction) {
  constexpr std::size_t depth = 5;
  std::vector<double> blend = iterate;
  for (std::size_t i = 0; i < blend.size(); ++i) blend[i] += correction[i];
  if (past_.size() > depth) past_.pop_front();
  past_.push_back({blend, std::move(correction)});
  if (past_.size() == 1) return blend;
  const std::vector<double> shares = weights();
  for (std::size_t k = 0; k < shares.size(); ++k) {
    for (std::size_t i = 0; i < blend.size(); ++i) {
      blend[i] -= shares[k] * (past_[k + 1].corrected[i] - past_[k].corrected[i]);
    }
  }
  return blend;
}

// The least-squares fit of the last correction by the differences of the corrections.
std::vector<double> Anderson::weights() const {
  const std::size_t n = past_.size() - 1;
  std::vector<double> sums(n * (n + 1));  // The normal equations, and then their right side.
  std::vector<double> steps(n);
  for (int i = 0; i < space_.n_owned_nodes(); ++i) {
    for (std::size_t k = 0; k < n; ++k)
      steps[k] = past_[k + 1].correction[i] - past_[k].correction[i];
    for (std::size_t k = 0; k < n; ++k) {
      for (std::size_t l = 0; l < n; ++l) sums[k * n + l] += steps[k] * steps[l];
      sums[n * n + k] += steps[k] * past_[n].correction[i];
    }
  }
  over_ranks(space_.communicator(), MPI_SUM, sums.data(), sums.size());

  std::vector<double> scales(n);
  for (std::size_t k = 0; k < n; ++k) {
    scales[k] = sums[k * (n + 1)] > 0 ? 1 / std::sqrt(sums[k * (n + 1)]) : 0;
  }
  for (std::size_t k = 0; k < n * n; ++k) sums[k] *= scales[k / n] * scales[k % n];
  const std::vector<double> strengths = diagonalize(static_cast<int>(n), sums.data());
  std::vector<double> shares(n);
  for (std::size_t mode = 0; mode < n; ++mode) {
    double along = 0;
    for (std::size_t k = 0; k < n; ++k) along += sums[mode * n + k] * scales[k] * sums[n * n + k];
    along /= std::abs(strengths[mode]) + 1e-8;
    for (std::size_t k = 0; k < n; ++k) shares[k] += along * sums[mode * n + k] * scales[k];
  }
  return shares;
}

}  // namespace coldfield::fem
