#pragma once

#include <filesystem>

namespace coldfield::mesh {

/// Refuses a file that is no mesh, is cut short or is past the limits, before Gmsh sees it. Gmsh
/// would run the first as a script, and take some of the second for whole.
void check_msh_file(const std::filesystem::path& file);

}  // namespace coldfield::mesh
