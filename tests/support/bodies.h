#pragma once

#include <string>
#include <vector>

#include "support/simulate.h"

namespace coldfield::testing {

/// Two unit squares side by side: triangles on the left, and quadrilaterals on the right.
inline const char* const two_blocks = R"(
For i In {0:2}
  Point(1 + i) = {i, 0, 0, 0.3}; Point(4 + i) = {i, 1, 0, 0.3}; Line(1 + i) = {1 + i, 4 + i};
EndFor
For i In {0:1}
  Line(4 + i) = {1 + i, 2 + i}; Line(6 + i) = {4 + i, 5 + i};
  Curve Loop(1 + i) = {4 + i, 2 + i, -(6 + i), -(1 + i)}; Plane Surface(1 + i) = {1 + i};
EndFor
Recombine Surface{2};
Physical Surface("body") = {1, 2};
Physical Curve("left") = {1}; Physical Curve("joint") = {2}; Physical Curve("right") = {3};
)";

/// Solves `parameters`, which set `nx`, with the other constants of box.geo and rectangle.geo.
/// `geometry` becomes mesh.geo; it is a text, or the name of a shipped file.
inline Simulated simulate_body(const std::string& parameters, const std::string& geometry,
                               const std::vector<std::string>& settings) {
  const char* const constants = R"(
subsection Constants
  set ny = nx
  set nz = nx
  set x0 = 0
  set triangles = 0
  set tetrahedra = 0
end)";
  const bool is_file = geometry.find('\n') == std::string::npos;
  return simulate_text(parameters + constants,
                       is_file ? read_file(source_file("meshes/" + geometry)) : geometry, settings);
}

}  // namespace coldfield::testing
