#pragma once

#include <functional>
#include <vector>

#include "fem/solver_options.h"
#include "numbering.h"

namespace coldfield::magnetics {

/// Linear equations whose rows PETSc shares out among the ranks. Each rank speaks of its own
/// unknowns alone; what several give for the same place adds up.
class SpreadSystem {
 public:
  enum class Method { cholesky, multigrid, lu };

  /// Keeps a reference to the numbering.
  SpreadSystem(const Numbering& numbering, Method method, const input::Section& section);

  using Add = std::function<void(int row, int column, double value)>;

  /// `entries` adds the same places in the same order, until the pattern is forgotten. False if
  /// the matrix is singular.
  bool factorize(const std::function<void(const Add&)>& entries);
  void forget_pattern();

  /// Adds u uᵀ to the equations, but not to the matrix that is factorized or coarsened.
  void add_outer_product(const std::vector<std::pair<int, double>>& direction);

  /// Replaces the right side by the solution, or throws a ConvergenceError. `guess` may be empty.
  void solve(std::vector<double>& right_side, const std::vector<double>& guess);

  int most_iterations() const { return most_iterations_; }

 private:
  void create_matrix(const std::function<void(const Add&)>& entries);
  void create_solver();
  Mat equations() const { return whole_ == nullptr ? matrix_ : whole_; }
  bool set_up();
  void send(const std::vector<double>& values, InsertMode mode, Vec whole);
  KSPConvergedReason solve_for_change();

  const Numbering& numbering_;
  Method method_;
  input::Section section_;
  fem::SolverOptions options_;
  int most_iterations_ = 0;
  fem::OwnedVec own_;
  fem::OwnedVec residual_;
  fem::OwnedVec solution_;
  fem::OwnedVec change_;
  fem::Owned<VecScatter, VecScatterDestroy> to_own_;
  fem::OwnedMat matrix_;
  fem::OwnedMat direction_;
  fem::OwnedMat whole_;  // With the outer product, if there is one.
  fem::Owned<KSP, KSPDestroy> solver_;
};

}  // namespace coldfield::magnetics
