// Searches that need neither gradients nor constraints.

#include <algorithm>

#include "optimization/searches/minimizer.h"
#include "optimization/searches/penalty.h"
#include "optimization/searches/searches.h"

namespace coldfield::optimization {
namespace {

struct Trial {
  Point point;
  double cost;

  bool operator<(const Trial& other) const { return cost < other.cost; }
};

Trial tried(const Cost& cost, Point point) {
  for (double& share : point) share = std::clamp(share, 0.0, 1.0);
  const double value = cost({point}).front();
  return {std::move(point), value};
}

// Steps up, or else down, along each axis in turn, and keeps what is better.
Trial explore(const Cost& cost, Trial best, double step) {
  for (std::size_t axis = 0; axis < best.point.size(); ++axis) {
    for (const double move : {step, -step}) {
      Point beside = best.point;
      beside[axis] += move;
      if (Trial trial = tried(cost, beside); trial < best) {
        best = std::move(trial);
        break;
      }
    }
  }
  return best;
}

Point pattern_search(const Cost& cost, Point start, const Steps& steps, Random& /*random*/) {
  Trial base = tried(cost, std::move(start));
  for (double step = steps.first; step >= steps.last;) {
    Trial next = explore(cost, base, step);
    if (!(next < base)) step /= 2;
    while (next < base) {
      Point leap = next.point;
      double length = 0;
      for (std::size_t axis = 0; axis < leap.size(); ++axis) {
        leap[axis] += next.point[axis] - base.point[axis];
        length = std::max(length, std::abs(next.point[axis] - base.point[axis]));
      }
      base = std::move(next);
      // A shorter leap is only rounding, and would creep on for ever.
      next = length < step / 2 ? base : explore(cost, tried(cost, leap), step);
    }
  }
  return base.point;
}

// A simplex can collapse away from the minimum, so it starts afresh until it stays put.
Point simplex_search(const Cost& cost, Point start, const Steps& steps, Random& /*random*/) {
  constexpr int most_rounds = 5;
  for (int round = 0; round < most_rounds; ++round) {
    Minimizer minimizer(NLOPT_LN_NELDERMEAD, start.size(),
                        [&](const Point& point, double*) { return cost({point}).front(); });
    const Point before = std::exchange(start, minimizer.run(start, steps.first, steps.last, 0));
    const auto stays = [&](double a, double b) { return std::abs(a - b) < 100 * steps.last; };
    if (std::equal(before.begin(), before.end(), start.begin(), stays)) break;
  }
  return start;
}

// Dickinson's: draw in a box, and shrink it around the best quarter of all draws so far.
Point shrinking_search(const Cost& cost, const Point& start, const Steps& steps, Random& random,
                       std::size_t draws) {
  constexpr double margin = 0.1;  // Around the best, so that the box can also travel.
  constexpr int most_idle_rounds = 20;
  std::vector<Trial> best{tried(cost, start)};
  Point low(start.size(), 0);
  Point high(start.size(), 1);
  double widest = 1;
  for (int idle = 0; widest > steps.last && idle < most_idle_rounds;) {
    std::vector<Point> points(draws, start);
    for (Point& point : points) {
      for (std::size_t i = 0; i < point.size(); ++i) {
        point[i] = low[i] + random.uniform() * (high[i] - low[i]);
      }
    }
    const std::vector<double> costs = cost(points);
    const double last_kept = best.back().cost;
    for (std::size_t i = 0; i < draws; ++i) best.push_back({points[i], costs[i]});
    std::stable_sort(best.begin(), best.end());
    best.resize(draws / 4);
    idle = best.back().cost < last_kept ? 0 : idle + 1;
    if (best.back().cost == HUGE_VAL) continue;

    widest = 0;
    for (std::size_t i = 0; i < start.size(); ++i) {
      const auto [least, most] = std::minmax_element(
          best.begin(), best.end(), [i](auto& a, auto& b) { return a.point[i] < b.point[i]; });
      const double width = most->point[i] - least->point[i];
      low[i] = std::max(0.0, least->point[i] - margin * width);
      high[i] = std::min(1.0, most->point[i] + margin * width);
      widest = std::max(widest, width);
    }
  }
  return best.front().point;
}

}  // namespace

std::unique_ptr<Search> hooke_jeeves(Brief brief) {
  return under_penalty(std::move(brief), pattern_search);
}

std::unique_ptr<Search> nelder_mead(Brief brief) {
  return under_penalty(std::move(brief), simplex_search);
}

std::unique_ptr<Search> random_search(Brief brief) {
  const std::size_t draws = brief.count("Population", 8, 40);
  return under_penalty(std::move(brief), [draws](const Cost& cost, const Point& start,
                                                 const Steps& steps, Random& random) {
    return shrinking_search(cost, start, steps, random, draws);
  });
}

}  // namespace coldfield::optimization
