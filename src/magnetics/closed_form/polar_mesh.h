#pragma once

#include <vector>

#include "belt_winding.h"
#include "coldfield/mesh/mesh.h"

namespace coldfield::magnetics::closed_form {

/// A disc of quadratic cells that follow every slot, on which the series is integrated and shown.
/// Its regions are the windings and `air`.
mesh::Mesh make_polar_mesh(const std::vector<BeltWinding>& windings, double radius);

}  // namespace coldfield::magnetics::closed_form
