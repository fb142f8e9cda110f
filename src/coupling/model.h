#pragma once

#include <memory>
#include <string>
#include <vector>

#include "named_physics.h"

namespace coldfield::coupling {

/// The physics of a file, and the way in which they are solved together.
class Model {
 public:
  static void declare(input::Declaration& file);

  Model(const input::Section& file, const fem::Context& context);
  ~Model();

  const std::vector<NamedPhysics>& physics() const { return physics_; }
  std::string description() const;

  /// Whether there is a state at t = 0, from which steps are taken.
  bool has_time() const;
  bool finished() const;
  double time() const;
  double end_time() const;
  void advance();

 private:
  std::vector<NamedPhysics> physics_;
};

}  // namespace coldfield::coupling
