#include "optimization/ranking.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "optimization/random.h"

namespace coldfield::optimization {
namespace {

using Indices = std::vector<std::size_t>;
using Points = std::vector<std::vector<double>>;

constexpr double infinity = std::numeric_limits<double>::infinity();

Indices first_numbers(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

void drop_most_crowded(const Candidates& all, Indices& front) {
  std::vector<double> room(front.size());
  Indices order = first_numbers(front.size());
  for (std::size_t k = 0; k < all[front[0]]->objectives.size(); ++k) {
    const auto value = [&](std::size_t i) { return all[front[i]]->objectives[k]; };
    std::stable_sort(order.begin(), order.end(),
                     [&](auto a, auto b) { return value(a) < value(b); });
    const double spread = value(order.back()) - value(order.front());
    if (spread == 0) continue;
    room[order.front()] = room[order.back()] = infinity;
    for (std::size_t i = 1; i + 1 < order.size(); ++i) {
      room[order[i]] += (value(order[i + 1]) - value(order[i - 1])) / spread;
    }
  }
  front.erase(front.begin() + (std::min_element(room.begin(), room.end()) - room.begin()));
}

Indices by_rank_and_crowding(const Candidates& all, Indices rest, std::size_t count) {
  Indices kept;
  while (kept.size() < count) {
    Indices front;
    Indices behind;
    for (const std::size_t i : rest) {
      const auto wins = [&](std::size_t other) { return beats(*all[other], *all[i]); };
      (std::any_of(rest.begin(), rest.end(), wins) ? behind : front).push_back(i);
    }
    while (kept.size() + front.size() > count) drop_most_crowded(all, front);
    kept.insert(kept.end(), front.begin(), front.end());
    rest = std::move(behind);
  }
  return kept;
}

// Zitzler and Künzli's adaptive IBEA: drop the design that the others replace most easily.
Indices by_indicator(const Candidates& all, const Indices& pool, std::size_t count) {
  constexpr double kappa = 0.05;
  const std::size_t n = pool.size();
  Points shift(n, std::vector<double>(n, -infinity));  // That makes i as good as j; at most 1.
  for (std::size_t k = 0; k < all[pool[0]]->objectives.size(); ++k) {
    std::vector<double> values;
    for (const std::size_t i : pool) values.push_back(all[i]->objectives[k]);
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const double spread = *most > *least ? *most - *least : 1;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        shift[i][j] = std::max(shift[i][j], (values[i] - values[j]) / spread);
      }
    }
  }
  std::vector<double> loss(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) loss[j] += i == j ? 0 : std::exp(-shift[i][j] / kappa);
  }
  Indices alive = first_numbers(n);
  while (alive.size() > count) {
    const auto worst = std::max_element(alive.begin(), alive.end(),
                                        [&](auto a, auto b) { return loss[a] < loss[b]; });
    for (const std::size_t j : alive) loss[j] -= std::exp(-shift[*worst][j] / kappa);
    alive.erase(worst);
  }
  for (std::size_t& i : alive) i = pool[i];
  return alive;
}

// The area that the points dominate in their first two objectives; they are sorted by the first.
double area(const Points& points, const std::vector<double>& reference, double highest_third) {
  double sum = 0;
  double ceiling = reference[1];
  for (const auto& point : points) {
    if (point[1] >= ceiling || (point.size() > 2 && point[2] > highest_third)) continue;
    sum += (reference[0] - point[0]) * (ceiling - point[1]);
    ceiling = point[1];
  }
  return sum;
}

bool covers(const std::vector<double>& a, const std::vector<double>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), std::less_equal<>());
}

double sampled_volume(const Points& points, const std::vector<double>& reference) {
  constexpr int samples = 50000;
  std::vector<double> ideal = reference;
  double box = 1;
  for (std::size_t k = 0; k < ideal.size(); ++k) {
    for (const auto& point : points) ideal[k] = std::min(ideal[k], point[k]);
    box *= reference[k] - ideal[k];
  }
  Random random(0);
  std::vector<double> sample(ideal.size());
  int hits = 0;
  for (int i = 0; i < samples; ++i) {
    for (std::size_t k = 0; k < ideal.size(); ++k) {
      sample[k] = ideal[k] + random.uniform() * (reference[k] - ideal[k]);
    }
    const auto dominates = [&](const auto& point) { return covers(point, sample); };
    hits += std::any_of(points.begin(), points.end(), dominates) ? 1 : 0;
  }
  return box * hits / samples;
}

}  // namespace

Indices survivors(const Candidates& candidates, std::size_t count, Selection selection) {
  Indices kept = first_numbers(candidates.size());
  if (kept.size() <= count) return kept;
  const auto infeasible = std::stable_partition(
      kept.begin(), kept.end(), [&](std::size_t i) { return candidates[i]->is_feasible(); });
  const Indices feasible(kept.begin(), infeasible);
  if (feasible.size() <= count || candidates[0]->objectives.size() < 2) {
    const bool is_total_order = candidates[0]->objectives.size() < 2;
    std::stable_sort(is_total_order ? kept.begin() : infeasible, kept.end(),
                     [&](auto a, auto b) { return beats(*candidates[a], *candidates[b]); });
    kept.resize(count);
  } else {
    kept = selection == Selection::ibea ? by_indicator(candidates, feasible, count)
                                        : by_rank_and_crowding(candidates, feasible, count);
  }
  std::sort(kept.begin(), kept.end());
  return kept;
}

void Front::add(const Evaluation& evaluation) {
  if (evaluation.status == Evaluation::Status::failed) return;
  const auto replaces = [](const Evaluation& a, const Evaluation& b) {
    if (beats(a, b)) return true;
    if (a.number > b.number || beats(b, a)) return false;
    return !a.is_feasible() || a.objectives == b.objectives;
  };
  const auto wins = [&](const Evaluation* member) { return replaces(*member, evaluation); };
  if (std::any_of(members_.begin(), members_.end(), wins)) return;
  const auto loses = [&](const Evaluation* member) { return replaces(evaluation, *member); };
  members_.erase(std::remove_if(members_.begin(), members_.end(), loses), members_.end());
  members_.push_back(&evaluation);
}

double hypervolume(Points points, const std::vector<double>& reference) {
  const auto outside = [&](const auto& point) { return !covers(point, reference); };
  points.erase(std::remove_if(points.begin(), points.end(), outside), points.end());
  if (reference.size() > 3) return sampled_volume(points, reference);
  std::sort(points.begin(), points.end());
  if (reference.size() == 2) return area(points, reference, infinity);

  std::vector<double> levels{reference[2]};
  for (const auto& point : points) levels.push_back(point[2]);
  std::sort(levels.begin(), levels.end());
  double volume = 0;
  for (std::size_t i = 0; i + 1 < levels.size(); ++i) {
    volume += (levels[i + 1] - levels[i]) * area(points, reference, levels[i]);
  }
  return volume;
}

}  // namespace coldfield::optimization
