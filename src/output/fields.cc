#include "coldfield/output/fields.h"

namespace coldfield::output {

std::vector<RegionName> region_names_of(const mesh::Mesh& mesh) {
  std::vector<RegionName> names;
  names.reserve(mesh.groups.size());
  for (const mesh::Group& group : mesh.groups) {
    names.push_back({group.dimension, group.number, group.name});
  }
  return names;
}

}  // namespace coldfield::output
