#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optimization/problem.h"
#include "optimization/ranking.h"

namespace coldfield::optimization {

/// Picks one design from a Pareto set, by the steps of the `Choice` section and then by the knee.
class Choice {
 public:
  /// Keeps a reference to the problem.
  explicit Choice(const Problem& problem);

  /// A step that would leave nothing is skipped, with a warning.
  const Evaluation& from(Candidates front, std::vector<std::string>& warnings) const;

 private:
  /// Keeps the designs for which a comparison holds, or a share with the least `sign * quantity`.
  struct Step {
    input::Entry quantity;
    std::optional<input::Comparison> comparison{};
    double sign = 1;
    double share = 0;
  };

  Step read(const input::Entry& entry) const;
  Candidates apply(const Step& step, const Candidates& designs) const;

  const Problem& problem_;
  std::vector<Step> steps_;
};

}  // namespace coldfield::optimization
