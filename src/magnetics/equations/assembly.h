#pragma once

#include "layout.h"
#include "state.h"

namespace coldfield::magnetics {

/// The parts of the field equations that never change:
///
///     stiffness x + dropsᵀ I + (nonlinear iron) = loads s
///
/// x holds the nodes' unknowns and then the time integral of each turn's voltage. s holds the
/// sources, and I the solved sites' currents. A site's drop is the time integral of E along it.
/// On several ranks, each has a part of every term.
struct Assembly {
  explicit Assembly(const Layout& layout);

  int n_unknowns;
  int n_sources;
  Triplets stiffness;  ///< The upper triangle.
  Triplets loads;
  Triplets drops;  ///< Site, unknown.

  Triplets circuit_loads;  ///< Node, circuit: ∫ J v for one ampere of prescribed current.
  Vector site_stiffness;   ///< The diagonal, at each solved site.
};

}  // namespace coldfield::magnetics
