#include "surfaces.h"

#include <algorithm>
#include <cmath>

#include "coldfield/fem/vectors.h"
#include "coldfield/input/collective.h"

namespace coldfield::elasticity {
namespace {

using fem::CellValues;
using input::Var;

const input::VarSet place{Var::x, Var::y, Var::z};
const input::VarSet place_and_time{Var::x, Var::y, Var::z, Var::t};

bool has_springs(const input::Section& section) {
  return section.has("Stiffness") || section.has("Normal stiffness");
}

void hold_axis(const fem::Body& body, std::vector<fem::Hold>& holds) {
  const double least = 1e-9 * body.space().facts().bounding_box[1][0];
  for (std::size_t node = 0; node < body.mesh().nodes.size(); ++node) {
    if (body.mesh().nodes[node][0] > least) continue;
    holds.push_back({static_cast<int>(node), {1, 0, 0}, nullptr, -1, -1});
  }
}

}  // namespace

Surfaces::Surfaces(const input::Section& elasticity, fem::Body& body)
    : body_(body), dimension_(body.mesh().dimension) {
  for (const input::Section& spring : elasticity.subsections("Spring")) {
    if (!has_springs(spring)) spring.fail("set its Stiffness or its Normal stiffness");
    add_springs(spring, fem::pair_surfaces(body, spring));
  }
  std::vector<fem::Hold> holds;
  for (const input::Section& boundary : elasticity.subsections("Boundary")) {
    add_holds(boundary, holds);
    if (boundary.has("Pressure") || boundary.has("Traction") || boundary.has("Force")) {
      add_load(boundary);
    }
    if (has_springs(boundary)) add_springs(boundary, bed_points(boundary));
  }
  if (body.geometry() == fem::Geometry::axisymmetric) hold_axis(body, holds);
  supports_.emplace(body.space(), dimension_, std::move(holds));
}

void Surfaces::add_holds(const input::Section& boundary, std::vector<fem::Hold>& holds) {
  const std::string type = boundary.choice("Type");
  std::vector<std::pair<mesh::Point, const input::Expression*>> demands;
  for (int axis = 0; axis < 3; ++axis) {
    mesh::Point direction{};
    direction[axis] = 1;
    if (const auto entry = boundary.find(std::string("Displacement ") + "xyz"[axis])) {
      if (axis == dimension_) entry->fail("a 2D body moves only in x and y");
      demands.emplace_back(direction,
                           &displacements_.emplace_back(entry->expression(place_and_time)));
    } else if (type == "fixed" && axis < dimension_) {
      demands.emplace_back(direction, nullptr);
    }
  }
  CellValues element(body_.mesh(), body_.geometry(), CellValues::At::nodes);
  for (const auto& [dimension, index] : body_.boundary_elements(boundary, type == "sliding")) {
    element.reinit(dimension, index);
    for (int i = 0; i < element.n_nodes(); ++i) {
      const int node = element.nodes()[i];
      if (type == "sliding") holds.push_back({node, element.normal(i), nullptr, dimension, index});
      for (const auto& [direction, value] : demands) {
        holds.push_back({node, direction, value, dimension, index});
      }
    }
  }
}

void Surfaces::add_load(const input::Section& boundary) {
  Load& load = loads_.emplace_back();
  const std::size_t n = dimension_;
  if (boundary.has("Traction")) load.traction = {boundary["Traction"], n, place_and_time};
  if (boundary.has("Force")) load.force = {boundary["Force"], n, {Var::t}};
  if (boundary.has("Pressure")) {
    load.pressure = boundary["Pressure"].expression(place_and_time);
    for (const input::Entry& name : boundary.names()) {
      if (body_.is_interior(name)) name.fail("a pressure needs an outer surface; use a Traction");
    }
  }
  const auto facets = body_.boundary_elements(boundary, true);
  collectively(body_.communicator(), [&] {
    CellValues facet(body_.mesh(), body_.geometry(), CellValues::At::gauss_points);
    for (const auto& [dimension, index] : facets) {
      facet.reinit(dimension, index);
      load.facets.emplace_back(facet, body_.outward_sign(index));
      for (int q = 0; q < facet.n_points(); ++q) load.area += facet.weight(q);
    }
  });
  load.area = over_ranks(body_.communicator(), MPI_SUM, load.area);
  if (load.area == 0) boundary.fail("this boundary has no area to load");
}

std::vector<fem::JointPoint> Surfaces::bed_points(const input::Section& boundary) const {
  std::vector<fem::JointPoint> points;
  CellValues facet(body_.mesh(), body_.geometry(), CellValues::At::gauss_points);
  for (const auto& [dimension, index] : body_.boundary_elements(boundary, true)) {
    facet.reinit(dimension, index);
    for (int q = 0; q < facet.n_points(); ++q) {
      points.push_back({facet.nodes(),
                        {},
                        facet.point(q),
                        facet.normal(q),
                        facet.weight(q),
                        index,
                        facet.nodes().size()});
      for (int i = 0; i < facet.n_nodes(); ++i) points.back().jumps.push_back(facet.value(i, q));
    }
  }
  return points;
}

void Surfaces::add_springs(const input::Section& section,
                           const std::vector<fem::JointPoint>& points) {
  fem::Directional along_axes;
  if (section.has("Stiffness"))
    along_axes = fem::Directional(section["Stiffness"], dimension_, place);
  std::optional<input::Expression> along_normal;
  if (section.has("Normal stiffness")) along_normal = section["Normal stiffness"].expression(place);
  double least = 0;
  collectively(body_.communicator(), [&] {
    input::FieldValues values;
    for (const fem::JointPoint& point : points) {
      values.set_position(point.position);
      const mesh::Point diagonal = along_axes(values);
      const double normal = along_normal ? (*along_normal)(values) : 0;
      Spring& spring = springs_.emplace_back(Spring{point, {}});
      for (int axis = 0; axis < 3; ++axis) {
        spring.stiffness[axis] =
            fem::scaled(point.weight * normal * point.normal[axis], point.normal);
        spring.stiffness[axis][axis] += point.weight * diagonal[axis];
        least = std::min({least, normal, diagonal[axis]});
      }
    }
  });
  if (over_ranks(body_.communicator(), MPI_MIN, least) < 0) has_negative_springs_ = true;
}

std::vector<std::vector<int>> Surfaces::links() const {
  std::vector<std::vector<int>> links;
  for (const Spring& spring : springs_) {
    if (!spring.is_bed()) links.push_back(spring.point.nodes);
  }
  return links;
}

mesh::Point Surfaces::tension(const Spring& spring, const std::vector<double>& u) const {
  mesh::Point force{};
  for (std::size_t i = 0; i < spring.point.nodes.size(); ++i) {
    for (int k = 0; k < dimension_; ++k) {
      const double stretch = spring.point.jumps[i] * u[spring.point.nodes[i] * dimension_ + k];
      fem::add_scaled(force, stretch, spring.stiffness[k]);
    }
  }
  return force;
}

void Surfaces::add_residual(const std::vector<double>& u, double time,
                            std::vector<double>& residual) const {
  const auto add = [&](int node, double factor, const mesh::Point& force) {
    for (int k = 0; k < dimension_; ++k) residual[node * dimension_ + k] += factor * force[k];
  };
  input::FieldValues values;
  values[Var::t] = time;
  for (const Load& load : loads_) {
    for (const auto& [facet, sign] : load.facets) {
      for (int q = 0; q < facet.n_points(); ++q) {
        values.set_position(facet.point(q));
        mesh::Point traction = load.traction(values);
        fem::add_scaled(traction, 1 / load.area, load.force(values));
        if (load.pressure)
          fem::add_scaled(traction, -sign * (*load.pressure)(values), facet.normal(q));
        for (int i = 0; i < facet.n_nodes(); ++i) {
          add(facet.nodes()[i], -facet.value(i, q) * facet.weight(q), traction);
        }
      }
    }
  }
  for (const Spring& spring : springs_) {
    const mesh::Point force = tension(spring, u);
    for (std::size_t i = 0; i < spring.point.nodes.size(); ++i) {
      add(spring.point.nodes[i], spring.point.jumps[i], force);
    }
  }
}

void Surfaces::add_matrix(fem::SystemMatrix& matrix) const {
  const std::size_t n = dimension_;
  std::vector<double> local;
  for (const auto& [point, stiffness] : springs_) {
    const std::size_t size = n * point.nodes.size();
    local.clear();
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) {
        local.push_back(point.jumps[i / n] * point.jumps[j / n] * stiffness[i % n][j % n]);
      }
    }
    matrix.add(point.nodes, local);
  }
}

mesh::Point Surfaces::reaction(const mesh::Group& group, const std::vector<double>& u,
                               const std::vector<double>& residual) const {
  mesh::Point force{};
  for (const Spring& spring : springs_) {
    if (group.dimension == dimension_ - 1 &&
        std::binary_search(group.elements.begin(), group.elements.end(), spring.point.facet)) {
      fem::add_scaled(force, -1, tension(spring, u));
    }
  }
  over_ranks(body_.communicator(), MPI_SUM, force.data(), force.size());
  fem::add_scaled(force, 1, supports_->reaction(group, residual));
  return force;
}

}  // namespace coldfield::elasticity
