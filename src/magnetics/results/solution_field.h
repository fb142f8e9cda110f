#pragma once

#include <optional>

#include "magnetics/equations/problem.h"
#include "recovery.h"
#include "solution.h"

namespace coldfield::magnetics {

/// The solution in 2D.
class SolutionField : public Solution {
 public:
  SolutionField(const Problem& problem, const Analysis& analysis)
      : Solution(analysis), problem_(problem) {}

  const Problem& problem() const { return problem_; }
  const Vector& potential() const;
  const std::vector<Vector2>& flux_density_at_sites() const;

  double energy(const mesh::Group* cells) const override;
  double linkage(int circuit) const override;
  fem::Measure induced_current(const Call& call, int region) const override;
  output::Snapshot snapshot() const override;

  input::VarSet variables() const override;
  void sample(const fem::CellValues& element, int q, const input::VarSet& wanted,
              input::FieldValues& values) const override;

 private:
  void forget() override;
  MeasureMakers own_measures() const override;
  Vector2 flux_density_in_cell(const fem::CellValues& cell, int q) const;

  const Problem& problem_;

  // Worked out when first asked for.
  mutable Vector potential_;
  mutable std::vector<Vector2> flux_density_at_sites_;
  mutable std::optional<Recovery> recovery_;
  mutable int fitted_cell_ = -1;
  mutable std::optional<Recovery::Fit> fit_;
};

}  // namespace coldfield::magnetics
