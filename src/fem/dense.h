// Small dense algebra through BLAS and LAPACK, which use the processor's widest instructions.
// Matrices are stored row by row.

#pragma once

#include <vector>

#include "coldfield/fem/cell_values.h"

namespace coldfield::fem {

/// product = leftᵀ right, where both have `n_columns`.
void multiply_transposed(const std::vector<double>& left, const std::vector<double>& right,
                         int n_columns, std::vector<double>& product);

/// Replaces a symmetric matrix by its eigenvectors, as rows, and returns the rising eigenvalues.
std::vector<double> diagonalize(int size, double* matrix);

/// A function's value and gradient at one point; or what multiplies a test function's.
struct Jet {
  double value;
  mesh::Point gradient;
};

/// Takes a scalar from the nodes of a cell to all of its Gauss points at once.
void evaluate_jets(const CellValues& cell, const double* nodal, int stride, std::vector<Jet>& jets);

/// Adds ∫ (value v + gradient · ∇v) to the entry of each test function v. Spoils the jets.
void integrate_jets(const CellValues& cell, std::vector<Jet>& jets, double* nodal, int stride);

/// The gradients of the cell's functions at point q: three rows, `n_nodes` long.
void gradient_rows(const CellValues& cell, int q, double* rows);

}  // namespace coldfield::fem
