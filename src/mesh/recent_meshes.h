#pragma once

#include <functional>
#include <list>
#include <string>
#include <utility>

#include "coldfield/mesh/mesh.h"

namespace coldfield::mesh {

/// The last few meshes of moderate size, so that the trials and designs of one file need not make
/// the same one again.
class RecentMeshes {
 public:
  /// While it lasts, `load` on this thread goes through these.
  class InUse {
   public:
    explicit InUse(RecentMeshes& meshes);
    ~InUse();
    InUse(const InUse&) = delete;
    InUse& operator=(const InUse&) = delete;

   private:
    RecentMeshes* outer_;
  };

  /// `recipe` says all that decides the mesh.
  static Mesh recall_or_make(const std::string& recipe, const std::function<Mesh()>& make);

 private:
  std::list<std::pair<std::string, Mesh>> meshes_;  // The last used first.
};

}  // namespace coldfield::mesh
