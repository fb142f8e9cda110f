#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "coldfield/fem/vectors.h"

namespace coldfield::coupling {

/// Points of a plane or of space, sorted into a k-d tree that needs no links.
class PointTree {
 public:
  using Place = std::array<double, 3>;
  struct Item {
    Place place;
    int index;
  };

  /// In a plane, all third coordinates are zero.
  PointTree(std::vector<Item> items, int dimension)
      : items_(std::move(items)), dimension_(dimension) {
    sort(items_.data(), items_.data() + items_.size(), 0);
  }

  bool empty() const { return items_.empty(); }

  /// Visits the items that are within `reach` of the centre along all axes. The visit may shrink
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
    Place reach{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    visit(centre, reach, [&](const Item&, const Place& offset) {
      double squared = fem::dot(offset, offset);
      for (double& kept : least) {
        if (squared < kept) std::swap(squared, kept);
      }
      reach.fill(std::sqrt(least.back()));
    });
    return std::sqrt(least[std::min(count, items_.size()) - 1]);
  }

 private:
  static constexpr std::ptrdiff_t leaf_size = 16;

  void sort(Item* first, Item* last, int axis) const {
    if (last - first <= leaf_size) return;
    Item* middle = first + (last - first) / 2;
    std::nth_element(first, middle, last,
                     [&](const Item& a, const Item& b) { return a.place[axis] < b.place[axis]; });
    sort(first, middle, (axis + 1) % dimension_);
    sort(middle + 1, last, (axis + 1) % dimension_);
  }

  template <typename Visit>
  void descend(const Item* first, const Item* last, int axis, const Place& centre,
               const Place& reach, const Visit& action) const {
    const auto offer = [&](const Item& item) {
      const Place offset = fem::difference(item.place, centre);
      if (std::abs(offset[0]) <= reach[0] && std::abs(offset[1]) <= reach[1] &&
          std::abs(offset[2]) <= reach[2])
        action(item, offset);
    };
    if (last - first <= leaf_size) {
      std::for_each(first, last, offer);
      return;
    }
    const Item* middle = first + (last - first) / 2;
    const double beyond = centre[axis] - middle->place[axis];
    offer(*middle);
    descend(beyond < 0 ? first : middle + 1, beyond < 0 ? middle : last, (axis + 1) % dimension_,
            centre, reach, action);
    if (std::abs(beyond) > reach[axis]) return;
    descend(beyond < 0 ? middle + 1 : first, beyond < 0 ? last : middle, (axis + 1) % dimension_,
            centre, reach, action);
  }

  std::vector<Item> items_;
  int dimension_;
};

}  // namespace coldfield::coupling
