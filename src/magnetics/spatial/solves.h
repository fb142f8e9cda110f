#pragma once

#include <memory>

#include "equations.h"
#include "magnetics/equations/discretization.h"

namespace coldfield::magnetics::spatial {

/// Brings the electric laws to the state's time and field.
void update_conduction(Problem& problem, const Equations& equations, const State& state);

std::unique_ptr<ImplicitStep> make_step(Problem& problem, Equations& equations);

/// See `Discretization::solve_static_field`.
void solve_static_field(Problem& problem, Equations& equations, State& state);

}  // namespace coldfield::magnetics::spatial
