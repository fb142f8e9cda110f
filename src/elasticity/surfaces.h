#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "fem/body.h"
#include "fem/directional.h"
#include "fem/system_matrix.h"

namespace coldfield::elasticity {

/// Springs at one point of a surface: to the ground, or to another surface.
struct Spring {
  fem::JointPoint point;
  fem::Supports::Matrix stiffness;  ///< Times the area that the point stands for.

  bool is_bed() const { return point.n_first == point.nodes.size(); }
};

/// The supports, loads and springs on a body's surfaces.
class Surfaces {
 public:
  Surfaces(const input::Section& elasticity, fem::Body& body);

  const fem::Supports& supports() const { return *supports_; }
  const std::vector<Spring>& springs() const { return springs_; }
  std::vector<std::vector<int>> links() const;
  bool has_negative_springs() const { return has_negative_springs_; }

  /// Adds ∫ k [u] · [v] - t · v.
  void add_residual(const std::vector<double>& u, double time, std::vector<double>& residual) const;
  void add_matrix(fem::SystemMatrix& matrix) const;

  /// The force on the body from the group's supports and springs.
  mesh::Point reaction(const mesh::Group& group, const std::vector<double>& u,
                       const std::vector<double>& residual) const;

 private:
  struct Load {
    std::optional<input::Expression> pressure;
    fem::Directional traction;
    fem::Directional force;
    std::vector<std::pair<fem::CellValues, double>> facets;  // With their outward signs.
    double area = 0;
  };

  void add_holds(const input::Section& boundary, std::vector<fem::Hold>& holds);
  void add_load(const input::Section& boundary);
  void add_springs(const input::Section& section, const std::vector<fem::JointPoint>& points);
  std::vector<fem::JointPoint> bed_points(const input::Section& boundary) const;
  mesh::Point tension(const Spring& spring, const std::vector<double>& u) const;

  const fem::Body& body_;
  int dimension_;
  std::deque<input::Expression> displacements_;
  std::vector<Load> loads_;
  std::vector<Spring> springs_;
  bool has_negative_springs_ = false;
  std::optional<fem::Supports> supports_;
};

/// Refuses a body of which some piece can move without straining anything, and says how.
void check_restrained(const input::Section& elasticity, const fem::Body& body,
                      const Surfaces& surfaces);

}  // namespace coldfield::elasticity
