#include "polar_mesh.h"

#include <algorithm>

#include "coldfield/input/builtins.h"

namespace coldfield::magnetics::closed_form {
namespace {

// The nodes of quadratic cells along one coordinate: at least `least` cells between two cuts.
std::vector<double> subdivide(std::vector<double> cuts, double longest, int least) {
  std::sort(cuts.begin(), cuts.end());
  std::vector<double> nodes{cuts.front()};
  for (const double cut : cuts) {
    const double start = nodes.back();
    if (cut - start < 1e-7 * cuts.back()) continue;
    const int count = 2 * std::max(least, static_cast<int>(std::ceil((cut - start) / longest)));
    for (int i = 1; i <= count; ++i) nodes.push_back(start + (cut - start) * i / count);
  }
  return nodes;
}

}  // namespace

mesh::Mesh make_polar_mesh(const std::vector<BeltWinding>& windings, double radius) {
  mesh::Mesh disc{"the disc about the windings", 2, 2, {{0, 0, 0}}, {}, {}};
  std::vector<double> radii{0, radius};
  std::vector<double> angles{0, 2 * pi};
  int pole_pairs = 1;
  for (const BeltWinding& winding : windings) {
    radii.insert(radii.end(), {winding.inner_radius(), winding.outer_radius()});
    for (const double edge : winding.edges())
      angles.push_back(edge - 2 * pi * std::floor(edge / (2 * pi)));
    pole_pairs = std::max(pole_pairs, winding.pole_pairs());
    disc.groups.push_back({2, static_cast<int>(disc.groups.size()) + 1, winding.name(), {}});
  }
  disc.groups.push_back({2, static_cast<int>(disc.groups.size()) + 1, "air", {}});
  radii = subdivide(radii, radius / 12, 4);
  angles = subdivide(angles, std::min(pi / 24, pi / (6 * pole_pairs)), 1);

  const int around = static_cast<int>(angles.size()) - 1;
  for (std::size_t ring = 1; ring < radii.size(); ++ring) {
    for (int j = 0; j < around; ++j)
      disc.nodes.push_back(
          {radii[ring] * std::cos(angles[j]), radii[ring] * std::sin(angles[j]), 0});
  }
  for (int i = 0; i + 1 < static_cast<int>(radii.size()); i += 2) {
    for (int j = 0; j < around; j += 2) {
      const auto at = [&](int out, int on) {
        return 1 + (i + out - 1) * around + (j + on) % around;
      };
      const int cell = static_cast<int>(disc.cells().size());
      disc.elements[2].push_back(
          i == 0 ? mesh::Element{mesh::Shape::triangle,
                                 {0, at(2, 0), at(2, 2), at(1, 0), at(2, 1), at(1, 2)}}
                 : mesh::Element{mesh::Shape::quadrilateral,
                                 {at(0, 0), at(2, 0), at(2, 2), at(0, 2), at(1, 0), at(2, 1),
                                  at(1, 2), at(0, 1), at(1, 1)}});
      bool is_air = true;
      for (std::size_t index = 0; index < windings.size(); ++index) {
        if (!windings[index].holds(radii[i + 1], angles[j + 1])) continue;
        disc.groups[index].elements.push_back(cell);
        is_air = false;
      }
      if (is_air) disc.groups.back().elements.push_back(cell);
    }
  }
  return disc;
}

}  // namespace coldfield::magnetics::closed_form
