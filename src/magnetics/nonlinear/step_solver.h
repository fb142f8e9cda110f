#pragma once

#include <memory>

#include "magnetics/equations/problem.h"
#include "nonlinear_method.h"

namespace coldfield::magnetics {

/// Solves the nonlinear equations of one time step.
class StepSolver {
 public:
  explicit StepSolver(Problem& problem);

  /// `state` comes with the new time and a guess. `drives` are as `Problem::drives` gives them.
  /// If this returns false, the state is no solution.
  bool solve(const Derivative& derivative, const Vector& drives, State& state);

 private:
  std::vector<FieldEquations::DrivenCircuit> driven_circuits(const Derivative& derivative,
                                                             const Vector& drives) const;
  bool solve_linearized(const Derivative& derivative, const Vector& drives,
                        const Vector& iron_potential, State& state);
  void finish(const Derivative& derivative, State& state) const;

  Problem& problem_;
  SiteLaws laws_;
  std::unique_ptr<NonlinearMethod> method_;
  Linearization linear_;
  Vector conductances_;
  Vector offsets_;
  OperatingPoints solved_;
  OperatingPoints on_law_;
};

/// The field of the state's sources and of the currents that its solved sites have, with none
/// induced.
void solve_static_field(Problem& problem, State& state);

}  // namespace coldfield::magnetics
