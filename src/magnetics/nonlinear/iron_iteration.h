#pragma once

#include "magnetics/equations/problem.h"

namespace coldfield::magnetics {

/// Newton's method for the iron, with a line search: the point that the iron is linearized about.
class IronIteration {
 public:
  IronIteration(const Problem& problem, const State& guess);

  const Vector& potential() const { return potential_; }

  /// Moves towards a solution of the linearized equations. Gives how far, relative to B, that
  /// solution is from the B-H curves.
  double follow(const State& solved);

 private:
  const Problem& problem_;
  Vector unknowns_;
  Vector potential_;
};

}  // namespace coldfield::magnetics
