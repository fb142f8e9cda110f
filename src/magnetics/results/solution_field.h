#pragma once

#include <optional>

#include "coldfield/fem/measure.h"
#include "magnetics/analyses/analysis.h"
#include "recovery.h"

namespace coldfield::magnetics {

/// An analysis' present state, everywhere in the mesh.
class SolutionField : public fem::Field {
 public:
  SolutionField(const Problem& problem, const Analysis& analysis)
      : problem_(problem), analysis_(&analysis) {}

  /// Call this whenever the state has changed.
  void show(const Analysis& analysis);

  const Problem& problem() const { return problem_; }
  const Analysis& analysis() const { return *analysis_; }
  const Vector& potential() const;
  const std::vector<Vector2>& flux_density_at_sites() const;

  /// In W/m³: the mean of the last cycle in an analysis that settles, once there is one.
  double heat(int site) const;

  const mesh::Mesh& mesh() const override { return problem_.model.mesh; }
  fem::Geometry geometry() const override { return problem_.model.settings.geometry; }
  MPI_Comm communicator() const override { return MPI_COMM_SELF; }
  input::VarSet variables() const override;
  bool knows(const input::VarSet& wanted) const override;
  void sample(const fem::CellValues& element, int q, const input::VarSet& wanted,
              input::FieldValues& values) const override;
  const mesh::Group& region(const input::Entry& name) const override;
  double thickness(int dimension, int index) const override;
  std::vector<const mesh::Group*> thin_regions() const override;

 private:
  bool has_mean_heat() const;
  Vector2 flux_density_in_cell(const fem::CellValues& cell, int q) const;

  const Problem& problem_;
  const Analysis* analysis_;

  // Worked out when first asked for.
  mutable Vector potential_;
  mutable std::vector<Vector2> flux_density_at_sites_;
  mutable std::optional<Recovery> recovery_;
  mutable int fitted_cell_ = -1;
  mutable std::optional<Recovery::Fit> fit_;
};

}  // namespace coldfield::magnetics
