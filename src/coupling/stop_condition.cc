#include "stop_condition.h"

#include <cmath>

namespace coldfield::coupling {

StopCondition::StopCondition(const input::Entry& entry, const Results& results)
    : name_(entry.name()),
      text_(entry.text()),
      comparison_(input::Comparison::split(entry)),
      left_(results.compile(comparison_.left)),
      right_(results.compile(comparison_.right)) {}

bool StopCondition::mentions(const std::string& source) const {
  return left_.sources.count(source) + right_.sources.count(source) > 0;
}

void StopCondition::test(Results& results, Outcome& outcome) const {
  stop_if(true, results, outcome);
}

void StopCondition::require(Results& results, Outcome& outcome) const {
  Outcome own;
  stop_if(false, results, own);
  if (own.status == Outcome::Status::ok || outcome.status == Outcome::Status::stopped) return;
  // It gives no violation, since the campaign sums its constraints itself.
  outcome.status = own.status;
  outcome.stop_reason = "rejected early: " + name_;
}

void StopCondition::stop_if(bool holds, Results& results, Outcome& outcome) const {
  const std::optional<double> left = results.value(left_);
  const std::optional<double> right = left ? results.value(right_) : std::nullopt;
  if (!right || comparison_.holds(*left, *right) != holds) return;
  const double limit = std::abs(left_.expression->is_constant() ? *left : *right);
  outcome.status = Outcome::Status::stopped;
  outcome.stop_reason = text_;
  outcome.stop_violation = *left == *right ? 0 : std::abs(*left - *right);
  if (limit > 0 && std::isfinite(limit)) outcome.stop_violation /= limit;
}

}  // namespace coldfield::coupling
