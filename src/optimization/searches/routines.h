#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "optimization/search.h"

namespace coldfield::optimization {

/// Returns when all the designs have been solved. It throws to unwind a routine that is not wanted
/// any more.
using Solve = std::function<Candidates(std::vector<Request>)>;

/// A search that is written as a plain loop, or is a library's.
using Routine = std::function<void(const Solve&)>;

/// Turns routines into a search, with up to `at_once` of them under way. Each has a thread for its
/// stack, but only one thread runs at any time.
std::unique_ptr<Search> run_as_search(std::vector<Routine> routines, std::size_t at_once = 1);

std::vector<Request> requests_for(const std::vector<Design>& designs);

}  // namespace coldfield::optimization
