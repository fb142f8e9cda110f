#pragma once

#include <utility>
#include <vector>

#include "surfaces.h"

namespace coldfield::elasticity {

/// The distance that a `Spring` bridges, at the nodes of its first surface.
class Gap {
 public:
  Gap(const input::Entry& surface, const fem::Body& body, const Surfaces& surfaces);

  /// The least and the greatest of the width less what the displacement closes, over all ranks.
  /// Without a width, it is zero.
  std::pair<double, double> extremes(const std::vector<double>& u,
                                     const input::Expression* width = nullptr) const;

  /// The most that a mode opens or closes it, over the mode's largest displacement.
  double change_in(const std::vector<double>& shape) const;

 private:
  const fem::Body& body_;
  std::vector<std::vector<const fem::JointPoint*>> facets_;  // The Gauss points of each.
};

}  // namespace coldfield::elasticity
