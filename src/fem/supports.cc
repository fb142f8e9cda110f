#include "supports.h"

#include <algorithm>

#include "coldfield/fem/vectors.h"
#include "coldfield/input/collective.h"
#include "dense.h"

namespace coldfield::fem {

Supports::Supports(const Space& space, int n_components, std::vector<Hold> holds)
    : space_(space),
      n_components_(n_components),
      holds_(std::move(holds)),
      slot_of_node_(space.n_nodes(), -1) {
  const auto hangs = [&](const Hold& hold) { return space.hanging().count(hold.node) > 0; };
  holds_.erase(std::remove_if(holds_.begin(), holds_.end(), hangs), holds_.end());
  const int n = n_components;
  const std::size_t stride = static_cast<std::size_t>(n) * n;
  std::vector<double> sums(space.n_nodes() * stride);
  for (const Hold& hold : holds_) {
    for (int k = 0; k < n * n; ++k) {
      sums[hold.node * stride + k] += hold.direction[k / n] * hold.direction[k % n];
    }
  }
  space.sum_copies(sums, n * n);

  // Neighbouring facets of a curved surface disagree a little about its normal: by up to 5° if they
  // are curved too, and 25° if they are flat. That is no second direction.
  const double least_share = space.mesh().order == 1 ? 0.05 : 2e-3;
  for (int node = 0; node < space.n_nodes(); ++node) {
    double* matrix = &sums[node * stride];
    if (std::all_of(matrix, matrix + stride, [](double entry) { return entry == 0; })) continue;
    slot_of_node_[node] = static_cast<int>(held_.size());
    HeldNode& held = held_.emplace_back(HeldNode{node, {}, {}});
    const std::vector<double> strengths = diagonalize(n, matrix);
    for (int mode = 0; mode < n; ++mode) {
      const bool is_free = strengths[mode] < least_share * strengths.back();
      for (int k = 0; k < n * n; ++k) {
        const double product = matrix[mode * n + k / n] * matrix[mode * n + k % n];
        (is_free ? held.freedom : held.inverse)[k / n][k % n] +=
            is_free ? product : product / strengths[mode];
      }
    }
  }
}

mesh::Point Supports::apply(const Matrix& matrix, const std::vector<double>& values,
                            int node) const {
  mesh::Point product{};
  for (int k = 0; k < n_components_; ++k) {
    add_scaled(product, values[node * n_components_ + k], matrix[k]);
  }
  return product;
}

void Supports::impose(std::vector<double>& solution, double time) const {
  std::vector<double> demands(solution.size());
  collectively(space_.communicator(), [&] {
    input::FieldValues values;
    values[input::Var::t] = time;
    for (const Hold& hold : holds_) {
      if (hold.value == nullptr) continue;
      values.set_position(space_.mesh().nodes[hold.node]);
      const double value = (*hold.value)(values);
      for (int k = 0; k < n_components_; ++k) {
        demands[hold.node * n_components_ + k] += value * hold.direction[k];
      }
    }
  });
  space_.sum_copies(demands, n_components_);
  project(solution);
  for (const HeldNode& held : held_) {
    const mesh::Point value = apply(held.inverse, demands, held.node);
    for (int k = 0; k < n_components_; ++k) solution[held.node * n_components_ + k] += value[k];
  }
  space_.complete(solution, n_components_);
}

void Supports::project(std::vector<double>& values) const {
  for (const HeldNode& held : held_) {
    const mesh::Point free = apply(held.freedom, values, held.node);
    for (int k = 0; k < n_components_; ++k) values[held.node * n_components_ + k] = free[k];
  }
}

mesh::Point Supports::reaction(const mesh::Group& group,
                               const std::vector<double>& residual) const {
  mesh::Point sum{};
  for (const Hold& hold : holds_) {
    if (hold.dimension != group.dimension ||
        !std::binary_search(group.elements.begin(), group.elements.end(), hold.element)) {
      continue;
    }
    const mesh::Point shares = apply(held_[slot_of_node_[hold.node]].inverse, residual, hold.node);
    add_scaled(sum, dot(hold.direction, shares), hold.direction);
  }
  over_ranks(space_.communicator(), MPI_SUM, sum.data(), sum.size());
  return sum;
}

}  // namespace coldfield::fem
