#pragma once

#include "solution_field.h"

namespace coldfield::magnetics {

/// The field must outlive the measure.
fem::Measure measure_of(const fem::MeasureCall& call, const SolutionField& field);

}  // namespace coldfield::magnetics
