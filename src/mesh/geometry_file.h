#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "coldfield/input/error.h"

namespace coldfield::mesh {

/// What can be told of a .geo file without running it.
struct GeometryOutline {
  std::vector<std::string> constants;        ///< The names in its `DefineConstant`s.
  std::vector<std::filesystem::path> files;  ///< Itself, and those that it includes.
  bool has_graded_curves = false;            ///< Whether it says `Transfinite ... Using`.
};

GeometryOutline scan_geometry(const std::filesystem::path& geometry, const Location& named_at);

}  // namespace coldfield::mesh
