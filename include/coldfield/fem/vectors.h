#pragma once

#include <cmath>

#include "coldfield/mesh/mesh.h"

namespace coldfield::fem {

inline double dot(const mesh::Point& a, const mesh::Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline mesh::Point cross(const mesh::Point& a, const mesh::Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double norm(const mesh::Point& a) {
  return std::sqrt(dot(a, a));
}

inline mesh::Point difference(const mesh::Point& a, const mesh::Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline mesh::Point scaled(double factor, const mesh::Point& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

inline void add_scaled(mesh::Point& sum, double factor, const mesh::Point& a) {
  sum[0] += factor * a[0];
  sum[1] += factor * a[1];
  sum[2] += factor * a[2];
}

}  // namespace coldfield::fem
