#include "projection.h"

#include <algorithm>
#include <cmath>

#include "coldfield/fem/vectors.h"

#include "coldfield/input/collective.h"

namespace coldfield::coupling {

Wedge Wedge::around(const std::vector<mesh::Point>& points, MPI_Comm communicator) {
  double reach = 0;
  for (const mesh::Point& point : points)
    reach = std::max(reach, std::abs(point[0]) + std::abs(point[1]));
  reach = over_ranks(communicator, MPI_MAX, reach);
  // Only a wide gap counts, so the least and the greatest angle of each narrow bin will do.
  constexpr std::size_t n_bins = 16;
  std::vector<double> extremes(2 * n_bins, -HUGE_VAL);
  for (const mesh::Point& point : points) {
    if (std::abs(point[0]) + std::abs(point[1]) <= 1e-6 * reach) continue;
    const double angle = std::atan2(point[1], point[0]);
    const std::size_t bin = static_cast<std::size_t>((angle / pi + 1) / 2 * (n_bins - 1));
    extremes[2 * bin] = std::max(extremes[2 * bin], -angle);
    extremes[2 * bin + 1] = std::max(extremes[2 * bin + 1], angle);
  }
  over_ranks(communicator, MPI_MAX, extremes.data(), extremes.size());
  std::vector<double> angles;
  for (std::size_t i = 0; i < extremes.size(); i += 2) {
    if (std::isfinite(extremes[i])) angles.insert(angles.end(), {-extremes[i], extremes[i + 1]});
  }
  if (angles.empty()) return {};

  Wedge wedge{angles.front(), angles.back() - angles.front()};
  for (std::size_t i = 1; i < angles.size(); ++i) {
    const double rest = 2 * pi - (angles[i] - angles[i - 1]);
    if (rest < wedge.span) wedge = {angles[i], rest};
  }
  return wedge.span > 300 * pi / 180 ? Wedge{} : wedge;
}

Image fold(Image image, const Wedge& wedge, bool mirrors) {
  const double angle = std::atan2(image.point[1], image.point[0]);
  // A point on the wedge's own sides stays there, whatever the rounding.
  const double turns = std::fmod(angle - wedge.start + 4 * pi + 1e-9, 2 * pi) / wedge.span;
  const int copy = static_cast<int>(turns - 2e-9 / wedge.span);
  if (copy == 0) return image;
  const bool is_mirrored = mirrors && copy % 2 == 1;
  const double folded = wedge.start + wedge.span * (is_mirrored ? copy + 1 - turns : turns - copy);
  const auto combine = [&](double along_first, double along_second) {
    mesh::Point sum = fem::scaled(along_first, image.axes[0]);
    fem::add_scaled(sum, along_second, image.axes[1]);
    return sum;
  };
  const double sign = is_mirrored ? -1 : 1;
  const double turn = angle - sign * folded;
  const double radius = std::hypot(image.point[0], image.point[1]);
  return {{radius * std::cos(folded), radius * std::sin(folded), image.point[2]},
          {combine(std::cos(turn), std::sin(turn)),
           combine(-sign * std::sin(turn), sign * std::cos(turn))}};
}

Image Projection::flatten(const mesh::Point& point) const {
  if (!revolves_) return {point, {{{1, 0, 0}, {0, 1, 0}}}};
  mesh::Point radial = point;
  mesh::Point axial{};
  radial[axis_] = 0;
  axial[axis_] = 1;
  const double radius = fem::norm(radial);
  return {{radius, point[axis_], 0},
          {radius > 0 ? fem::scaled(1 / radius, radial) : radial, axial}};
}

mesh::Point Projection::lift(const mesh::Point& point, double angle) const {
  if (!revolves_) return point;
  mesh::Point lifted{};
  lifted[axis_] = point[1];
  lifted[(axis_ + 1) % 3] = point[0] * std::cos(angle);
  lifted[(axis_ + 2) % 3] = point[0] * std::sin(angle);
  return lifted;
}

}  // namespace coldfield::coupling
