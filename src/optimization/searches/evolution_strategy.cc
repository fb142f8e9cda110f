// The (mu/rho +, lambda) evolution strategy, with one self-adapting step for each variable.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "optimization/searches/routines.h"
#include "optimization/searches/searches.h"

namespace coldfield::optimization {
namespace {

struct Individual {
  Design design;
  std::vector<double> steps;
  const Evaluation* evaluation = nullptr;
};

using Population = std::vector<Individual>;

class EvolutionStrategy {
 public:
  explicit EvolutionStrategy(Brief brief)
      : brief_(std::move(brief)),
        mu_(brief_.count("Population", 1, 6)),
        rho_(brief_.count("Parents", 1, std::min<std::size_t>(4, mu_))),
        lambda_(brief_.count("Offspring", 1, 4 * mu_)),
        keeps_parents_(brief_.problem.section().choice("Survival") == "plus"),
        selection_(brief_.selection()) {
    if (rho_ > mu_) brief_["Parents"].fail(fmt::format("must be at most the Population, {}", mu_));
    if (!keeps_parents_ && lambda_ <= mu_) {
      brief_["Offspring"].fail(
          fmt::format("must be more than the Population, {}, with 'Survival = comma'", mu_));
    }
  }

  void operator()(const Solve& solve) {
    Population parents;
    for (Design& design : first_designs(brief_, mu_)) {
      parents.push_back({std::move(design), first_steps()});
    }
    evaluate(parents, solve, HUGE_VAL);
    while (true) {
      Population pool;
      while (pool.size() < lambda_) pool.push_back(mutated(recombined(parents)));
      evaluate(pool, solve, worst_of(parents));
      if (keeps_parents_) pool.insert(pool.end(), parents.begin(), parents.end());
      Candidates candidates;
      for (const Individual& individual : pool) candidates.push_back(individual.evaluation);
      parents.clear();
      for (const std::size_t i : survivors(candidates, mu_, selection_)) parents.push_back(pool[i]);
    }
  }

 private:
  // The objective that an offspring must beat to survive.
  double worst_of(const Population& parents) const {
    double worst = keeps_parents_ && brief_.problem.objectives().size() == 1 ? -HUGE_VAL : HUGE_VAL;
    for (const Individual& parent : parents) {
      const Evaluation& known = *parent.evaluation;
      worst = std::max(worst, known.is_feasible() ? known.objectives[0] : HUGE_VAL);
    }
    return worst;
  }

  static void evaluate(Population& population, const Solve& solve, double to_beat) {
    std::vector<Request> requests;
    for (const Individual& individual : population)
      requests.push_back({individual.design, false, to_beat});
    const Candidates evaluations = solve(std::move(requests));
    for (std::size_t i = 0; i < population.size(); ++i) {
      population[i].evaluation = evaluations[i];
      population[i].design = evaluations[i]->design;
    }
  }

  // The standard deviation of the first population, which is spread evenly.
  std::vector<double> first_steps() const {
    std::vector<double> steps;
    for (const Variable& variable : brief_.problem.variables()) {
      steps.push_back((variable.high - variable.low) / std::sqrt(12.0));
    }
    return steps;
  }

  // With each variable's range as its unit.
  double squared_distance(const Individual& first, const Individual& second) const {
    const std::vector<double> a = brief_.problem.shares_of(first.design);
    const std::vector<double> b = brief_.problem.shares_of(second.design);
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
  }

  // At random; but on a Pareto front neighbours, since a cross of its two ends is seldom good.
  std::vector<std::size_t> mates(const Population& population) {
    std::vector<std::size_t> order = brief_.random.choose(mu_, mu_);
    if (brief_.problem.objectives().size() > 1) {
      std::vector<double> distances(mu_);
      for (std::size_t k = 0; k < mu_; ++k) {
        distances[k] = squared_distance(population[order[0]], population[k]);
      }
      std::stable_sort(order.begin(), order.end(),
                       [&](auto a, auto b) { return distances[a] < distances[b]; });
    }
    order.resize(rho_);
    return order;
  }

  // Each variable comes from one of the parents; the steps are their mean.
  Individual recombined(const Population& population) {
    const std::vector<std::size_t> parents = mates(population);
    Individual child;
    for (std::size_t i = 0; i < brief_.start.size(); ++i) {
      child.design.push_back(population[parents[brief_.random.below(rho_)]].design[i]);
      double sum = 0;
      for (const std::size_t parent : parents) sum += population[parent].steps[i];
      child.steps.push_back(sum / static_cast<double>(rho_));
    }
    if (brief_.problem.objectives().size() > 1 && rho_ > 1) {
      limit_steps(child, population[parents[0]], population[parents[1]]);
    }
    return child;
  }

  // Along a front a long step can do as well as a short one, so selection is slow to shorten them.
  // They are kept to the distance between neighbours, or to an even spacing: else
  // a cluster would freeze.
  void limit_steps(Individual& child, const Individual& first, const Individual& second) const {
    const double gap = std::max(
        1 / static_cast<double>(mu_),
        std::sqrt(squared_distance(first, second) / static_cast<double>(child.steps.size())));
    for (std::size_t i = 0; i < child.steps.size(); ++i) {
      const Variable& variable = brief_.problem.variables()[i];
      child.steps[i] = std::min(child.steps[i], gap * (variable.high - variable.low));
    }
  }

  Individual mutated(Individual child) {
    const auto n = static_cast<double>(child.design.size());
    const double common = brief_.random.normal() / std::sqrt(2 * n);
    for (std::size_t i = 0; i < child.design.size(); ++i) {
      const Variable& variable = brief_.problem.variables()[i];
      const double own = brief_.random.normal() / std::sqrt(2 * std::sqrt(n));
      const double least = variable.is_integer ? 0.3 : 0;  // Rounding must not undo every step.
      child.steps[i] =
          std::clamp(child.steps[i] * std::exp(common + own), least, variable.high - variable.low);
      child.design[i] = variable.snap(child.design[i] + child.steps[i] * brief_.random.normal());
    }
    return child;
  }

  Brief brief_;
  std::size_t mu_;
  std::size_t rho_;
  std::size_t lambda_;
  bool keeps_parents_;
  Selection selection_;
};

}  // namespace

std::unique_ptr<Search> evolution_strategy(Brief brief) {
  return run_as_search({EvolutionStrategy(std::move(brief))});
}

}  // namespace coldfield::optimization
