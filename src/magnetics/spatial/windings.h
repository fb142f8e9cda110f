#pragma once

#include <vector>

#include "terminals.h"

namespace coldfield::magnetics::spatial {

/// Refuses what has no meaning in 3D, or lacks what it needs there.
void check_entries(const Region& region);

/// How the circuits' currents pass through the regions.
struct Windings {
  /// Of a model with no current in its mesh.
  Windings() = default;
  Windings(const Domain& domain, const Edges& edges, const HeldEdges& held, const Sites& sites);

  /// A solid conductor between its terminals. The time integral of its voltage is an unknown.
  struct Turn {
    int region;
    VoltageStep step;
  };

  std::vector<Turn> turns;
  std::vector<Circuit> circuits;

  /// For each site, J for one ampere in its region's circuit, if that were direct current. The edge
  /// functions find it exactly free of divergence.
  std::vector<Point> direct_density;
};

}  // namespace coldfield::magnetics::spatial
