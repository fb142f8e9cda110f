#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace coldfield::coupling {

/// Points of a plane, sorted into a k-d tree that needs no links.
class PointTree {
 public:
  using Place = std::array<double, 2>;
  struct Item {
    Place place;
    int index;
  };

  explicit PointTree(std::vector<Item> items) : items_(std::move(items)) {
    sort(items_.data(), items_.data() + items_.size(), 0);
  }

  bool empty() const { return items_.empty(); }

  /// Visits the items that are within `reach` of the centre along both axes. The visit may shrink
  /// it.
  template <typename Visit>
  void visit(const Place& centre, const Place& reach, const Visit& action) const {
    descend(items_.data(), items_.data() + items_.size(), 0, centre, reach, action);
  }

  /// The distance within which there are so many items, or all that there are.
  template <std::size_t count>
  double distance_to(const Place& centre) const {
    std::array<double, count> least;
    least.fill(HUGE_VAL);
    Place reach{HUGE_VAL, HUGE_VAL};
    visit(centre, reach, [&](const Item&, double dx, double dy) {
      double squared = dx * dx + dy * dy;
      for (double& kept : least) {
        if (squared < kept) std::swap(squared, kept);
      }
      reach[0] = reach[1] = std::sqrt(least.back());
    });
    return std::sqrt(least[std::min(count, items_.size()) - 1]);
  }

 private:
  static constexpr std::ptrdiff_t leaf_size = 16;

  static void sort(Item* first, Item* last, int axis) {
    if (last - first <= leaf_size) return;
    Item* middle = first + (last - first) / 2;
    std::nth_element(first, middle, last,
                     [&](const Item& a, const Item& b) { return a.place[axis] < b.place[axis]; });
    sort(first, middle, 1 - axis);
    sort(middle + 1, last, 1 - axis);
  }

  template <typename Visit>
  static void descend(const Item* first, const Item* last, int axis, const Place& centre,
                      const Place& reach, const Visit& action) {
    const auto offer = [&](const Item& item) {
      const double dx = item.place[0] - centre[0];
      const double dy = item.place[1] - centre[1];
      if (std::abs(dx) <= reach[0] && std::abs(dy) <= reach[1]) action(item, dx, dy);
    };
    if (last - first <= leaf_size) {
      std::for_each(first, last, offer);
      return;
    }
    const Item* middle = first + (last - first) / 2;
    const double beyond = centre[axis] - middle->place[axis];
    offer(*middle);
    descend(beyond < 0 ? first : middle + 1, beyond < 0 ? middle : last, 1 - axis, centre, reach,
            action);
    if (std::abs(beyond) > reach[axis]) return;
    descend(beyond < 0 ? middle + 1 : first, beyond < 0 ? last : middle, 1 - axis, centre, reach,
            action);
  }

  std::vector<Item> items_;
};

}  // namespace coldfield::coupling
