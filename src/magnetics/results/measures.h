#pragma once

#include "solution_field.h"

namespace coldfield::magnetics {

/// Those that differ from 3D. The field must outlive them.
MeasureMakers plane_measures(const SolutionField& field);

}  // namespace coldfield::magnetics
