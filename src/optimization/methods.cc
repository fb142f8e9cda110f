// The table of methods, and every entry of the Optimization section.

#include <algorithm>

#include "coldfield/optimization/campaign.h"
#include "optimization/search.h"
#include "optimization/searches/searches.h"

namespace coldfield::optimization {
namespace {

using input::Declaration;

void declare_problem(Declaration& section) {
  section.entry("Minimize", "", "", "The objectives to minimize: results, or expressions of them.")
      .entry("Maximize", "", "", "The objectives to maximize.")
      .entry("Weights", "", "",
             "One for each objective, those of `Minimize` first. Their weighted sum is then the "
             "only objective.")
      .entry("Integers", "", "", "The variables that take only whole numbers.")
      .entry("Equality tolerance", "1e-4", "",
             "To which an `==` constraint must hold, relative to its limit; absolute if that is 0.")
      .entry("Reference point", "", "",
             "Of the hypervolume, one value for each objective. By default a little beyond the "
             "worst of the first 20 feasible designs.");
  section.subsection(Declaration("Variables", "`set NAME = low .. high`, where NAME is a constant.")
                         .with_user_entries());
  section.subsection(
      Declaration("Constraints", "`set NAME = COMPARISON`, over results and constants.")
          .with_user_entries());
  section.subsection(
      Declaration("Choice",
                  "Steps that narrow the Pareto set to one design, in order. Each is `set NAME =` "
                  "a comparison, `lowest X`, `highest X`, or a share as in `lowest 15 % of X`. Of "
                  "those left, the design nearest to the best of every objective is chosen.")
          .with_user_entries());
}

void declare_search(Declaration& section) {
  std::vector<std::string> all;
  std::vector<std::string> local{"none"};
  for (const Method& method : methods()) {
    all.emplace_back(method.name);
    if (method.kind == Method::Kind::local) local.emplace_back(method.name);
  }
  section.choice("Method", all.front(), all, "How `optimize` searches.")
      .entry("Evaluations", "", "",
             "The most designs to solve. By default, for each variable: 250, or 25 for the "
             "surrogate-assisted search, 10000 for methods that end by themselves, 10 in a sweep.")
      .entry("Seed", "1", "", "The same seed gives the same campaign on any number of ranks.")
      .entry("Batch", "", "",
             "The most designs under way at once, and so the most groups of ranks in use. By "
             "default the `Population` in differential evolution and 4 in the surrogate-assisted "
             "search. In a local search it is the starts under way, by default 16.")
      .choice("Polish", "none", local, "A local search from the best design, at the end.")
      .entry("Polish share", "0.2", "", "The share of `Evaluations` that is kept for the polish.");
}

void declare_evolution(Declaration& section) {
  section
      .entry("Population", "", "",
             "By default 10 for each variable in differential evolution, 6 (mu) in the evolution "
             "strategy, and 40 draws a round in the random search.")
      .entry("Differential weight", "0.8", "", "F of differential evolution.")
      .entry("Crossover rate", "0.7", "", "Cr of differential evolution.")
      .entry("Parents", "", "", "Of each offspring (rho) of the evolution strategy; by default 4.")
      .entry("Offspring", "", "",
             "In each generation (lambda) of the evolution strategy; by default 4 `Population`.")
      .choice("Survival", "plus", {"plus", "comma"},
              "Whether the parents compete with their offspring in the evolution strategy.")
      .choice("Selection", "NSGA-II", {"NSGA-II", "IBEA"},
              "How a population is thinned when there are several objectives.");
}

void declare_sampling(Declaration& section) {
  section
      .choice("Sampling", "latin hypercube",
              {"latin hypercube", "hammersley", "full factorial", "file"}, "The plan of `sweep`.")
      .entry("Levels", "3", "", "Of a full factorial: one number, or one for each variable.")
      .file("Designs", "For `Sampling = file`: a CSV file with a column for each variable.")
      .choice("Surrogate", "kriging", {"kriging", "GRNN", "quadratic"},
              "The model that stands in for the solver in the surrogate methods.")
      .entry("Samples", "", "",
             "The designs that are solved before the first fit; by default 6 for each variable.")
      .entry("Surrogate evaluations", "5000", "",
             "The length of `differential evolution on a surrogate`.");
}

void declare_local_search(Declaration& section) {
  section
      .entry("Starts", "1", "",
             "Of a local search: the file's own design, and then a Latin hypercube.")
      .entry("First step", "0.1", "", "Of a local search, as a share of each range.")
      .entry("Tolerance", "1e-7", "",
             "A local or random search ends when its step is below this share of each range.")
      .entry("Difference step", "5e-3", "",
             "Of the central differences of SQP, as a share of each range. Formulas and coils "
             "have exact gradients instead.")
      .choice("Penalty", "interior", {"interior", "exterior", "fixed"},
              "How Hooke-Jeeves, Nelder-Mead and the random search treat constraints.")
      .entry("First penalty", "1", "", "The r of the first stage, relative to the objective.")
      .entry("Penalty factor", "0.05", "", "By which r shrinks from stage to stage.")
      .entry("Stages", "7", "", "Of an interior or exterior penalty.");
}

void declare_job(Declaration& section) {
  section.entry("Ranks per evaluation", "1", "", "The ranks that solve one design together.")
      .entry("Reject early", "false", "",
             "Whether a design is given up once it is known to break a constraint, or to lose to "
             "the members that it could replace.")
      .entry("Objective bound", "", "",
             "For `Reject early` with one objective: a result that is known sooner than the "
             "objective, and is never worse.")
      .entry("Wall time limit", "", "s", "After this long, the job ends with status 75.")
      .entry("Evaluation time limit", "", "s", "A design that takes longer has failed.")
      .entry("Grace time", "60", "s",
             "How long a solver that has been told to stop may take to do so. After that the "
             "job is aborted with status 75.");
}

}  // namespace

const std::vector<Method>& methods() {
  constexpr auto global = Method::Kind::global;
  constexpr auto local = Method::Kind::local;
  constexpr long ample = Method::ample;
  static const std::vector<Method> table{
      {"differential evolution", differential_evolution, global, true, 250},
      {"self-adapting differential evolution", self_adapting_evolution, global, true, 250},
      {"surrogate-assisted differential evolution", surrogate_assisted_search, global, true, 25},
      {"differential evolution on a surrogate", search_on_surrogate, global, true, ample},
      {"evolution strategy", evolution_strategy, global, true, 250},
      {"random search", random_search, global, false, ample},
      {"SQP", sqp, local, false, ample},
      {"Hooke-Jeeves", hooke_jeeves, local, false, ample},
      {"Nelder-Mead", nelder_mead, local, false, ample}};
  return table;
}

const Method& method_named(const std::string& name) {
  return *std::find_if(methods().begin(), methods().end(),
                       [&](const Method& method) { return method.name == name; });
}

void declare(Declaration& file) {
  Declaration section("Optimization", "A campaign, for `optimize` and `sweep`; `run` ignores it.");
  declare_problem(section);
  declare_search(section);
  declare_evolution(section);
  declare_sampling(section);
  declare_local_search(section);
  declare_job(section);
  file.subsection(std::move(section));
}

std::size_t Brief::count(const std::string& name, int least, std::size_t otherwise) const {
  return problem.section().has(name) ? (*this)[name].integer(least) : otherwise;
}

Selection Brief::selection() const {
  return problem.section().choice("Selection") == "IBEA" ? Selection::ibea : Selection::nsga2;
}

}  // namespace coldfield::optimization
