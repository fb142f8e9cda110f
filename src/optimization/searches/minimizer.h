#pragma once

#include <nlopt.h>

#include <deque>
#include <exception>
#include <functional>
#include <vector>

namespace coldfield::optimization {

/// One of NLopt's algorithms in the unit cube. Unlike NLopt's own wrapper, it lets the functions'
/// exceptions through unchanged.
class Minimizer {
 public:
  using Point = std::vector<double>;

  /// Also fills the gradient, unless that is null.
  using Function = std::function<double(const Point&, double* gradient)>;

  Minimizer(nlopt_algorithm algorithm, std::size_t dimension, Function objective);
  ~Minimizer() { nlopt_destroy(options_); }
  Minimizer(const Minimizer&) = delete;
  Minimizer& operator=(const Minimizer&) = delete;

  /// The function is to be zero, or at most zero, to within the tolerance.
  void constrain(Function function, bool is_equality, double tolerance);

  /// The best point found.
  Point run(Point start, double first_step, double tolerance, int most_evaluations);

 private:
  struct Callback {
    Minimizer& owner;
    Function function;
  };

  static double call(unsigned dimension, const double* point, double* gradient, void* callback);

  nlopt_opt options_;
  std::deque<Callback> callbacks_;
  std::exception_ptr failure_;
};

}  // namespace coldfield::optimization
