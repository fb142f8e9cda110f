#pragma once

#include <optional>
#include <vector>

#include "magnetics/model/boundaries.h"

namespace coldfield::magnetics {

/// The part of the mesh that turns. It keeps its drawn angle, and is solved in its own frame; only
/// its ties to the stator, along the sliding line, follow the angle.
struct Rotor {
  /// Parts the mesh along the sliding line, and stretches the air on the stator's side to make
  /// room for the offset, and to widen the gap by `widening`.
  Rotor(const input::Section& section, Model& model, Boundaries& boundaries, double widening);

  struct Node {
    bool turns = false;
    double weight = 0;  ///< Falls across the air gap, from 1 on the rotor to 0 on the stator.
  };

  /// An element of the sliding line. Its nodes are its start, its end, and any middle.
  struct Arc {
    double start;
    double end;
    std::vector<int> of_stator;
    std::vector<int> of_rotor;
  };

  /// Where a point of the rotor is once that has turned by the angle.
  Vector2 moved(Vector2 point, double by) const { return axis + rotated(point - axis, by); }
  bool is_whole_ring() const { return sector.angle == 2 * pi; }

  input::Section section;
  bool is_inside;
  input::Expression angle;
  double speed;
  double first_pole;
  std::optional<int> poles;
  Vector2 axis;

  double radius = 0;  ///< Of the sliding line.
  double gap = 0;
  Sector sector;
  std::vector<Node> nodes;
  std::vector<Arc> arcs;  ///< Anticlockwise, in terms of the whole mesh.
};

}  // namespace coldfield::magnetics
