#pragma once

#include "magnetics/results/call.h"
#include "magnetics/results/solution_field.h"

namespace coldfield::magnetics {

/// Of the radial flux density on a circle about the origin. A sector stands for the whole, whether
/// its sides are periodic or planes of symmetry.
fem::Measure radial_field(const Call& call, const SolutionField& field);
fem::Measure harmonic(const Call& call, const SolutionField& field);

}  // namespace coldfield::magnetics
