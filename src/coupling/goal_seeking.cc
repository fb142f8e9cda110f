#include "goal_seeking.h"

#include <algorithm>
#include <vector>

#include "coldfield/input/error.h"

namespace coldfield::coupling {
namespace {

class Seeker {
 public:
  explicit Seeker(const GoalSearch& search) : search_(search) {}

  double snap(double value) const {
    if (search_.step > 0) value = search_.step * std::round(value / search_.step);
    return std::clamp(value, search_.low, search_.high);
  }

  void add(const Trial& trial) {
    if (bracket_) {
      ((trial.miss > 0) == (bracket_->first.miss > 0) ? bracket_->first : bracket_->second) = trial;
    } else if (!trials_.empty() && (trial.miss > 0) != (trials_[0].miss > 0)) {
      const auto closer = [&](const Trial& a, const Trial& b) {
        return std::abs(a.value - trial.value) < std::abs(b.value - trial.value);
      };
      bracket_ = {*std::min_element(trials_.begin(), trials_.end(), closer), trial};
    }
    trials_.push_back(trial);
    std::stable_sort(trials_.begin(), trials_.end(), [](const Trial& a, const Trial& b) {
      return std::abs(a.miss) < std::abs(b.miss);
    });
    if (bracket_) widths_.push_back(std::abs(bracket_->first.value - bracket_->second.value));
  }

  void avoid(double value) { (value > best().value ? failed_above_ : failed_below_) = value; }

  const Trial& best() const { return trials_.front(); }
  bool is_between_steps() const { return bracket_ && widths_.back() < 1.5 * search_.step; }

  std::optional<double> next() const {
    if (bracket_) return untried(within_bracket());
    const double x = best().value;
    if (trials_.size() == 1) {
      const double range = std::isinf(search_.high) ? 1 : search_.high - search_.low;
      const double move = std::max(0.05 * (x != 0 ? std::abs(x) : range), search_.step);
      return untried(snap(x + move) != x ? x + move : x - move);
    }
    const double reach = 10 * std::abs(x - trials_[1].value) + std::abs(x);
    double move = std::isfinite(secant()) ? std::clamp(secant() - x, -reach, reach) : reach;
    move = std::copysign(std::max(std::abs(move), search_.step), move);
    for (const double value : {x + move, search_.low, search_.high}) {
      if (const auto fresh = untried(value)) return fresh;
    }
    return std::nullopt;
  }

 private:
  double secant() const {
    const Trial& a = trials_[0];
    const Trial& b = trials_[1];
    return a.value - a.miss * (a.value - b.value) / (a.miss - b.miss);
  }

  double within_bracket() const {
    const auto [low, high] = std::minmax(bracket_->first.value, bracket_->second.value);
    const bool is_slow = widths_.size() > 3 && widths_.back() > widths_.end()[-4] / 2;
    const double value =
        secant() > low && secant() < high && !is_slow ? secant() : (low + high) / 2;
    return std::max(low + search_.step, std::min(value, high - search_.step));
  }

  std::optional<double> untried(double value) const {
    if (std::isinf(value)) return std::nullopt;
    value = snap(
        std::clamp(value, (best().value + failed_below_) / 2, (best().value + failed_above_) / 2));
    const auto is_it = [&](const Trial& trial) { return trial.value == value; };
    if (std::any_of(trials_.begin(), trials_.end(), is_it)) return std::nullopt;
    return value;
  }

  GoalSearch search_;
  std::vector<Trial> trials_;  // The nearest to the goal first.
  std::optional<std::pair<Trial, Trial>> bracket_;
  std::vector<double> widths_;
  double failed_below_ = -HUGE_VAL;  // A trial goes half way to these at most.
  double failed_above_ = HUGE_VAL;
};

}  // namespace

Trial seek_goal(const std::function<Trial(double)>& attempt, double start, GoalSearch search) {
  Seeker seeker(search);
  std::optional<double> value = seeker.snap(start);
  for (int count = 0; value && count < search.most_trials; ++count) {
    try {
      const Trial trial = attempt(*value);
      if (trial.is_met) return trial;
      seeker.add(trial);
    } catch (const Error& error) {
      const bool is_out_of_reach =
          error.status() == ExitStatus::no_convergence || error.status() == ExitStatus::bad_input;
      if (count == 0 || !is_out_of_reach) throw;
      seeker.avoid(*value);
    }
    if (seeker.is_between_steps()) return {seeker.best().value, seeker.best().miss, true};
    value = seeker.next();
  }
  return seeker.best();
}

}  // namespace coldfield::coupling
