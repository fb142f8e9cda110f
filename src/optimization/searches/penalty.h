#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "optimization/searches/local.h"

namespace coldfield::optimization {

/// What an unconstrained search minimizes, at several points at once. It is infinite where the
/// design is ruled out.
using Cost = std::function<std::vector<double>(const std::vector<Point>&)>;

/// Gives the best point that it finds in the unit cube, from a start.
using DirectSearch = std::function<Point(const Cost&, Point start, const Steps&, Random&)>;

/// Runs the search in stages, with the constraints as the file's `Penalty`.
std::unique_ptr<Search> under_penalty(Brief brief, const DirectSearch& search);

}  // namespace coldfield::optimization
