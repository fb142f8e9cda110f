#pragma once

#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include "coldfield/input/builtins.h"

namespace coldfield::optimization {

/// The standard's distributions differ from library to library; these do not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : bits_(seed) {}

  Random spawn() { return Random(bits_()); }

  /// In [0, 1).
  double uniform() { return static_cast<double>(bits_() >> 11U) * 0x1p-53; }

  std::size_t below(std::size_t count) { return bits_() % count; }

  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * pi * uniform());
  }

  /// `count` different numbers below `limit`, in random order.
  std::vector<std::size_t> choose(std::size_t count, std::size_t limit) {
    std::vector<std::size_t> all(limit);
    std::iota(all.begin(), all.end(), 0);
    for (std::size_t i = 0; i < count; ++i) std::swap(all[i], all[i + below(limit - i)]);
    all.resize(count);
    return all;
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace coldfield::optimization
