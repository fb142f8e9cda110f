#include "probe.h"

#include <cmath>
#include <map>

#include "coldfield/fem/point_locator.h"
#include "coldfield/fem/vectors.h"
#include "coldfield/input/collective.h"

namespace coldfield::coupling {
namespace {

double size_of_cell(const mesh::Mesh& mesh, int cell) {
  const std::vector<int>& nodes = mesh.cells()[cell].nodes;
  double size = 0;
  for (const int node : nodes) {
    size = std::max(size, fem::norm(fem::difference(mesh.nodes[node], mesh.nodes[nodes[0]])));
  }
  return size;
}

}  // namespace

Probe::Probe(const fem::Body& body, const std::vector<mesh::Point>& points,
             const std::vector<const mesh::Group*>& regions)
    : body_(body), is_inside_(points.size()) {
  struct Bid {  // The layout of MPI_DOUBLE_INT.
    double distance;
    int rank;
  };
  const mesh::Mesh& mesh = body.mesh();
  const int rank = rank_in(body.communicator());
  std::map<const mesh::Group*, fem::PointLocator> locators;
  std::vector<fem::CellPoint> found;
  std::vector<Bid> bids;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const mesh::Group* region = regions.empty() ? nullptr : regions[i];
    if (locators.count(region) == 0) {
      locators.try_emplace(region, mesh,
                           region != nullptr ? std::optional(region->elements) : std::nullopt);
    }
    found.push_back(
        locators.at(region).nearest(points[i]).value_or(fem::CellPoint{-1, {}, HUGE_VAL}));
    bids.push_back({found.back().distance, rank});
  }
  MPI_Allreduce(MPI_IN_PLACE, bids.data(), static_cast<int>(bids.size()), MPI_DOUBLE_INT,
                MPI_MINLOC, body.communicator());

  fem::CellValues cell(mesh, body.geometry(), fem::CellValues::At::nodes);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const fem::CellPoint& place = found[i];
    if (bids[i].rank != rank || place.cell < 0) continue;
    is_inside_[i] =
        place.distance == 0 || place.distance < 0.02 * size_of_cell(mesh, place.cell) ? 1 : 0;
    places_.push_back({i, place.cell, place.reference, terms_.size()});
    cell.reinit(mesh.dimension, place.cell, place.reference);
    for (int k = 0; k < cell.n_nodes(); ++k) {
      if (std::abs(cell.value(k, 0)) > 1e-14)
        terms_.emplace_back(cell.nodes()[k], cell.value(k, 0));
    }
  }
  over_ranks(body.communicator(), MPI_MAX, is_inside_.data(), is_inside_.size());
}

std::vector<double> Probe::interpolate(const std::vector<double>& nodal) const {
  std::vector<double> values(is_inside_.size());
  std::size_t end = terms_.size();
  for (auto place = places_.rbegin(); place != places_.rend(); ++place) {
    double sum = 0;
    for (std::size_t k = place->first_term; k < end; ++k)
      sum += terms_[k].second * nodal[terms_[k].first];
    values[place->point] = sum;
    end = place->first_term;
  }
  over_ranks(body_.communicator(), MPI_SUM, values.data(), values.size());
  return values;
}

std::vector<double> Probe::evaluate(const fem::BodyField& field,
                                    const input::Expression& expression) const {
  std::vector<double> values(is_inside_.size());
  collectively(body_.communicator(), [&] {
    fem::CellValues cell(body_.mesh(), body_.geometry(), fem::CellValues::At::nodes);
    input::FieldValues sampled;
    for (const Place& place : places_) {
      cell.reinit(body_.mesh().dimension, place.cell, place.reference);
      sampled.set_position(cell.point(0));
      field.sample(cell, 0, expression.variables(), sampled);
      values[place.point] = expression(sampled);
    }
  });
  over_ranks(body_.communicator(), MPI_SUM, values.data(), values.size());
  return values;
}

}  // namespace coldfield::coupling
