#include "force.h"

#include <algorithm>

#include "fem/topology.h"

namespace coldfield::magnetics {
namespace {

// The outline holds the weight to zero, but for the axis and the planes of symmetry that cut the
// body.
void mark_outline(const Model& model, const std::vector<bool>& on_body,
                  std::vector<bool>& on_other) {
  const std::vector<fem::OutlineEdge> outline = fem::outline_of(model.mesh);
  std::vector<fem::OutlineEdge> cuts;
  std::copy_if(
      outline.begin(), outline.end(), std::back_inserter(cuts),
      [&](const fem::OutlineEdge& edge) { return on_body[edge.ends[0]] || on_body[edge.ends[1]]; });
  for (const fem::OutlineEdge& edge : outline) {
    for (const int node : {edge.ends[0], edge.middle, edge.ends[1]}) {
      const bool on_cut = std::any_of(cuts.begin(), cuts.end(), [&](const fem::OutlineEdge& cut) {
        const Vector2 start = model.position(cut.ends[0]);
        const Vector2 offset = model.position(node) - start;
        return std::abs(cross(unit(model.position(cut.ends[1]) - start), offset)) <=
               1e-6 * norm(offset);
      });
      if (!on_cut && model.length(node) > 0) on_other[node] = true;
    }
  }
}

Vector weights_around(const Model& model, const Region& body, const input::Entry& name) {
  const std::size_t n_nodes = model.mesh.nodes.size();
  std::vector<bool> on_body(n_nodes);
  std::vector<bool> on_other(n_nodes);
  for (const int node : model.mesh.nodes_of(*body.group)) on_body[node] = true;
  for (const Region& other : model.regions) {
    if (&other == &body || other.is_empty()) continue;
    for (const int node : model.mesh.nodes_of(*other.group)) {
      if (on_body[node]) {
        name.fail("the force on a magnetic body needs air all round it, but '" + body.group->name +
                  "' touches '" + other.group->name + "'");
      }
      on_other[node] = true;
    }
  }
  mark_outline(model, on_body, on_other);

  std::vector<bool> in_air(n_nodes);
  for (int cell = 0; cell < static_cast<int>(model.mesh.cells().size()); ++cell) {
    const Region* region = model.region_of_cell(cell);
    if (region != nullptr && !region->is_empty()) continue;
    for (const int node : model.mesh.cells()[cell].nodes) in_air[node] = true;
  }
  std::array<std::vector<Vector2>, 2> surfaces;
  for (int node = 0; node < static_cast<int>(n_nodes); ++node) {
    if (in_air[node] && (on_body[node] || on_other[node])) {
      surfaces[on_body[node] ? 0 : 1].push_back(model.position(node));
    }
  }

  Vector weights(on_body.begin(), on_body.end());
  for (int node = 0; node < static_cast<int>(n_nodes); ++node) {
    if (!in_air[node] || on_body[node] || on_other[node]) continue;
    std::array<double, 2> distances{1e150, 1e150};
    for (const int side : {0, 1}) {
      for (const Vector2 point : surfaces[side]) {
        distances[side] = std::min(distances[side], norm(point - model.position(node)));
      }
    }
    // Level at the surfaces, so that it gives little weight to the singular field at corners.
    const double share = distances[1] / (distances[0] + distances[1]);
    weights[node] = share * share * (3 - 2 * share);
  }
  return weights;
}

void add(Wrench& wrench, Vector2 force, Vector2 at) {
  wrench.force += force;
  wrench.torque += cross(at, force);
}

}  // namespace

ForceMeter::ForceMeter(const Model& model, int region, const input::Entry& name) : region_(region) {
  const Region& body = model.regions[region];
  if (!body.magnetic.is_vacuum() || body.kind == Region::Kind::diamagnet) {
    weights_ = weights_around(model, body, name);
  }
}

Wrench ForceMeter::operator()(const SolutionField& field) const {
  return weights_.empty() ? lorentz(field) : maxwell(field);
}

// ∫ J × B
Wrench ForceMeter::lorentz(const SolutionField& field) const {
  const Problem& problem = field.problem();
  const Region& region = problem.model.regions[region_];
  Wrench wrench;
  if (!region.carries_current()) return wrench;
  const input::VarSet wanted{input::Var::fx, input::Var::fy};
  input::FieldValues values;
  fem::CellValues element(field.mesh(), field.geometry(), fem::CellValues::At::gauss_points);
  for (const int index : region.group->elements) {
    element.reinit(region.group->dimension, index);
    for (int q = 0; q < element.n_points(); ++q) {
      field.sample(element, q, wanted, values);
      add(wrench,
          element.weight(q) * field.thickness(element.dimension(), index) *
              Vector2{values[input::Var::fx], values[input::Var::fy]},
          in_plane(element.point(q)));
    }
  }
  return wrench;
}

// -∫ (B Bᵀ - B² I/2) grad w / μ0
Wrench ForceMeter::maxwell(const SolutionField& field) const {
  Wrench wrench;
  fem::CellValues cell(field.mesh(), field.geometry(), fem::CellValues::At::gauss_points);
  for (int index = 0; index < static_cast<int>(field.mesh().cells().size()); ++index) {
    const Region* region = field.problem().model.region_of_cell(index);
    if (region != nullptr && !region->is_empty()) continue;
    cell.reinit(2, index);
    for (int q = 0; q < cell.n_points(); ++q) {
      Vector2 slope;
      for (int i = 0; i < cell.n_nodes(); ++i) {
        slope += weights_[cell.nodes()[i]] * in_plane(cell.gradient(i, q));
      }
      const Vector2 b = curl(field.geometry(), cell, field.potential(), q);
      add(wrench, cell.weight(q) / mu0 * (dot(b, b) / 2 * slope - dot(b, slope) * b),
          in_plane(cell.point(q)));
    }
  }
  return wrench;
}

}  // namespace coldfield::magnetics
