#pragma once

#include <filesystem>
#include <vector>

#include "coldfield/input/declaration.h"

namespace coldfield::input {

/// A parameter file, those that it includes, and the meshes and tables that it names.
std::vector<std::filesystem::path> files_used_by(const std::filesystem::path& file,
                                                 const Declaration& declaration);

}  // namespace coldfield::input
