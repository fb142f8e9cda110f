#include <algorithm>
#include <map>
#include <set>

#include "body.h"
#include "topology.h"

namespace coldfield::fem {

// Each rank finds the pieces of its own cells, and labels each by the lowest cell that it comes
// from. All ranks then hear which labels meet.
std::pair<std::vector<int>, std::vector<mesh::Point>> Body::pieces(bool joints_join) const {
  const std::vector<mesh::Element>& cells = mesh().cells();
  DisjointSets own(space_->n_nodes());
  for (const mesh::Element& cell : cells) {
    for (const int node : cell.nodes) own.join(node, cell.nodes[0]);
  }
  const auto key_of = [&](int cell) {
    return std::pair(space_->origin(cell).cell, space_->origin(cell).corner);
  };
  std::map<int, int> first_cells;
  for (int cell = 0; cell < n_cells(); ++cell) {
    int& first = first_cells.emplace(own.find(cells[cell].nodes[0]), cell).first->second;
    if (key_of(cell) < key_of(first)) first = cell;
  }
  std::vector<double> labels(space_->n_nodes(), -1);
  for (const mesh::Element& cell : cells) {
    const int label = space_->origin(first_cells[own.find(cell.nodes[0])]).cell;
    for (const int node : cell.nodes) labels[node] = label;
  }
  std::vector<double> owners_labels = labels;
  space_->copy_from_owners(owners_labels, 1);
  std::set<std::pair<double, double>> meetings;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] >= 0 && labels[node] != owners_labels[node])
      meetings.emplace(labels[node], owners_labels[node]);
  }
  for (const input::Section& joint : joints_join ? joints_ : std::vector<input::Section>()) {
    std::set<double> touched;
    for (const mesh::Group* side : sides(joint)) {
      for (const int node : mesh().nodes_of(*side)) touched.insert(labels[node]);
    }
    const std::vector<double> all = gather_all(communicator(), {touched.begin(), touched.end()});
    for (const double label : touched) meetings.emplace(label, all[0]);
  }

  std::vector<double> numbers;
  for (const auto& first : first_cells) {
    const auto [label, corner] = key_of(first.second);
    const mesh::Point& point = mesh().nodes[cells[first.second].nodes[0]];
    numbers.insert(numbers.end(),
                   {1.0 * label, corner[0] + corner[1] + corner[2], point[0], point[1], point[2]});
  }
  numbers = gather_all(communicator(), numbers);
  std::map<double, std::pair<double, mesh::Point>> known;
  for (auto next = numbers.begin(); next != numbers.end(); next += 5) {
    const std::pair place(next[1], mesh::Point{next[2], next[3], next[4]});
    auto& best = known.emplace(next[0], place).first->second;
    best = std::min(best, place);
  }
  std::map<double, int> index_of;
  for (const auto& label : known) index_of.emplace(label.first, static_cast<int>(index_of.size()));
  numbers.clear();
  for (const auto& [a, b] : meetings) numbers.insert(numbers.end(), {a, b});
  numbers = gather_all(communicator(), numbers);
  DisjointSets joined(known.size());
  for (std::size_t i = 0; i < numbers.size(); i += 2)
    joined.join(index_of.at(numbers[i]), index_of.at(numbers[i + 1]));

  std::vector<int> piece_of_label;
  std::vector<mesh::Point> points;
  for (const auto& [label, place] : known) {
    const int leader = joined.find(index_of[label]);
    const bool is_first = leader == index_of[label];
    piece_of_label.push_back(is_first ? static_cast<int>(points.size()) : piece_of_label[leader]);
    if (is_first) points.push_back(place.second);
  }
  std::vector<int> piece_of_cell;
  for (const mesh::Element& cell : cells)
    piece_of_cell.push_back(piece_of_label[index_of[labels[cell.nodes[0]]]]);
  return {piece_of_cell, points};
}

}  // namespace coldfield::fem
