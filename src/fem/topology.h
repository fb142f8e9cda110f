#pragma once

#include <numeric>
#include <utility>
#include <vector>

#include "coldfield/mesh/mesh.h"

namespace coldfield::fem {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }
  int find(int member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }
  void join(int a, int b) { parent_[find(a)] = find(b); }

 private:
  std::vector<int> parent_;
};

/// For each element of a lower dimension, the cells that have all of its nodes.
std::vector<std::vector<int>> holding_cells(const mesh::Mesh& mesh, int dimension);

/// Where each of the part's nodes stands among the cell's.
std::vector<int> places_in(const mesh::Element& cell, const mesh::Element& part);

/// Parts the cells on the two sides of these interior facets, which stay with one side. Returns
/// their twins on the other.
std::vector<int> open_crack(mesh::Mesh& mesh, const std::vector<int>& facets);

/// Halves every edge of the marked triangles or tetrahedra, and what else keeps the mesh
/// conforming. New nodes follow the curved cells.
mesh::Mesh bisect(const mesh::Mesh& mesh, const std::vector<bool>& marked);

/// The part, of `count` that are compact and equally large, to which each cell belongs.
std::vector<int> partition_cells(const mesh::Mesh& mesh, int count);

}  // namespace coldfield::fem
