#include "problem.h"

namespace coldfield::magnetics {

namespace {

std::vector<Conduction::Place> places_of(const Model& model, const Sites& sites) {
  std::vector<Conduction::Place> places;
  for (int index = 0; index < sites.count(); ++index) {
    const CurrentSite& site = sites[index];
    const Vector2 at = site.position;
    places.push_back(
        {{at.x, at.y, model.z}, site.region, {site.normal.x, site.normal.y, 0}, site.fill});
  }
  return places;
}

}  // namespace

Problem::Problem(const input::Section& section, const fem::Context& context,
                 std::optional<double> height, mesh::Mesh mesh, double widening)
    : Layout(section, context, height, std::move(mesh), widening),
      timings(context.timings),
      iron(model),
      site_field(model, sites),
      conduction(model, places_of(model, sites)) {
  Assembly assembly(*this);
  const output::Timings::Activity condensing(timings, "magnetics: condensing the air");
  site_stiffness = assembly.site_stiffness;
  circuit_loads = assembly.circuit_loads;
  equations = std::make_unique<FieldEquations>(*this, std::move(assembly), iron);
  statistics.unknowns = n_unknowns;
}

Vector Problem::drives(double time, double turn) const {
  const input::FieldValues now = model.moment(time);
  Vector values{model.applied_field[0](now), model.applied_field[1](now), 1};
  for (const Circuit& circuit : windings.circuits) {
    values.push_back(circuit.drive ? circuit.drive_factor * (*circuit.drive)(now) : 0);
  }
  machine.set_phases(time, turn, values);
  return values;
}

void Problem::fill_prescribed_sites(State& state) const {
  for (int site = sites.n_solved(); site < sites.count(); ++site) {
    const Region& region = model.regions[sites[site].region];
    if (!region.circuit || is_solved(region, model.settings)) continue;
    const double density =
        windings.direct_density[site] * state.sources[source::circuit(*region.circuit)];
    state.current_density[site] = density;
    state.electric_field[site] = density * conduction[site].direct_resistivity();
  }
}

Vector Problem::strand_resistances() const {
  Vector resistances(windings.circuits.size());
  for (int site = sites.n_solved(); site < sites.count(); ++site) {
    if (const auto circuit = model.regions[sites[site].region].circuit) {
      const double density = windings.direct_density[site];
      resistances[*circuit] +=
          density * density * conduction[site].direct_resistivity() * sites[site].volume();
    }
  }
  return resistances;
}

void Problem::update_conduction(const State& state) {
  if (conduction.depends_on_field()) {
    std::vector<mesh::Point> flux_density;
    flux_density.reserve(sites.count());
    for (const Vector2 value : flux_density_at_sites(state))
      flux_density.push_back({value.x, value.y, 0});
    conduction.update(state.time, std::move(flux_density));
  } else {
    conduction.update(state.time);
  }
}

}  // namespace coldfield::magnetics
