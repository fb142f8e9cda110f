#pragma once

#include "magnetics/linear/sparse.h"
#include "magnetics/model/boundaries.h"
#include "unknowns.h"

namespace coldfield::magnetics {

/// The unbounded air beyond the `open` boundary, as it acts on the unknowns there.
struct Exterior {
  Triplets stiffness;
  Triplets applied_loads;  ///< Column 0 is for one tesla along x, column 1 along y.
};

Exterior exterior_of(const Model& model, const Boundaries& boundaries, const Unknowns& unknowns);

}  // namespace coldfield::magnetics
