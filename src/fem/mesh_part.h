#pragma once

#include <mpi.h>

#include <vector>

#include "coldfield/mesh/mesh.h"

namespace coldfield::fem {

/// What all ranks know of a mesh that none of them need have.
struct MeshFacts {
  /// Whether it has quadrilaterals or hexahedra alone.
  bool is_forest() const;

  std::vector<mesh::Shape> shapes;  ///< Of the cells, each once.
  std::array<mesh::Point, 2> bounding_box{};
  std::vector<bool> is_empty;     ///< For each group.
  std::vector<bool> is_interior;  ///< For each group: whether a facet has cells on both sides.
};

/// What one rank gets of a mesh: its own cells and those that touch them, in their old order.
struct MeshPart {
  mesh::Mesh mesh;
  std::vector<int> whole_cells;  ///< Each cell's index in the whole mesh.
  std::vector<int> owners;       ///< Each cell's rank.
  MeshFacts facts;
};

/// Sends each rank its part of the mesh, which only the first rank gives. A forest goes whole to
/// all, as p4est needs it.
MeshPart hand_out(mesh::Mesh whole, MPI_Comm communicator);

}  // namespace coldfield::fem
