#pragma once

#include <memory>

#include "coldfield/fem/physics.h"
#include "coldfield/input/declaration.h"

namespace coldfield::magnetics::screens {

/// The `Screens` subsection of `Magnetics`.
input::Declaration declare();

/// Coils in 3D with no mesh, and the screens among them. It is solved as soon as it is
/// made, and runs whole on each rank.
std::unique_ptr<fem::Physics> make_physics(const input::Section& magnetics);

}  // namespace coldfield::magnetics::screens
