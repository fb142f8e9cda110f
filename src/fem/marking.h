#pragma once

#include <vector>

#include "coldfield/input/collective.h"

namespace coldfield::fem {

/// Marks the cells that hold most of the squared error of all ranks.
inline std::vector<bool> mark_largest(const std::vector<double>& errors, MPI_Comm communicator) {
  const auto sum_from = [&](double threshold) {
    double sum = 0;
    for (const double error : errors) sum += error >= threshold ? error : 0;
    return over_ranks(communicator, MPI_SUM, sum);
  };
  const double total = sum_from(0);
  double threshold = total;
  while (sum_from(threshold) < 0.7 * total) threshold *= 0.7;
  std::vector<bool> marked(errors.size());
  for (std::size_t cell = 0; cell < errors.size(); ++cell) marked[cell] = errors[cell] > threshold;
  return marked;
}

}  // namespace coldfield::fem
