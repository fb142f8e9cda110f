#pragma once

#include <array>
#include <string>
#include <vector>

#include "coldfield/input/entry.h"

namespace coldfield::mesh {

using Point = std::array<double, 3>;

enum class Shape { vertex, line, triangle, quadrilateral, tetrahedron, hexahedron };

int dimension_of(Shape shape);
int n_vertices(Shape shape);

/// Where an element's nodes lie on the unit simplex or the unit cube, in Gmsh's order: the vertices
/// come first.
const std::vector<Point>& reference_nodes(Shape shape, int order);

/// The vertices of each side of a cell, as indices into its nodes.
const std::vector<std::vector<int>>& side_vertices(Shape shape);

struct Element {
  Shape shape;
  std::vector<int> nodes;  ///< In Gmsh's order. A cell may be clockwise or left-handed.
};

/// A physical group. Groups may overlap.
struct Group {
  int dimension;
  int number;
  std::string name;           ///< The number, as text, if the group has no name.
  std::vector<int> elements;  ///< Ascending indices into `Mesh::elements[dimension]`.
};

/// Isoparametric Lagrange elements of one order, which may differ in shape.
struct Mesh {
  std::string file;
  int dimension = 0;
  int order = 1;
  std::vector<Point> nodes;                      ///< Each belongs to a cell.
  std::array<std::vector<Element>, 4> elements;  ///< By dimension.
  std::vector<Group> groups;

  const std::vector<Element>& cells() const { return elements[dimension]; }
  const std::vector<Element>& facets() const { return elements[dimension - 1]; }

  /// The group that the entry's text names or numbers, in the first of `dimensions` that has it.
  const Group& group(const input::Entry& name, const std::vector<int>& dimensions) const;
  const Group& region(const input::Entry& name) const { return group(name, {dimension}); }
  const Group& boundary(const input::Entry& name) const { return group(name, {dimension - 1}); }

  /// Ascending, each once.
  std::vector<int> nodes_of(const Group& group) const;

  /// The lowest and the highest corner.
  std::array<Point, 2> bounding_box() const;
};

struct CellSide {
  int cell;
  int side;  ///< An index into `side_vertices`.
};

/// For each facet, the cells that it borders: one on the outside of the mesh, two within it.
std::vector<std::vector<CellSide>> cells_at_facets(const Mesh& mesh);

/// Only these cells, in this order, with the nodes and lower elements that lie on them. Every group
/// remains, though it may be empty.
Mesh submesh(const Mesh& mesh, const std::vector<int>& cells);

}  // namespace coldfield::mesh
