#pragma once

#include <vector>

#include "optimization/evaluation.h"

namespace coldfield::optimization {

/// How to choose among designs of which none beats another.
enum class Selection {
  nsga2,  ///< By Pareto rank, then by crowding distance.
  ibea,   ///< By the additive epsilon indicator.
};

using Candidates = std::vector<const Evaluation*>;

/// The indices of the `count` best, ascending.
std::vector<std::size_t> survivors(const Candidates& candidates, std::size_t count,
                                   Selection selection = Selection::nsga2);

/// The designs that no other beats. Of equals, it keeps the one with the lowest number.
class Front {
 public:
  /// Keeps a pointer to the evaluation, unless it has failed.
  void add(const Evaluation& evaluation);

  /// All are feasible, or there is only the least infeasible.
  const Candidates& members() const { return members_; }

 private:
  Candidates members_;
};

/// The volume that the points dominate, up to the reference point. Past three objectives, it is
/// estimated from samples.
double hypervolume(std::vector<std::vector<double>> points, const std::vector<double>& reference);

}  // namespace coldfield::optimization
