#pragma once

#include <deque>
#include <vector>

#include "space.h"

namespace coldfield::fem {

/// Speeds up a fixed-point iteration on a scalar: the next iterate is the blend of the latest ones
/// whose corrections best cancel.
class Anderson {
 public:
  explicit Anderson(const Space& space) : space_(space) {}

  void restart() { past_.clear(); }
  std::vector<double> next(const std::vector<double>& iterate, std::vector<double> correction);

 private:
  struct Iteration {
    std::vector<double> corrected;
    std::vector<double> correction;
  };

  std::vector<double> weights() const;

  const Space& space_;
  std::deque<Iteration> past_;
};

}  // namespace coldfield::fem
