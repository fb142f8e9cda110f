#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "coldfield/output/fields.h"

namespace coldfield::output {

/// An element's nodes in the order of VTK and of XDMF.
std::vector<int> nodes_in_vtk_order(const mesh::Element& element);

/// `regions` are those of all pieces.
void write_vtu(const std::filesystem::path& file, const Snapshot& piece,
               const std::vector<RegionName>& regions);

/// `pieces` have the fields of `sample`.
void write_pvtu(const std::filesystem::path& file, const Snapshot& sample,
                const std::vector<std::string>& pieces);

void write_pvd(const std::filesystem::path& file,
               const std::vector<std::pair<double, std::string>>& frames);

}  // namespace coldfield::output
