// Searches that spend their effort on surrogates, and solve only what looks promising.

#include <algorithm>
#include <cmath>
#include <deque>

#include "optimization/searches/searches.h"
#include "optimization/searches/surrogate_set.h"

namespace coldfield::optimization {
namespace {

// Solves a Latin hypercube first, and then what `propose` gives.
class SampledSearch : public Search {
 public:
  explicit SampledSearch(Brief brief)
      : brief_(std::move(brief)), kind_(brief_.problem.section().choice("Surrogate")) {
    n_samples_ = brief_.count("Samples", 3, 6 * brief_.start.size());
    for (Design& design : first_designs(brief_, n_samples_)) planned_.push_back(std::move(design));
    evolve_on(flat, brief_, latin_hypercube(brief_, 4), 0);  // Checks its entries now.
  }

  std::optional<Request> ask() override {
    if (planned_.empty()) {
      for (Design& design : propose()) planned_.push_back(std::move(design));
    }
    if (planned_.empty()) return std::nullopt;
    pending_.push_back(std::move(planned_.front()));
    planned_.pop_front();
    return Request{pending_.back()};
  }

  void tell(const Evaluation& evaluation) override {
    pending_.pop_front();
    known_.push_back(&evaluation);
  }

  NamedValues surrogate_errors() const override { return errors_; }

 protected:
  virtual std::vector<Design> propose() = 0;

  static Evaluation flat(const Design& design) {
    Evaluation guess;
    guess.design = design;
    return guess;
  }

  Brief inner_brief() { return {brief_.problem, brief_.random.spawn(), brief_.start}; }

  Brief brief_;
  std::string kind_;
  std::size_t n_samples_;
  std::deque<Design> pending_;
  Candidates known_;
  NamedValues errors_;

 private:
  std::deque<Design> planned_;
};

// Fits once, evolves a population on the surrogates, and solves the best of it.
class SearchOnSurrogate : public SampledSearch {
 public:
  explicit SearchOnSurrogate(Brief brief)
      : SampledSearch(std::move(brief)),
        population_(brief_.count("Population", 4, 10 * brief_.start.size())),
        length_(brief_["Surrogate evaluations"].integer(1)) {}

 private:
  std::vector<Design> propose() override {
    if (!pending_.empty() || known_.size() > n_samples_) return {};
    SurrogateSet surrogates(brief_.problem, kind_, known_);
    std::vector<Surrogate> objectives;
    for (const Objective& objective : brief_.problem.objectives()) {
      const std::size_t k = objectives.size();
      const auto fitted =
          surrogates.fit(objective.name, [k](auto& each) { return each.objectives[k]; });
      if (!fitted) {
        brief_.say("too few samples could be solved to fit a surrogate");
        return {};
      }
      objectives.push_back(*fitted);
    }
    errors_ = surrogates.errors();

    const auto predict = [&](const Design& design) {
      Evaluation guess = flat(design);
      guess.violation = surrogates.violation(design);
      for (const Surrogate& objective : objectives) {
        guess.objectives.push_back(objective(brief_.problem.shares_of(design)).mean);
      }
      return guess;
    };
    const std::vector<Design> first = first_designs(brief_, population_);
    const std::vector<Evaluation> last = evolve_on(predict, inner_brief(), first, length_);
    Front front;
    for (const Evaluation& guess : last) front.add(guess);
    std::vector<Design> designs;
    for (const Evaluation* guess : front.members()) designs.push_back(guess->design);
    return designs;
  }

  std::size_t population_;
  std::size_t length_;
};

double log_expected_improvement(const Surrogate::Prediction& prediction, double best) {
  const double deviation = std::max(prediction.deviation, 1e-12 * std::abs(best) + 1e-300);
  const double z = std::clamp((best - prediction.mean) / deviation, -1e12, 1e12);
  const double log_density = -z * z / 2 - std::log(2 * pi) / 2;
  if (z < -20) return std::log(deviation) + log_density - 2 * std::log(-z);
  return std::log(deviation * (z * std::exp(log_normal_distribution(z)) + std::exp(log_density)));
}

// Refits for every design, and takes the one with the most expected improvement times chance of
// being feasible. The designs still under way push it away from themselves.
class SurrogateAssistedSearch : public SampledSearch {
 public:
  explicit SurrogateAssistedSearch(Brief brief)
      : SampledSearch(std::move(brief)), batch_(brief_.count("Batch", 1, 4)) {}

 private:
  using Quantity = std::function<double(const Evaluation&)>;

  std::vector<Design> propose() override {
    if (pending_.size() >= batch_ || 2 * known_.size() < n_samples_) return {};
    const Candidates training = training_set();
    SurrogateSet surrogates(brief_.problem, kind_, training);
    const Quantity goal = next_goal();
    const bool is_single = brief_.problem.objectives().size() == 1;
    const auto objective =
        surrogates.fit(is_single ? brief_.problem.objectives()[0].name : "(objectives)", goal);
    errors_ = surrogates.errors();
    double best = HUGE_VAL;
    for (const Evaluation* each : known_) {
      if (each->is_feasible()) best = std::min(best, goal(*each));
    }

    const auto promise = [&](const Design& design) {
      const std::vector<double> point = brief_.problem.shares_of(design);
      double worth = surrogates.log_chance_of_feasibility(design);
      if (objective && best < HUGE_VAL)
        worth += log_expected_improvement((*objective)(point), best);
      for (const Design& other : pending_) {
        if (!objective) break;
        worth += std::log1p(-objective->correlation(point, brief_.problem.shares_of(other)));
      }
      Evaluation guess = flat(design);
      guess.objectives = {-worth};
      guess.violation = is_new(design) ? 0 : 1;
      return guess;
    };
    const std::size_t n = brief_.start.size();
    const std::vector<Design> first = seeds(training, 10 + 5 * n);
    const std::vector<Evaluation> last = evolve_on(promise, inner_brief(), first, 500 * (n + 1));
    const Evaluation& most_promising = *std::min_element(last.begin(), last.end(), beats);
    if (!most_promising.is_feasible()) return {};
    return {most_promising.design};
  }

  bool is_new(const Design& design) const {
    const auto is_same = [&](const Evaluation* each) { return each->design == design; };
    return std::none_of(known_.begin(), known_.end(), is_same) &&
           std::find(pending_.begin(), pending_.end(), design) == pending_.end();
  }

  // A fit costs the cube of its samples, so a long campaign keeps its best and its latest.
  Candidates training_set() const {
    constexpr std::size_t half = 100;
    if (known_.size() <= 2 * half) return known_;
    const Candidates older(known_.begin(), known_.end() - half);
    Candidates kept(known_.end() - half, known_.end());
    for (const std::size_t i : survivors(older, half)) kept.push_back(older[i]);
    return kept;
  }

  // Of several objectives, a new random Chebyshev sum each time, as in Knowles's ParEGO.
  Quantity next_goal() {
    const std::size_t count = brief_.problem.objectives().size();
    if (count == 1) return [](const Evaluation& each) { return each.objectives[0]; };
    Front front;
    for (const Evaluation* each : known_) front.add(*each);
    const Candidates& scale_setters = front.members().size() > 1 ? front.members() : known_;
    std::vector<double> least(count, HUGE_VAL);
    std::vector<double> weights(count);
    for (std::size_t k = 0; k < count; ++k) {
      double most = -HUGE_VAL;
      for (const Evaluation* each : scale_setters) {
        if (!each->is_solved()) continue;
        least[k] = std::min(least[k], each->objectives[k]);
        most = std::max(most, each->objectives[k]);
      }
      weights[k] = -std::log(1 - brief_.random.uniform()) / (most > least[k] ? most - least[k] : 1);
    }
    return [least, weights](const Evaluation& each) {
      double largest = -HUGE_VAL;
      double sum = 0;
      for (std::size_t k = 0; k < weights.size(); ++k) {
        const double term = weights[k] * (each.objectives[k] - least[k]);
        largest = std::max(largest, term);
        sum += term;
      }
      return largest + 0.05 * sum;
    };
  }

  // Most are anywhere; some are beside the best designs, where the promise has narrow peaks.
  std::vector<Design> seeds(const Candidates& evaluations, std::size_t count) {
    std::vector<Design> designs = latin_hypercube(brief_, count);
    std::size_t next = 0;
    for (const std::size_t i : survivors(evaluations, count / 4)) {
      std::vector<double> shares = brief_.problem.shares_of(evaluations[i]->design);
      for (double& share : shares) share += 0.02 * brief_.random.normal();
      designs[next++] = brief_.problem.design_at(shares);
    }
    return designs;
  }

  std::size_t batch_;
};

}  // namespace

std::unique_ptr<Search> search_on_surrogate(Brief brief) {
  return std::make_unique<SearchOnSurrogate>(std::move(brief));
}

std::unique_ptr<Search> surrogate_assisted_search(Brief brief) {
  return std::make_unique<SurrogateAssistedSearch>(std::move(brief));
}

}  // namespace coldfield::optimization
