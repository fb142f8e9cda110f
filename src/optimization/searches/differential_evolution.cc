// Storn and Price's rand/1/bin. A member's next trial leaves as soon as its last has been judged,
// so there is no end of a generation for the ranks to wait at.

#include <algorithm>
#include <deque>

#include "optimization/searches/searches.h"

namespace coldfield::optimization {
namespace {

struct Member {
  Design design;
  double weight;     ///< F
  double crossover;  ///< Cr
  const Evaluation* evaluation = nullptr;
};

class DifferentialEvolution : public Search {
 public:
  DifferentialEvolution(Brief brief, std::vector<Design> first, std::size_t batch, bool adapts)
      : brief_(std::move(brief)),
        selection_(brief_.selection()),
        batch_(std::min(batch, first.size())),
        adapts_(adapts) {
    const double weight = brief_["Differential weight"].number(input::Range::positive);
    const double crossover = brief_["Crossover rate"].number(input::Range::non_negative);
    if (crossover > 1) brief_["Crossover rate"].fail("must be from 0 to 1");
    for (Design& design : first) population_.push_back({std::move(design), weight, crossover});
  }

  std::optional<Request> ask() override {
    if (trials_.size() == batch_) return std::nullopt;
    const std::size_t asked = told_ + trials_.size();
    trials_.push_back(asked < population_.size() ? population_[asked]
                                                 : trial_for(asked % population_.size()));
    Request request{trials_.back().design};
    const Evaluation* target = population_[asked % population_.size()].evaluation;
    if (target != nullptr && target->is_feasible() && target->objectives.size() == 1)
      request.to_beat = target->objectives[0];
    return request;
  }

  void tell(const Evaluation& evaluation) override {
    const Member trial{evaluation.design, trials_.front().weight, trials_.front().crossover,
                       &evaluation};
    trials_.pop_front();
    Member& target = population_[told_++ % population_.size()];
    if (target.evaluation != nullptr && beats(*target.evaluation, evaluation)) return;
    if (target.evaluation == nullptr || beats(evaluation, *target.evaluation) ||
        evaluation.objectives.size() == 1 || !evaluation.is_feasible()) {
      target = trial;
    } else {
      replace_worst(trial);
    }
  }

  Candidates members() const {
    Candidates members;
    for (const Member& member : population_) members.push_back(member.evaluation);
    return members;
  }

 private:
  Member trial_for(std::size_t target) {
    Random& random = brief_.random;
    Member trial = population_[target];
    if (adapts_) {  // Brest's jDE: settings survive with the designs that they made.
      if (random.uniform() < 0.1) trial.weight = 0.1 + 0.9 * random.uniform();
      if (random.uniform() < 0.1) trial.crossover = random.uniform();
    }
    const std::vector<std::size_t> others = random.choose(3, population_.size() - 1);
    const auto donor = [&](int i) -> const Design& {
      return population_[others[i] + (others[i] >= target ? 1 : 0)].design;
    };
    const std::size_t surely = random.below(trial.design.size());
    for (std::size_t i = 0; i < trial.design.size(); ++i) {
      if (random.uniform() >= trial.crossover && i != surely) continue;
      const Variable& variable = brief_.problem.variables()[i];
      double value = donor(0)[i] + trial.weight * (donor(1)[i] - donor(2)[i]);
      if (variable.is_integer) value += 1.1 * (random.uniform() - 0.5);  // Else it can freeze.
      // Half way to a bound that is passed: onto it, and the population would stick there.
      if (value < variable.low) value = (trial.design[i] + variable.low) / 2;
      if (value > variable.high) value = (trial.design[i] + variable.high) / 2;
      trial.design[i] = variable.snap(value);
    }
    return trial;
  }

  void replace_worst(const Member& trial) {
    Candidates pool = members();
    pool.push_back(trial.evaluation);
    const std::vector<std::size_t> kept = survivors(pool, population_.size(), selection_);
    std::size_t worst = 0;
    while (worst < kept.size() && kept[worst] == worst) ++worst;
    if (worst < population_.size()) population_[worst] = trial;
  }

  Brief brief_;
  Selection selection_;
  std::size_t batch_;
  bool adapts_;
  std::vector<Member> population_;
  std::deque<Member> trials_;
  std::size_t told_ = 0;
};

std::unique_ptr<Search> make(Brief& brief, bool adapts) {
  const std::size_t size = brief.count("Population", 4, 10 * brief.start.size());
  std::vector<Design> first = first_designs(brief, size);
  return std::make_unique<DifferentialEvolution>(brief, std::move(first),
                                                 brief.count("Batch", 1, size), adapts);
}

}  // namespace

std::unique_ptr<Search> differential_evolution(Brief brief) {
  return make(brief, false);
}

std::unique_ptr<Search> self_adapting_evolution(Brief brief) {
  return make(brief, true);
}

std::vector<Evaluation> evolve_on(const std::function<Evaluation(const Design&)>& function,
                                  Brief brief, std::vector<Design> first, std::size_t evaluations) {
  evaluations = std::max(evaluations, first.size());
  std::deque<Evaluation> all;
  DifferentialEvolution search(std::move(brief), std::move(first), 1, false);
  while (all.size() < evaluations) search.tell(all.emplace_back(function(search.ask()->design)));
  std::vector<Evaluation> population;
  for (const Evaluation* member : search.members()) population.push_back(*member);
  return population;
}

}  // namespace coldfield::optimization
