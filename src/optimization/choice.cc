#include "optimization/choice.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "coldfield/input/text.h"

namespace coldfield::optimization {
namespace {

// The design nearest to the best of every objective, each scaled by its spread on the front.
const Evaluation& knee(const Candidates& designs, const Candidates& front) {
  std::vector<double> distance(designs.size());
  for (std::size_t k = 0; k < front[0]->objectives.size(); ++k) {
    const auto [least, most] = std::minmax_element(front.begin(), front.end(), [k](auto a, auto b) {
      return a->objectives[k] < b->objectives[k];
    });
    const double best = (*least)->objectives[k];
    const double spread = (*most)->objectives[k] - best;
    for (std::size_t i = 0; i < designs.size() && spread > 0; ++i) {
      distance[i] += std::pow((designs[i]->objectives[k] - best) / spread, 2);
    }
  }
  return *designs[std::min_element(distance.begin(), distance.end()) - distance.begin()];
}

}  // namespace

Choice::Choice(const Problem& problem) : problem_(problem) {
  const input::Section section = problem.section().subsection("Choice");
  for (const input::Entry& entry : section.entries()) steps_.push_back(read(entry));
}

Choice::Step Choice::read(const input::Entry& entry) const {
  const std::string& text = entry.text();
  const std::size_t space = text.find_first_of(" \t");
  const std::string verb = input::canonical(text.substr(0, space));
  if (space == std::string::npos || (verb != "lowest" && verb != "highest")) {
    if (text.find_first_of("<=>") == std::string::npos) {
      entry.fail("write a comparison, 'lowest X', 'highest X' or 'lowest 15 % of X'");
    }
    const input::Comparison sides = input::Comparison::split(entry);
    problem_.check(sides.left);
    problem_.check(sides.right);
    return {entry, sides};
  }
  Step step{entry, std::nullopt, verb == "lowest" ? 1.0 : -1.0};
  std::string rest = input::trim(text.substr(space));
  if (const std::size_t percent = rest.find('%'); percent != std::string::npos) {
    step.share = entry.with_text(rest.substr(0, percent)).number(input::Range::positive) / 100;
    rest = input::trim(rest.substr(percent + 1));
    if (step.share > 1 || input::canonical(rest).rfind("of ", 0) != 0) {
      entry.fail(fmt::format("write '{} P % of X', with P up to 100", verb));
    }
    rest = input::trim(rest.substr(2));
  }
  step.quantity = entry.with_text(rest);
  problem_.check(step.quantity);
  return step;
}

Candidates Choice::apply(const Step& step, const Candidates& designs) const {
  std::vector<double> keys;  // The lowest stay.
  for (const Evaluation* design : designs) {
    const auto scope = problem_.scope_of(problem_.file_of(design->design), design->results);
    const auto value = [&](const input::Entry& entry) {
      return entry.with_scope(scope).number(input::Range::any);
    };
    if (const auto& sides = step.comparison) {
      keys.push_back(sides->holds(value(sides->left), value(sides->right)) ? 0 : 1);
    } else {
      keys.push_back(step.sign * value(step.quantity));
    }
  }
  std::vector<double> sorted = keys;
  std::sort(sorted.begin(), sorted.end());
  const double count = std::ceil(step.share * static_cast<double>(keys.size()) - 1e-9);
  const double limit =
      step.comparison ? 0 : sorted[static_cast<std::size_t>(std::max(count, 1.0)) - 1];
  Candidates kept;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (keys[i] <= limit) kept.push_back(designs[i]);
  }
  return kept;
}

const Evaluation& Choice::from(Candidates front, std::vector<std::string>& warnings) const {
  std::sort(front.begin(), front.end(), [](auto a, auto b) { return a->number < b->number; });
  if (problem_.objectives().size() < 2 || !front[0]->is_feasible()) return *front[0];
  Candidates designs = front;
  for (const Step& step : steps_) {
    if (Candidates kept = apply(step, designs); !kept.empty()) {
      designs = std::move(kept);
    } else {
      warnings.push_back(fmt::format("{}: {}: no design is left after this step, so it is skipped",
                                     step.quantity.location().text(), step.quantity.name()));
    }
  }
  return knee(designs, front);
}

}  // namespace coldfield::optimization
