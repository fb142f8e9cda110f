// The exterior is the boundary scaled by e^s about a centre, for s from 0 on. All its layers have
// the same stiffness, so a thin one is doubled until it reaches far away (Silvester's ballooning).

#include "open_boundary.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <map>

#include "topology.h"

namespace coldfield::magnetics {
namespace {

using Matrix = Eigen::MatrixXd;

// The outline where the open boundary is, and where it goes on from each of its ends.
struct Border {
  std::vector<OutlineEdge> open;
  std::vector<OutlineEdge> adjoining;
};

Border border_of(const Model& model, const Boundaries& boundaries) {
  std::vector<std::array<int, 2>> open_ends;
  std::map<int, int> open_edges_at;
  for (const int facet : boundaries.open_facets) {
    const std::vector<int>& nodes = model.mesh.facets()[facet].nodes;
    open_ends.push_back({std::min(nodes[0], nodes[1]), std::max(nodes[0], nodes[1])});
    for (const int end : open_ends.back()) ++open_edges_at[end];
  }
  std::sort(open_ends.begin(), open_ends.end());
  Border border;
  for (const OutlineEdge& edge : outline_of(model.mesh)) {
    if (std::binary_search(open_ends.begin(), open_ends.end(), edge.ends)) {
      border.open.push_back(edge);
    } else if (open_edges_at.count(edge.ends[0]) + open_edges_at.count(edge.ends[1]) > 0) {
      border.adjoining.push_back(edge);
    }
  }
  if (border.open.size() < open_ends.size()) {
    boundaries.open_section->fail("an open boundary must lie on the outside of the mesh");
  }
  return border;
}

// Whether rays from the centre leave the mesh through every open edge, and run along its
// neighbours.
bool sees_all(const Model& model, const Border& border, Vector2 centre) {
  const auto side_of = [&](const OutlineEdge& edge, Vector2 point) {
    const Vector2 from = model.position(edge.ends[0]);
    const Vector2 to = model.position(edge.ends[1]);
    return cross(unit(to - from), point - from) / std::max(norm(point - from), norm(point - to));
  };
  const auto faces_centre = [&](const OutlineEdge& edge) {
    const std::vector<int>& nodes = model.mesh.cells()[edge.cell].nodes;
    Vector2 inside;
    for (const int node : nodes)
      inside += (1.0 / static_cast<double>(nodes.size())) * model.position(node);
    return std::copysign(1.0, side_of(edge, inside)) * side_of(edge, centre) > 1e-3;
  };
  const auto is_radial = [&](const OutlineEdge& edge) {
    return std::abs(side_of(edge, centre)) < 1e-6;
  };
  return std::all_of(border.open.begin(), border.open.end(), faces_centre) &&
         std::all_of(border.adjoining.begin(), border.adjoining.end(), is_radial);
}

Vector2 find_centre(const Model& model, const Boundaries& boundaries) {
  const Border border = border_of(model, boundaries);
  const auto [low, high] = model.mesh.bounding_box();
  std::vector<double> xs{(low[0] + high[0]) / 2, low[0], high[0], 0};
  if (model.settings.geometry == fem::Geometry::axisymmetric) xs = {0};
  for (const double x : xs) {
    for (const double y : {(low[1] + high[1]) / 2, low[1], high[1], 0.0}) {
      if (sees_all(model, border, {x, y})) return {x, y};
    }
  }
  boundaries.open_section->fail(
      "an open boundary must surround the mesh, or end on the axis or on planes of symmetry that "
      "meet in one point; otherwise use 'flux parallel', far away");
}

// Along s, the energy is the integral of u'ᵀ along u' + 2 u'ᵀ mixed u + uᵀ across u.
struct Coefficients {
  explicit Coefficients(Eigen::Index size)
      : along(Matrix::Zero(size, size)), mixed(along), across(along) {}
  Matrix along;
  Matrix mixed;
  Matrix across;
};

// `growth` is 1 where the swept length grows with e^s, and else 0.
Matrix balloon(const Coefficients& c, double growth) {
  constexpr double reach = 12;
  constexpr int doublings = 12;
  double depth = std::ldexp(reach, -doublings);
  const double weight = std::exp(growth * depth / 2);
  const Matrix symmetric = (c.mixed + c.mixed.transpose()) / 2;
  Matrix inner = weight * (c.along / depth - symmetric + c.across * depth / 3);
  Matrix outer = weight * (c.along / depth + symmetric + c.across * depth / 3);
  Matrix between = weight * (symmetric - c.mixed - c.along / depth + c.across * depth / 6);
  for (int i = 0; i < doublings; ++i, depth *= 2) {
    const double scale = std::exp(growth * depth);
    const Eigen::LLT<Matrix> middle(outer + scale * inner);
    const Matrix to_inner = middle.matrixL().solve(between.transpose());
    const Matrix to_outer = middle.matrixL().solve(scale * between);
    inner -= to_inner.transpose() * to_inner;
    outer = scale * outer - to_outer.transpose() * to_outer;
    between = -to_inner.transpose() * to_outer;
    // The far side's pull dies away exponentially, and subnormal numbers are slow.
    between = (between.array().abs() < 1e-100).select(0, between);
  }
  return inner;
}

// A net planar current has no finite energy in open space. It is made to return along the boundary,
// spread as the exterior would draw it, which leaves the field inside as it is.
void return_net_current(Matrix& stiffness, const Coefficients& c) {
  const bool level_is_free = c.across.rowwise().sum().norm() < 1e-9 * c.across.norm();
  if (!level_is_free) return;
  const Eigen::VectorXd spread = stiffness.rowwise().sum();
  constexpr double penalty = 1e6;
  stiffness += (penalty / spread.sum()) * spread * spread.transpose();
}

}  // namespace

Exterior exterior_of(const Model& model, const Boundaries& boundaries, const Unknowns& unknowns) {
  Exterior exterior;
  if (boundaries.open_facets.empty()) return exterior;
  const fem::Geometry geometry = model.settings.geometry;
  const Vector2 centre = find_centre(model, boundaries);

  std::map<int, int> local;
  for (const int facet : boundaries.open_facets) {
    for (const int node : model.mesh.facets()[facet].nodes) {
      if (unknowns[node].unknown >= 0) local.emplace(unknowns[node].unknown, local.size());
    }
  }

  struct Function {
    int local;
    Vector2 curl_of_slope;  // The flux density for each unit of du/ds,
    Vector2 curl_of_value;  // and of u, at s = 0.
  };
  Coefficients c(static_cast<Eigen::Index>(local.size()));
  fem::CellValues line(model.mesh, geometry, fem::CellValues::At::gauss_points);
  for (const int facet : boundaries.open_facets) {
    line.reinit(1, facet);
    for (int q = 0; q < line.n_points(); ++q) {
      const Vector2 ray = in_plane(line.point(q)) - centre;
      const Vector2 along = tangent(line, q);
      const Vector2 normal = std::copysign(1.0, cross(ray, along)) * turned_clockwise(along);
      const double height = dot(ray, normal);
      std::vector<Function> functions;
      for (int i = 0; i < line.n_nodes(); ++i) {
        const Unknowns::Node& node = unknowns[line.nodes()[i]];
        if (node.unknown < 0) continue;
        const double value = node.factor * line.value(i, q);
        const Vector2 gradient = node.factor * in_plane(line.gradient(i, q));
        const Vector2 outward = value * cross_current_direction(geometry, normal);
        functions.push_back({local[node.unknown], (1 / height) * outward,
                             curl(geometry, value, gradient - dot(ray, gradient) / height * normal,
                                  line.point(q)[0])});
        // The boundary term of the weak form, ∮ H · (n × v), with the applied field's H.
        exterior.applied_loads.push_back({node.unknown, 0, outward.x * line.weight(q) / mu0});
        exterior.applied_loads.push_back({node.unknown, 1, outward.y * line.weight(q) / mu0});
      }
      const double weight = height * line.weight(q) / mu0;
      for (const Function& u : functions) {
        for (const Function& v : functions) {
          c.along(u.local, v.local) += weight * dot(u.curl_of_slope, v.curl_of_slope);
          c.mixed(u.local, v.local) += weight * dot(u.curl_of_slope, v.curl_of_value);
          c.across(u.local, v.local) += weight * dot(u.curl_of_value, v.curl_of_value);
        }
      }
    }
  }

  Matrix stiffness = balloon(c, geometry == fem::Geometry::planar ? 0 : 1);
  if (geometry == fem::Geometry::planar) return_net_current(stiffness, c);
  for (const auto& [row, i] : local) {
    for (const auto& [column, j] : local)
      exterior.stiffness.push_back({row, column, stiffness(i, j)});
  }
  return exterior;
}

}  // namespace coldfield::magnetics
