#include "duct_walls.h"

#include <algorithm>
#include <cmath>

#include "coldfield/input/collective.h"

namespace coldfield::heat {

DuctWalls::DuctWalls(const input::Section& heat, const fem::Body& body, cooling::Network* network)
    : body_(body), network_(network) {
  for (const input::Section& boundary : heat.subsections("Boundary")) {
    if (boundary.has("Duct")) {
      add_wall(boundary);
    } else if (boundary.has("Copies")) {
      boundary["Copies"].fail("this is for the wall of a Duct");
    }
  }
  if (network_ == nullptr) return;
  for (const cooling::Network::Heater& heater : network_->heaters()) {
    if (heater.sensor) body.group(*heater.sensor, {body.mesh().dimension - 1});
  }
  assign_stations();
}

void DuctWalls::add_wall(const input::Section& boundary) {
  if (network_ == nullptr) boundary["Duct"].fail("the file has no Cooling");
  if (boundary.has("Heat transfer coefficient"))
    boundary["Heat transfer coefficient"].fail("the Duct gives this");
  if (body_.geometry() == fem::Geometry::axisymmetric && network_->axis() == 2)
    boundary["Duct"].fail("about an axis, Cooling needs a Direction along x or y");
  const int duct = network_->duct_named(boundary["Duct"]);
  const bool crosses_plane = network_->axis() == body_.mesh().dimension;
  copies_.push_back(boundary["Copies"].number(input::Range::positive) *
                    (crosses_plane ? network_->duct(duct).length : 1));
  const auto elements = body_.boundary_elements(boundary, true);
  collectively(body_.communicator(), [&] {
    fem::CellValues values(body_.mesh(), body_.geometry(), fem::CellValues::At::gauss_points);
    for (const auto& [dimension, index] : elements) {
      values.reinit(dimension, index);
      facets_.push_back({values, static_cast<int>(walls_.size()), {}});
    }
  });
  walls_.push_back({duct, std::vector<cooling::Wall::Station>(network_->n_stations())});
}

// The stations of a duct span all of its walls.
void DuctWalls::assign_stations() {
  const int axis = network_->axis();
  const double sign = network_->runs_backwards() ? -1 : 1;
  const int count = network_->n_stations();
  std::size_t n_ducts = 0;
  for (const cooling::Wall& wall : walls_) n_ducts = std::max<std::size_t>(n_ducts, wall.duct + 1);
  std::vector<double> starts(n_ducts, HUGE_VAL);
  std::vector<double> ends(n_ducts, -HUGE_VAL);
  for (const Facet& facet : facets_) {
    const int duct = walls_[facet.wall].duct;
    for (const int node : facet.values.nodes()) {
      starts[duct] = std::min(starts[duct], sign * body_.mesh().nodes[node][axis]);
      ends[duct] = std::max(ends[duct], sign * body_.mesh().nodes[node][axis]);
    }
  }
  over_ranks(body_.communicator(), MPI_MIN, starts.data(), n_ducts);
  over_ranks(body_.communicator(), MPI_MAX, ends.data(), n_ducts);
  for (Facet& facet : facets_) {
    const int duct = walls_[facet.wall].duct;
    const double span = ends[duct] - starts[duct];
    for (int q = 0; q < facet.values.n_points(); ++q) {
      const double share =
          span > 0 ? (sign * facet.values.point(q)[axis] - starts[duct]) / span : 0.5;
      // Points on the border of two stations must not be split by rounding.
      facet.stations.push_back(std::clamp(static_cast<int>(share * count + 1e-6), 0, count - 1));
    }
  }
}

std::vector<double> DuctWalls::sense(const std::vector<double>& T) const {
  std::vector<double> sensed;
  fem::CellValues facet(body_.mesh(), body_.geometry(), fem::CellValues::At::gauss_points);
  for (const cooling::Network::Heater& heater : network_->heaters()) {
    sensed.push_back(0);
    if (!heater.sensor) continue;
    std::array<double, 2> sums{};
    for (const int index : body_.mesh().boundary(*heater.sensor).elements) {
      facet.reinit(body_.mesh().dimension - 1, index);
      for (int q = 0; q < facet.n_points(); ++q) {
        sums[0] += facet.interpolate(T.data(), q) * facet.weight(q);
        sums[1] += facet.weight(q);
      }
    }
    over_ranks(body_.communicator(), MPI_SUM, sums.data(), sums.size());
    sensed.back() = sums[0] / sums[1];
  }
  return sensed;
}

void DuctWalls::follow(const std::vector<double>& T, double time) {
  if (network_ == nullptr) return;
  const std::size_t count = network_->n_stations();
  std::vector<double> sums(2 * count * walls_.size());  // The area, and ∫ T.
  for (const Facet& facet : facets_) {
    for (int q = 0; q < facet.values.n_points(); ++q) {
      double* sum = &sums[2 * (count * facet.wall + facet.stations[q])];
      sum[0] += facet.values.weight(q);
      sum[1] += facet.values.weight(q) * facet.values.interpolate(T.data(), q);
    }
  }
  over_ranks(body_.communicator(), MPI_SUM, sums.data(), sums.size());
  const double* sum = sums.data();
  for (std::size_t wall = 0; wall < walls_.size(); ++wall) {
    for (cooling::Wall::Station& station : walls_[wall].stations) {
      station.area = copies_[wall] * sum[0];
      station.temperature = sum[0] > 0 ? sum[1] / sum[0] : 0;
      sum += 2;
    }
  }
  network_->solve(time, sense(T), walls_);
}

double DuctWalls::flow(const Facet& facet, int q, const std::vector<double>& T) const {
  const cooling::Wall::Station& stream = station(facet, q);
  return stream.coefficient * facet.values.weight(q) *
         (facet.values.interpolate(T.data(), q) - stream.coolant_temperature);
}

}  // namespace coldfield::heat
