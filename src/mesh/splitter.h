#pragma once

#include <vector>

#include "coldfield/mesh/mesh.h"

namespace coldfield::mesh {

/// Whether Gmsh's present model holds shapes that we have no elements for, but can cut up.
bool has_prisms_or_pyramids();

/// Cuts Gmsh's quadrilaterals into triangles, and its hexahedra, prisms and pyramids into
/// tetrahedra. Every cut starts at the vertex that lies first, so that neighbours fit together.
class Splitter {
 public:
  /// Those of second order must be complete.
  static bool can_split(int gmsh_type);

  explicit Splitter(int gmsh_type);

  std::vector<Element> operator()(const std::vector<int>& nodes,
                                  const std::vector<Point>& positions) const;

 private:
  Element simplex(const std::vector<int>& corners, const std::vector<int>& nodes) const;

  std::vector<std::vector<int>> sides_;  // A quadrilateral is its own.
  std::vector<Point> reference_;
  int dimension_ = 0;
  int order_ = 0;
  int n_vertices_ = 0;
};

}  // namespace coldfield::mesh
