#include "dense.h"

#include <utility>

#include "coldfield/fem/vectors.h"

extern "C" {
void dgemm_(const char*, const char*, const int*, const int*, const int*, const double*,
            const double*, const int*, const double*, const int*, const double*, double*,
            const int*);
void dgemv_(const char*, const int*, const int*, const double*, const double*, const int*,
            const double*, const int*, const double*, double*, const int*);
void dsyev_(const char*, const char*, const int*, double*, const int*, double*, double*, const int*,
            int*);
}

namespace coldfield::fem {
namespace {

constexpr double one = 1;
constexpr double zero = 0;
constexpr int unit_stride = 1;

static_assert(sizeof(Jet) == 4 * sizeof(double));

void apply_table(const CellValues& cell, const char* transposed, const double* in, double* out) {
  const int n_nodes = cell.n_nodes();
  const int n_rows = 4 * cell.n_points();
  dgemv_(transposed, &n_nodes, &n_rows, &one, cell.reference().stacked.data(), &n_nodes, in,
         &unit_stride, &zero, out, &unit_stride);
}

}  // namespace

void multiply_transposed(const std::vector<double>& left, const std::vector<double>& right,
                         int n_columns, std::vector<double>& product) {
  const int n_rows = static_cast<int>(left.size()) / n_columns;
  product.resize(static_cast<std::size_t>(n_columns) * n_columns);
  dgemm_("N", "T", &n_columns, &n_columns, &n_rows, &one, right.data(), &n_columns, left.data(),
         &n_columns, &zero, product.data(), &n_columns);
}

std::vector<double> diagonalize(int size, double* matrix) {
  if (size == 1) return {std::exchange(*matrix, 1)};
  std::vector<double> values(size);
  const int work_size = 8 * size;
  std::vector<double> work(work_size);
  int status = 0;
  dsyev_("V", "L", &size, matrix, &size, values.data(), work.data(), &work_size, &status);
  return values;
}

void evaluate_jets(const CellValues& cell, const double* nodal, int stride,
                   std::vector<Jet>& jets) {
  std::array<double, 27> own;
  for (int i = 0; i < cell.n_nodes(); ++i) own[i] = nodal[std::ptrdiff_t{cell.nodes()[i]} * stride];
  jets.resize(cell.n_points());
  apply_table(cell, "T", own.data(), reinterpret_cast<double*>(jets.data()));
  for (int q = 0; q < cell.n_points(); ++q) {
    mesh::Point gradient{};
    for (int axis = 0; axis < 3; ++axis) {
      add_scaled(gradient, jets[q].gradient[axis], cell.reference_gradient(axis, q));
    }
    jets[q].gradient = gradient;
  }
}

void integrate_jets(const CellValues& cell, std::vector<Jet>& jets, double* nodal, int stride) {
  for (int q = 0; q < cell.n_points(); ++q) {
    const mesh::Point flux = scaled(cell.weight(q), jets[q].gradient);
    jets[q].value *= cell.weight(q);
    for (int axis = 0; axis < 3; ++axis) {
      jets[q].gradient[axis] = dot(flux, cell.reference_gradient(axis, q));
    }
  }
  std::array<double, 27> own{};
  apply_table(cell, "N", reinterpret_cast<const double*>(jets.data()), own.data());
  for (int i = 0; i < cell.n_nodes(); ++i)
    nodal[std::ptrdiff_t{cell.nodes()[i]} * stride] += own[i];
}

void gradient_rows(const CellValues& cell, int q, double* rows) {
  const std::size_t n = cell.n_nodes();
  const double* slopes = &cell.reference().stacked[(4 * q + 1) * n];
  for (int axis = 0; axis < 3; ++axis, rows += n) {
    const double a = cell.reference_gradient(0, q)[axis];
    const double b = cell.reference_gradient(1, q)[axis];
    const double c = cell.reference_gradient(2, q)[axis];
    for (std::size_t i = 0; i < n; ++i) {
      rows[i] = a * slopes[i] + b * slopes[n + i] + c * slopes[2 * n + i];
    }
  }
}

}  // namespace coldfield::fem
