#pragma once

#include <memory>

#include "magnetics/equations/discretization.h"
#include "magnetics/equations/problem.h"
#include "nonlinear_method.h"
#include "site_laws.h"

namespace coldfield::magnetics {

class StepSolver : public ImplicitStep {
 public:
  explicit StepSolver(Problem& problem);

  bool solve(const Derivative& derivative, const Vector& drives, State& state) override;

 private:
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

/// One of many positions of the rotor, beyond that of the state's time.
struct RotorStep {
  double turn;
  double tolerance;
};

/// The field of the state's sources and of the currents that its solved sites have, with none
/// induced.
void solve_static_field(Problem& problem, State& state, std::optional<RotorStep> step = {});

}  // namespace coldfield::magnetics
