#pragma once

#include <optional>
#include <string>

#include "coldfield/coupling/simulation.h"
#include "results.h"

namespace coldfield::coupling {

/// A comparison that ends a run: `Stop when`, or a requirement of a campaign.
class StopCondition {
 public:
  StopCondition(const input::Entry& entry, const Results& results);

  bool mentions(const std::string& source) const;

  /// Marks the outcome as stopped, if the comparison can be made and holds.
  void test(Results& results, Outcome& outcome) const;

  /// The same if it can be made and does not hold.
  void require(Results& results, Outcome& outcome) const;

 private:
  void stop_if(bool holds, Results& results, Outcome& outcome) const;

  std::string name_;
  std::string text_;
  input::Comparison comparison_;
  Quantity left_;
  Quantity right_;
};

}  // namespace coldfield::coupling
