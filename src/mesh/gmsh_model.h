#pragma once

#include "coldfield/input/entry.h"
#include "coldfield/mesh/load.h"

namespace coldfield::mesh {

/// Copies the physical groups of Gmsh's current model, which has the requested order.
Mesh copy_gmsh_model(const input::Entry& file, const Request& request);

}  // namespace coldfield::mesh
