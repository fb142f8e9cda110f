#pragma once

#include <optional>

#include "coldfield/input/declaration.h"
#include "coldfield/input/section.h"
#include "coldfield/mesh/mesh.h"

namespace coldfield::mesh {

struct Request {
  int dimension = 2;
  int order = 1;
  std::optional<double> z;  ///< The height of a slice, for constants that are formulas in z.
};

/// Meshes the `.geo` file that the entry names, or reads its `.msh` file, and keeps what is in a
/// physical group. Each name in a `DefineConstant` takes the value of the constant of that name.
/// Gmsh is one per process, so call this from one thread at a time.
Mesh load(const input::Entry& file, const Request& request);

/// Adds `Mesh` and `Mesh unit` to the section of a physics.
input::Declaration& declare(input::Declaration& physics);

/// Loads the `Mesh` of such a section, and brings it from its `Mesh unit` to metres.
Mesh load(const input::Section& physics, const Request& request);

}  // namespace coldfield::mesh
