#pragma once

#include "magnetics/linear/sparse.h"
#include "state.h"
#include "unknowns.h"
#include "windings.h"

namespace coldfield::magnetics {

/// The parts of the field equations that never change:
///
///     stiffness x + dropsᵀ I + (nonlinear iron) = loads s
///
/// x holds the nodes' unknowns and then the time integral of each turn's voltage. s holds the
/// sources, and I the solved sites' currents. A site's drop is the time integral of E along it.
struct Assembly {
  Assembly(const Model& model, const Boundaries& boundaries, const Unknowns& unknowns,
           const Sites& sites, const Windings& windings);

  int n_unknowns;
  int n_sources;
  Triplets stiffness;  ///< The upper triangle.
  Triplets loads;
  Triplets drops;  ///< Site, unknown.

  Triplets exterior;  ///< The share of the stiffness that lies beyond the mesh; both triangles.
  Triplets circuit_loads;  ///< Node, circuit: ∫ J v for one ampere of prescribed current.
  Vector nodal_stiffness;  ///< The diagonal, by node.
};

}  // namespace coldfield::magnetics
