#include "optimization/searches/surrogate_set.h"

#include <algorithm>
#include <cmath>

namespace coldfield::optimization {
namespace {

constexpr double equality_band = 0.01;  // No surrogate is sure of an equality to less.

}  // namespace

SurrogateSet::SurrogateSet(const Problem& problem, std::string kind, Candidates evaluations)
    : problem_(problem), kind_(std::move(kind)), evaluations_(std::move(evaluations)) {
  for (std::size_t i = 0; i < problem.constraints().size(); ++i) {
    const Constraint& constraint = problem.constraints()[i];
    // The arcsinh keeps wild excesses from ruling the fit. A stopped design counts if it violates.
    const auto excess = [i](const Evaluation& each) -> double {
      const double relative = std::clamp(each.excesses[i] / each.sizes[i], -1e3, 1e3);
      return each.is_solved() || relative > 0 ? std::asinh(relative) : NAN;
    };
    if (auto fitted = fit_known(constraint.name, excess)) {
      limits_.push_back({*fitted, constraint.is_equality()});
    }
  }
  const auto is_unsolved = [](const Evaluation* each) { return !each->is_solved(); };
  if (std::none_of(evaluations_.begin(), evaluations_.end(), is_unsolved)) return;
  const auto failure = [](const Evaluation& each) { return each.is_solved() ? -1.0 : 1.0; };
  if (auto fitted = fit_known("(solvable)", failure)) limits_.push_back({*fitted, false});
}

std::optional<Surrogate> SurrogateSet::fit(
    const std::string& name, const std::function<double(const Evaluation&)>& quantity) {
  return fit_known(name,
                   [&](const Evaluation& each) { return each.is_solved() ? quantity(each) : NAN; });
}

std::optional<Surrogate> SurrogateSet::fit_known(
    const std::string& name, const std::function<double(const Evaluation&)>& quantity) {
  Samples samples;
  for (const Evaluation* evaluation : evaluations_) {
    const double value = quantity(*evaluation);
    if (std::isnan(value)) continue;
    samples.points.push_back(problem_.shares_of(evaluation->design));
    samples.values.push_back(value);
  }
  if (samples.values.size() < 3) return std::nullopt;
  Surrogate surrogate(kind_, samples);
  errors_.emplace_back(name, surrogate.cross_validated_error());
  return surrogate;
}

double SurrogateSet::violation(const Design& design) const {
  const std::vector<double> point = problem_.shares_of(design);
  double sum = 0;
  for (const Limit& limit : limits_) {
    const double excess = limit.excess(point).mean;
    sum += std::max(0.0, limit.is_equality ? std::abs(excess) - equality_band : excess);
  }
  return sum;
}

double SurrogateSet::log_chance_of_feasibility(const Design& design) const {
  const std::vector<double> point = problem_.shares_of(design);
  double sum = 0;
  for (const Limit& limit : limits_) {
    const auto [mean, deviation] = limit.excess(point);
    const double blur = std::max(deviation, 1e-6);
    sum +=
        limit.is_equality ? -std::pow(mean / blur, 2) / 2 : log_normal_distribution(-mean / blur);
  }
  return sum;
}

double log_normal_distribution(double z) {
  if (z > -30) return std::log(std::erfc(-z / std::sqrt(2.0)) / 2);
  return -z * z / 2 - std::log(-z * std::sqrt(2 * pi));
}

}  // namespace coldfield::optimization
