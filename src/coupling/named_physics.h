#pragma once

#include <string>

#include "coldfield/fem/physics.h"
#include "coldfield/input/section.h"

namespace coldfield::coupling {

struct NamedPhysics {
  std::string name;  ///< As in measures and in the names of files.
  input::Section section;
  const fem::Physics* physics;
};

}  // namespace coldfield::coupling
