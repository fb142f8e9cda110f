#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "coldfield/input/error.h"

namespace coldfield::mesh {

/// The names in the `DefineConstant` statements of a `.geo` file and of the files it includes.
std::vector<std::string> geometry_constants(const std::filesystem::path& geometry,
                                            const Location& named_at);

}  // namespace coldfield::mesh
