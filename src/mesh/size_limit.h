#pragma once

#include "coldfield/input/entry.h"

namespace coldfield::mesh {

/// Gmsh meshes on one rank, and needs about a kilobyte for each node.
constexpr double most_nodes = 1e8;

/// Refuses the geometry that Gmsh holds if its mesh would be past the limit, as happens when a size
/// in metres meets a drawing in millimetres. It meshes only the curves, so it answers at once.
void refuse_runaway_mesh(const input::Entry& file, bool has_graded_curves);

}  // namespace coldfield::mesh
