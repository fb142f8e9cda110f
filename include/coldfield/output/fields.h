#pragma once

#include <string>
#include <vector>

#include "coldfield/mesh/mesh.h"

namespace coldfield::output {

struct NodalField {
  std::string name;
  int n_components;            ///< 1, 3, or 6 for a symmetric tensor (xx, yy, zz, xy, yz, xz).
  std::vector<double> values;  ///< Node by node.
};

/// A number is unique only among the regions of one dimension.
struct RegionName {
  int dimension;
  int number;
  std::string name;
};

/// Those of all the mesh's physical groups.
std::vector<RegionName> region_names_of(const mesh::Mesh& mesh);

/// What one rank shows of one physics at one moment.
struct Snapshot {
  std::vector<mesh::Point> points;
  int order = 1;
  std::vector<mesh::Element> cells;  ///< Of any dimension.
  std::vector<int> regions;          ///< The physical number of each cell.
  std::vector<NodalField> fields;
  std::vector<RegionName> region_names = {};  ///< The same on all ranks that have cells.
};

}  // namespace coldfield::output
