#pragma once

#include <vector>

#include "cooling/network.h"
#include "fem/body.h"

namespace coldfield::heat {

/// The boundaries that are walls of cooling ducts. Their flux is h (T - T_coolant), where the
/// network gives h and the coolant's temperature from the temperatures of all walls upstream.
class DuctWalls {
 public:
  /// `network` may be null if no boundary names a duct.
  DuctWalls(const input::Section& heat, const fem::Body& body, cooling::Network* network);

  const cooling::Network* network() const { return network_; }
  bool empty() const { return walls_.empty(); }

  /// Solves the network at these temperatures. Every rank must call it.
  void follow(const std::vector<double>& T, double time);

  struct Facet {
    fem::CellValues values;
    int wall;
    std::vector<int> stations;  ///< Of its Gauss points.
  };

  const std::vector<Facet>& facets() const { return facets_; }
  const cooling::Wall::Station& station(const Facet& facet, int q) const {
    return walls_[facet.wall].stations[facet.stations[q]];
  }

  /// The heat that leaves at a Gauss point, in W.
  double flow(const Facet& facet, int q, const std::vector<double>& T) const;

 private:
  void add_wall(const input::Section& boundary);
  void assign_stations();
  std::vector<double> sense(const std::vector<double>& T) const;

  const fem::Body& body_;
  cooling::Network* network_;
  std::vector<cooling::Wall> walls_;
  std::vector<double> copies_;
  std::vector<Facet> facets_;
};

}  // namespace coldfield::heat
