#include "cholesky.h"

#include <algorithm>
#include <array>

#include "cholmod_workspace.h"

// NOLINTBEGIN(readability-identifier-naming): LAPACK's names.
extern "C" {
void dpotrf_(const char* triangle, const int* size, double* matrix, const int* stride, int* info);
void dtrsv_(const char* triangle, const char* transposed, const char* diagonal, const int* size,
            const double* matrix, const int* stride, double* vector, const int* step);
}
// NOLINTEND(readability-identifier-naming)

namespace coldfield::magnetics {
namespace {

class DenseCholesky : public Cholesky {
 public:
  explicit DenseCholesky(int size) : size_(size), factor_(static_cast<std::size_t>(size) * size) {}

  bool factorize(const SymmetricMatrix& matrix) override {
    std::fill(factor_.begin(), factor_.end(), 0);
    for (int column = 0; column < size_; ++column) {
      for (int i = matrix.starts[column]; i < matrix.starts[column + 1]; ++i) {
        factor_[static_cast<std::size_t>(matrix.rows[i]) * size_ + column] = matrix.values[i];
      }
    }
    int info = 0;
    if (size_ > 0) dpotrf_("L", &size_, factor_.data(), &size_, &info);
    return info == 0;
  }

  void solve_in_place(std::vector<double>& right_side) override {
    if (size_ == 0) return;
    const int step = 1;
    for (const char* transposed : {"N", "T"}) {
      dtrsv_("L", transposed, "N", &size_, factor_.data(), &size_, right_side.data(), &step);
    }
  }

 private:
  int size_;
  std::vector<double> factor_;
};

class SparseCholesky : public Cholesky {
 public:
  explicit SparseCholesky(const SymmetricMatrix& pattern) {
    cholmod_sparse sparse = view(pattern);
    factor_ = cholmod_.analyze_in_order(sparse);
    flops_ = cholmod_->fl;
  }
  ~SparseCholesky() override {
    for (cholmod_dense*& scratch : scratch_) cholmod_free_dense(&scratch, cholmod_.get());
  }

  double flops() const { return flops_; }

  bool factorize(const SymmetricMatrix& matrix) override {
    cholmod_sparse sparse = view(matrix);
    cholmod_factorize(&sparse, factor_.get(), cholmod_.get());
    if (cholmod_->status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    return cholmod_->status == CHOLMOD_OK;
  }

  void solve_in_place(std::vector<double>& right_side) override {
    const std::size_t size = right_side.size();
    cholmod_dense dense{size,          1, size, size, right_side.data(), nullptr, CHOLMOD_REAL,
                        CHOLMOD_DOUBLE};
    auto& [solution, first, second] = scratch_;
    if (cholmod_solve2(CHOLMOD_LDLt, factor_.get(), &dense, nullptr, &solution, nullptr, &first,
                       &second, cholmod_.get()) == 0) {
      throw std::bad_alloc();
    }
    std::copy_n(static_cast<const double*>(solution->x), size, right_side.begin());
  }

 private:
  CholmodWorkspace cholmod_;
  CholmodWorkspace::Owned<cholmod_factor> factor_;
  std::array<cholmod_dense*, 3> scratch_{};
  double flops_ = 0;
};

}  // namespace

std::unique_ptr<Cholesky> Cholesky::for_pattern(const SymmetricMatrix& pattern) {
  const double size = pattern.size();
  if (size == 0) return std::make_unique<DenseCholesky>(0);
  auto sparse = std::make_unique<SparseCholesky>(pattern);
  constexpr double dense_speedup = 4;
  if (size * size * size / 3 > dense_speedup * sparse->flops()) return sparse;
  return std::make_unique<DenseCholesky>(pattern.size());
}

}  // namespace coldfield::magnetics
