#pragma once

#include <optional>
#include <string>

#include "coldfield/coupling/simulation.h"
#include "results.h"

namespace coldfield::coupling {

/// The entry `Stop when`.
class StopCondition {
 public:
  StopCondition(const input::Entry& entry, const Results& results);

  bool mentions(const std::string& source) const;

  /// Marks the outcome as stopped, if the comparison can be made and holds.
  void test(Results& results, Outcome& outcome) const;

 private:
  std::string text_;
  input::Comparison comparison_;
  Quantity left_;
  Quantity right_;
};

}  // namespace coldfield::coupling
