#pragma once

#include <vector>

#include "magnetics/linear/sparse.h"
#include "sites.h"
#include "unknowns.h"

namespace coldfield::magnetics {

/// How the sites hang together, and which circuits' currents pass through them.
struct Windings {
  Windings(const Model& model, const Unknowns& unknowns, const Sites& sites);

  struct Share {
    int site;
    double weight;
  };
  struct Feed {
    int circuit;
    double turns;
  };

  /// Solved sites under one voltage, which is an unknown; their currents add up to what is fed.
  struct Turn {
    std::vector<Share> sites;
    std::vector<Feed> feeds;
  };

  std::vector<Turn> turns;

  /// The model's, then those that circulate between strands that are coupled at their ends, and
  /// then the `Coil` sections.
  std::vector<Circuit> circuits;

  /// For each site, J for one ampere in its region's circuit, if that were direct current.
  Vector direct_density;

  /// Node and circuit, with the turns there: of a diamagnet, or in place of a coil with no mesh.
  Triplets node_feeds;
};

}  // namespace coldfield::magnetics
