#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "coldfield/fem/measure.h"
#include "coldfield/input/expression.h"

namespace coldfield::fem {

/// The points of `at` or `line_mean`, whose coordinates may mention earlier results.
class Probes {
 public:
  Probes(const MeasureCall& call, std::size_t dimension) : dimension_(dimension) {
    const char* point = dimension == 3 ? "x{0}, y{0}, z{0}" : "x{0}, y{0}";
    const auto spelt = [&](const char* mark) { return fmt::format(fmt::runtime(point), mark); };
    const bool is_line = call.name == "line_mean";
    if (is_line) {
      call.expect(2 * dimension + 2, 2 * dimension + 2,
                  fmt::format("line_mean(expression, {}, {}, points)", spelt("1"), spelt("2")));
      count_ = call.arguments.back().integer(2);
    } else {
      call.expect(dimension + 1, dimension + 1, fmt::format("at(expression, {})", spelt("")));
    }
    for (std::size_t i = 0; i < (is_line ? 2 : 1) * dimension; ++i) {
      coordinates_.push_back(call.arguments[i + 1].expression({}));
    }
  }

  bool are_fixed() const {
    return std::all_of(coordinates_.begin(), coordinates_.end(),
                       [](const input::Expression& value) { return value.is_constant(); });
  }

  std::vector<mesh::Point> points() const {
    std::vector<mesh::Point> points(count_);
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      const double from = coordinates_[axis]();
      const double step =
          count_ > 1 ? (coordinates_[dimension_ + axis]() - from) / (count_ - 1) : 0;
      for (int i = 0; i < count_; ++i) points[i][axis] = from + i * step;
    }
    return points;
  }

 private:
  std::size_t dimension_;
  int count_ = 1;
  std::vector<input::Expression> coordinates_;
};

}  // namespace coldfield::fem
