#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "optimization/search.h"
#include "optimization/searches/surrogate.h"

namespace coldfield::optimization {

/// Surrogates of a problem, fitted to its evaluations. Each is missing while it has too few.
class SurrogateSet {
 public:
  /// Fits the constraints, and whether a design can be solved at all.
  SurrogateSet(const Problem& problem, std::string kind, Candidates evaluations);

  /// Fits a quantity to the designs that were solved to the end.
  std::optional<Surrogate> fit(const std::string& name,
                               const std::function<double(const Evaluation&)>& quantity);

  /// As predicted; zero where the design should be feasible.
  double violation(const Design& design) const;

  double log_chance_of_feasibility(const Design& design) const;

  const NamedValues& errors() const { return errors_; }

 private:
  struct Limit {
    Surrogate excess;
    bool is_equality;
  };

  /// Leaves out the evaluations whose quantity is NaN.
  std::optional<Surrogate> fit_known(const std::string& name,
                                     const std::function<double(const Evaluation&)>& quantity);

  const Problem& problem_;
  std::string kind_;
  Candidates evaluations_;
  std::vector<Limit> limits_;
  NamedValues errors_;
};

/// The logarithm of the standard normal distribution function, also far into its tail.
double log_normal_distribution(double z);

}  // namespace coldfield::optimization
