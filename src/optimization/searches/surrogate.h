#pragma once

#include <memory>
#include <string>
#include <vector>

namespace coldfield::optimization {

/// Values of one quantity at points of the unit cube.
struct Samples {
  std::vector<std::vector<double>> points;
  std::vector<double> values;
};

/// A cheap stand-in for one quantity.
class Surrogate {
 public:
  using Point = std::vector<double>;

  struct Prediction {
    double mean;
    double deviation;
  };

  /// `kind` is an option of the entry `Surrogate`. There must be two samples or more.
  Surrogate(const std::string& kind, const Samples& samples);

  Prediction operator()(const Point& point) const;

  /// From 1 where the points are the same to 0 where one says nothing of the other.
  double correlation(const Point& a, const Point& b) const;

  /// The root mean square of the leave-one-out errors, over the values' standard deviation.
  double cross_validated_error() const;

  class Fit;

 private:
  double mean_ = 0;
  double spread_ = 0;
  std::shared_ptr<const Fit> fit_;
};

}  // namespace coldfield::optimization
