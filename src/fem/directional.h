#pragma once

#include <vector>

#include "coldfield/input/expression.h"
#include "coldfield/mesh/mesh.h"

namespace coldfield::fem {

/// Up to three expressions, one for each axis.
class Directional {
 public:
  /// Zero along every axis.
  Directional() = default;

  /// A property: one value for all axes, or three.
  static Directional property(const input::Entry& entry, const input::VarSet& allowed,
                              input::Range range) {
    Directional read(entry, entry.list().size() == 1 ? 1 : 3, allowed, range);
    read.is_isotropic_ = read.parts_.size() == 1;
    return read;
  }

  /// A vector with that many components.
  Directional(const input::Entry& entry, std::size_t length, const input::VarSet& allowed,
              input::Range range = input::Range::finite) {
    for (const input::Entry& part : entry.list(length)) {
      variables_ = variables_ | parts_.emplace_back(part, allowed, range).variables();
    }
  }

  bool is_set() const { return !parts_.empty(); }
  bool is_isotropic() const { return is_isotropic_; }
  const input::VarSet& variables() const { return variables_; }

  mesh::Point operator()(const input::FieldValues& values) const {
    mesh::Point point{};
    for (std::size_t axis = 0; axis < parts_.size(); ++axis) point[axis] = parts_[axis](values);
    if (is_isotropic_) point[1] = point[2] = point[0];
    return point;
  }

 private:
  std::vector<input::Expression> parts_;
  input::VarSet variables_;
  bool is_isotropic_ = false;
};

}  // namespace coldfield::fem
