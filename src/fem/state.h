#pragma once

#include <deque>
#include <functional>
#include <utility>
#include <vector>

namespace coldfield::fem {

/// What a solver needs to go on from some moment. Things are taken out in the order they went in.
struct State {
  std::deque<double> numbers;                 ///< The same on every rank.
  std::deque<std::vector<double>> at_nodes;   ///< Of a body's space.
  std::deque<std::vector<double>> at_points;  ///< At its Gauss points.

  /// Fields of which each rank has the values at some keys.
  struct Spread {
    std::vector<int> keys;
    std::deque<std::vector<double>> fields;
  };
  Spread spread;

  /// In a state that is still in its file: reads the spread fields, once their keys are set.
  std::function<void(Spread&)> fetch;

  void put(const std::vector<double>& list) {
    numbers.push_back(static_cast<double>(list.size()));
    numbers.insert(numbers.end(), list.begin(), list.end());
  }

  std::vector<double> take_list() {
    std::vector<double> list(static_cast<std::size_t>(take(numbers)));
    for (double& number : list) number = take(numbers);
    return list;
  }

  template <typename Item>
  static Item take(std::deque<Item>& items) {
    Item item = std::move(items.at(0));
    items.pop_front();
    return item;
  }
};

}  // namespace coldfield::fem
