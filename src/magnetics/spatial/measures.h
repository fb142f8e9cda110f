#pragma once

#include "solution_field.h"

namespace coldfield::magnetics::spatial {

/// Those that differ from 2D. The field must outlive them.
MeasureMakers spatial_measures(const SolutionField& field);

}  // namespace coldfield::magnetics::spatial
