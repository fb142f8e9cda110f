#pragma once

#include <deque>
#include <utility>
#include <vector>

namespace coldfield::fem {

/// What a solver needs to go on from some moment. Things are taken out in the order they went in.
struct State {
  std::deque<double> numbers;                 ///< The same on every rank.
  std::deque<std::vector<double>> at_nodes;   ///< Of a body's space.
  std::deque<std::vector<double>> at_points;  ///< At its Gauss points.

  template <typename Item>
  static Item take(std::deque<Item>& items) {
    Item item = std::move(items.at(0));
    items.pop_front();
    return item;
  }
};

}  // namespace coldfield::fem
