#pragma once

#include "coldfield/mesh/mesh.h"

namespace coldfield::mesh {

/// Gives quadrilaterals of 8 nodes and hexahedra of 20, as many programs write them, the nodes in
/// the middles of their faces and bodies. Their shapes stay as they are.
void add_missing_middles(Mesh& mesh);

}  // namespace coldfield::mesh
