#pragma once

#include <memory>
#include <vector>

#include "sparse.h"

namespace coldfield::magnetics {

/// Factorizes matrices of one pattern again and again, eliminating in the order of their rows.
class Cholesky {
 public:
  /// LAPACK if the factor is nearly full, and CHOLMOD otherwise.
  static std::unique_ptr<Cholesky> for_pattern(const SymmetricMatrix& pattern);

  virtual ~Cholesky() = default;

  /// False if the matrix is not positive definite.
  virtual bool factorize(const SymmetricMatrix& matrix) = 0;

  virtual void solve_in_place(std::vector<double>& right_side) = 0;
};

}  // namespace coldfield::magnetics
