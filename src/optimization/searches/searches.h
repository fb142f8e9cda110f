#pragma once

#include <memory>
#include <vector>

#include "optimization/search.h"

namespace coldfield::optimization {

std::unique_ptr<Search> differential_evolution(Brief brief);
std::unique_ptr<Search> self_adapting_evolution(Brief brief);
std::unique_ptr<Search> evolution_strategy(Brief brief);
std::unique_ptr<Search> surrogate_assisted_search(Brief brief);
std::unique_ptr<Search> search_on_surrogate(Brief brief);
std::unique_ptr<Search> sqp(Brief brief);
std::unique_ptr<Search> hooke_jeeves(Brief brief);
std::unique_ptr<Search> nelder_mead(Brief brief);
std::unique_ptr<Search> random_search(Brief brief);

/// The plan of a sweep. A sampled plan has a block for each budget that the campaign has had.
std::unique_ptr<Search> sweep(Brief brief, const std::vector<long>& budgets);

/// Each variable takes each of `count` equal slices of its range once.
std::vector<Design> latin_hypercube(Brief& brief, std::size_t count);

/// The start, and a Latin hypercube of the rest.
std::vector<Design> first_designs(Brief& brief, std::size_t count);

/// The last population of a differential evolution from `first`, over a function that is cheap.
std::vector<Evaluation> evolve_on(const std::function<Evaluation(const Design&)>& function,
                                  Brief brief, std::vector<Design> first, std::size_t evaluations);

}  // namespace coldfield::optimization
