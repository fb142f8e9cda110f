#include "analysis.h"

namespace coldfield::magnetics {
namespace {

// Direct currents, with the sources at t = 0.
class StaticAnalysis : public TimelessAnalysis {
 public:
  using TimelessAnalysis::TimelessAnalysis;

 private:
  void solve() override {
    state_.sources = problem_.drives(0);
    problem_.solve_static_field(state_);
    problem_.complete(state_);
    state_.voltage = problem_.strand_resistances();
    for (int circuit = 0; circuit < static_cast<int>(state_.voltage.size()); ++circuit) {
      state_.voltage[circuit] *= state_.sources[source::circuit(circuit)];
    }
  }
};

}  // namespace

std::unique_ptr<Analysis> make_static_analysis(Discretization& problem) {
  return std::make_unique<StaticAnalysis>(problem);
}

}  // namespace coldfield::magnetics
