#include "analysis.h"
#include "magnetics/nonlinear/step_solver.h"

namespace coldfield::magnetics {
namespace {

// Direct currents, with the sources at t = 0.
class StaticAnalysis : public TimelessAnalysis {
 public:
  using TimelessAnalysis::TimelessAnalysis;

 private:
  void solve() override {
    state_.sources = problem_.drives(0);
    solve_static_field(problem_, state_);
    problem_.update_conduction(state_);
    state_.voltage = problem_.strand_resistances();
    for (int circuit = 0; circuit < static_cast<int>(state_.voltage.size()); ++circuit) {
      state_.voltage[circuit] *= state_.sources[source::circuit(circuit)];
    }
  }
};

}  // namespace

std::unique_ptr<Analysis> make_static_analysis(Problem& problem) {
  return std::make_unique<StaticAnalysis>(problem);
}

}  // namespace coldfield::magnetics
