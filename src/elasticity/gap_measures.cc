// The measures of a gap between two surfaces, and of the modes that change it.

#include <algorithm>
#include <cmath>
#include <limits>

#include "gap.h"
#include "solver.h"

namespace coldfield::elasticity {

using input::Var;

std::vector<double> Solver::critical_frequencies(const input::Entry& surface, double share) const {
  const Gap gap(surface, body(), equation_->surfaces());
  std::vector<double> frequencies;
  for (const fem::Mode& mode : modes()) {
    if (gap.change_in(mode.shape) > share) frequencies.push_back(frequency_of(mode));
  }
  return frequencies;
}

std::function<double()> Solver::gap_measure(const fem::MeasureCall& call) const {
  call.expect(2, 2, call.name + "(width, surface)");
  const input::Entry& surface = call.arguments[1];
  const Gap checked(surface, body(), equation_->surfaces());
  return [this, surface, is_least = call.name == "min_gap",
          width = call.arguments[0].expression({Var::x, Var::y, Var::z})] {
    const auto [least, greatest] = Gap(surface, body(), equation_->surfaces()).extremes(u_, &width);
    return is_least ? least : greatest;
  };
}

std::function<double()> Solver::critical_mode_measure(const fem::MeasureCall& call) const {
  const bool is_margin = call.name == "frequency_margin";
  call.expect(3, is_margin ? std::numeric_limits<std::size_t>::max() : 3,
              call.name + (is_margin ? "(surface, share, frequency...)" : "(surface, share, k)"));
  if (n_modes_ == 0) call.whole.fail("this needs 'Analysis = modal'");
  const input::Entry& surface = call.arguments[0];
  const Gap checked(surface, body(), equation_->surfaces());
  const double share = call.arguments[1].number(input::Range::non_negative);
  if (!is_margin) {
    return [this, surface, share, k = static_cast<std::size_t>(call.arguments[2].integer(1))] {
      const std::vector<double> frequencies = critical_frequencies(surface, share);
      return k <= frequencies.size() ? frequencies[k - 1] : HUGE_VAL;
    };
  }
  std::vector<input::Expression> excitations;
  for (std::size_t i = 2; i < call.arguments.size(); ++i)
    excitations.push_back(call.arguments[i].expression({}));
  return [this, surface, share, excitations] {
    const std::vector<double> frequencies = critical_frequencies(surface, share);
    double margin = HUGE_VAL;
    for (const input::Expression& excitation : excitations) {
      // The next mode, which has not been found, may be critical too.
      margin = std::min(margin, std::max(frequency_of(modes().back()) - excitation(), 0.0));
      for (const double frequency : frequencies)
        margin = std::min(margin, std::abs(frequency - excitation()));
    }
    return margin;
  };
}

}  // namespace coldfield::elasticity
