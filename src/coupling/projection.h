#pragma once

#include <mpi.h>

#include <optional>
#include <vector>

#include "coldfield/fem/geometry.h"

namespace coldfield::coupling {

/// A range of angles about an axis.
struct Wedge {
  double start = 0;
  double span = 2 * pi;

  /// The narrowest that holds these points of a plane; the whole circle if that is most of it.
  static Wedge around(const std::vector<mesh::Point>& points,
                      MPI_Comm communicator = MPI_COMM_SELF);
};

/// Where a point falls in a plane, and the directions at the point that fall on that plane's axes.
struct Image {
  mesh::Point point;
  std::array<mesh::Point, 3> axes;  ///< The last is zero, unless the "plane" is all of space.
};

/// The point's image in a wedge of which the plane is made, by mirror images or by turned copies.
Image fold(Image image, const Wedge& wedge, bool mirrors);

/// How a plane or meridian section lies in a 3D body, or is the body.
class Projection {
 public:
  /// `axis` is the body's.
  Projection(fem::Geometry section, fem::Geometry body, int axis)
      : revolves_(section == fem::Geometry::axisymmetric &&
                  body == fem::Geometry::three_dimensional),
        axis_(axis) {}

  bool revolves() const { return revolves_; }
  Image flatten(const mesh::Point& point) const;

  /// The point as seen along the axis.
  mesh::Point across(const mesh::Point& point) const {
    return {point[(axis_ + 1) % 3], point[(axis_ + 2) % 3], 0};
  }

  /// The body's point for one of the section; the angle counts only if the section revolves.
  mesh::Point lift(const mesh::Point& point, double angle) const;

 private:
  bool revolves_;
  int axis_;
};

}  // namespace coldfield::coupling
