#include <fmt/format.h>

#include <algorithm>

#include "formulation.h"
#include "magnetics/nonlinear/step_solver.h"
#include "magnetics/results/solution_field.h"

namespace coldfield::magnetics {
namespace {

class PlaneFormulation : public Formulation {
 public:
  PlaneFormulation(const input::Section& section, const fem::Context& context,
                   std::optional<double> z)
      : problem_(section, context, z) {
    for (int index = 0; index < problem_.sites.count(); ++index) {
      const CurrentSite& site = problem_.sites[index];
      const Vector2 position = model().position(site.node);
      sites_.push_back({{position.x, position.y, model().z}, site.volume(), site.region});
    }
  }

  const Model& model() const override { return problem_.model; }
  output::Timings& timings() const override { return problem_.timings; }
  fem::Statistics& statistics() override { return problem_.statistics; }
  const std::vector<Site>& sites() const override { return sites_; }
  int n_solved_sites() const override { return problem_.sites.n_solved(); }
  Conduction& conduction() override { return problem_.conduction; }
  const std::vector<Circuit>& circuits() const override { return problem_.windings.circuits; }

  bool feeds_solved_sites(int circuit) const override {
    for (const Windings::Turn& turn : problem_.windings.turns) {
      for (const Windings::Feed& feed : turn.feeds) {
        if (feed.circuit == circuit) return true;
      }
    }
    return false;
  }

  Vector strand_resistances() const override { return problem_.strand_resistances(); }
  Vector drives(double time) const override { return problem_.drives(time); }

  const input::Entry& drive_entry(int column) const override {
    return column < source::magnets ? model().applied_field[column].entry()
                                    : circuits()[column - source::circuit(0)].drive.value().entry();
  }

  State empty_state() const override { return problem_.equations->empty_state(); }

  std::unique_ptr<ImplicitStep> make_step() override {
    return std::make_unique<StepSolver>(problem_);
  }

  void solve_static_field(State& state) override { magnetics::solve_static_field(problem_, state); }

  void complete(State& state) override {
    problem_.update_conduction(state);
    problem_.fill_prescribed_sites(state);
  }

  void load_sites(const State& state, Vector& heat,
                  std::vector<mesh::Point>& force) const override {
    const std::vector<Vector2> flux_density = problem_.flux_density_at_sites(state);
    for (int site = 0; site < problem_.sites.count(); ++site) {
      const double density = state.current_density[site];
      const Vector2 push =
          -density * cross_current_direction(model().settings.geometry, flux_density[site]);
      heat[site] = density * state.electric_field[site];
      force[site] = {push.x, push.y, 0};
    }
  }

  Vector watched(const State& state) const override { return state.unknowns; }

  std::unique_ptr<Analysis> make_analysis() override {
    if (model().settings.analysis == AnalysisKind::critical_current)
      return make_critical_current_analysis(*this, problem_);
    return make_general_analysis(*this);
  }

  std::unique_ptr<Solution> make_solution(const Analysis& analysis) const override {
    return std::make_unique<SolutionField>(problem_, analysis);
  }

  bool is_distributed() const override { return false; }
  std::string describe_method() const override { return ""; }

  std::string describe_conductor(int region) const override {
    double area = 0;
    for (int site = 0; site < problem_.sites.count(); ++site) {
      if (problem_.sites[site].region == region) area += problem_.sites[site].area;
    }
    return fmt::format("{} piece(s), {:.4g} m²", problem_.sites.pieces(region).size(), area);
  }

 private:
  Problem problem_;
  std::vector<Site> sites_;
};

}  // namespace

std::unique_ptr<Formulation> make_plane_formulation(const input::Section& section,
                                                    const fem::Context& context,
                                                    std::optional<double> z) {
  return std::make_unique<PlaneFormulation>(section, context, z);
}

}  // namespace coldfield::magnetics
