#pragma once

#include <array>
#include <cmath>

#include "coldfield/input/builtins.h"

namespace coldfield::magnetics::coils {

struct Node {
  double at;
  double weight;
};

/// Gauss and Legendre's rule on (0, 1).
template <int n>
const std::array<Node, n>& gauss() {
  static const std::array<Node, n> rule = [] {
    std::array<Node, n> nodes{};
    for (int i = 0; i < n; ++i) {
      double x = std::cos(pi * (i + 0.75) / (n + 0.5));
      double slope = 1;
      for (int iteration = 0; iteration < 10; ++iteration) {
        slope = n * (x * std::legendre(n, x) - std::legendre(n - 1, x)) / (x * x - 1);
        x -= std::legendre(n, x) / slope;
      }
      nodes[i] = {(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)};
    }
    return nodes;
  }();
  return rule;
}

}  // namespace coldfield::magnetics::coils
