#include "measures.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "coldfield/input/text.h"
#include "force.h"
#include "integrals.h"

namespace coldfield::magnetics {
namespace {

using Value = std::optional<double>;

// Reads the arguments of one call.
class Call {
 public:
  Call(const fem::MeasureCall& call, const SolutionField& field)
      : call_(call), field_(field), model_(field.problem().model) {}

  const SolutionField& field() const { return field_; }
  const Model& model() const { return model_; }
  const std::vector<input::Entry>& arguments() const { return call_.arguments; }

  void expect(std::size_t least, std::size_t most, const std::string& arguments) const {
    call_.expect(least, most, fmt::format("{}({})", call_.name, arguments));
  }

  void require(bool condition, const std::string& need) const {
    if (!condition) call_.whole.fail(fmt::format("magnetics.{} {}", call_.name, need));
  }

  // The regions with a section that lie in the group that is named first, or else all.
  std::vector<int> regions() const {
    const mesh::Group* group = arguments().empty() ? nullptr : &field_.region(arguments()[0]);
    std::vector<int> found;
    for (int index = 0; index < static_cast<int>(model_.regions.size()); ++index) {
      const mesh::Group& own = *model_.regions[index].group;
      if (group == nullptr || (own.dimension == group->dimension &&
                               std::includes(group->elements.begin(), group->elements.end(),
                                             own.elements.begin(), own.elements.end()))) {
        found.push_back(index);
      }
    }
    if (group != nullptr) {
      require(!found.empty(),
              fmt::format("needs a region with a section, and '{}' has none", group->name));
    }
    return found;
  }

  int region() const {
    const std::vector<int> found = regions();
    require(found.size() == 1, "takes one region, not a group of several");
    return found[0];
  }

  // The circuit of that name, or of the region of that name.
  std::optional<int> find_circuit() const {
    expect(1, 1, "region or circuit");
    const input::Entry& name = arguments()[0];
    std::vector<std::string> valid;
    for (int index = 0; index < static_cast<int>(model_.circuits.size()); ++index) {
      if (model_.circuits[index].name == name.text()) return index;
      valid.push_back(model_.circuits[index].name);
    }
    for (const Region& region : model_.regions) {
      if (region.group->name == name.text() ||
          std::to_string(region.group->number) == name.text()) {
        return region.circuit;
      }
      valid.push_back(region.group->name);
    }
    name.fail(fmt::format("Magnetics has no Region or Circuit '{}'{}", name.text(),
                          input::suggest(name.text(), valid)));
  }

  int circuit() const {
    const std::optional<int> found = find_circuit();
    require(found.has_value(), "needs a region that has a Current, a Voltage or a Circuit");
    return found.value_or(0);
  }

 private:
  const fem::MeasureCall& call_;
  const SolutionField& field_;
  const Model& model_;
};

double sum_over(const std::vector<int>& regions, const SolutionField& field, const Totals& totals) {
  const Vector heat = heat_by_region(field.problem(), totals);
  return std::accumulate(regions.begin(), regions.end(), 0.0,
                         [&](double sum, int region) { return sum + heat[region]; });
}

fem::Measure loss(const Call& call) {
  call.expect(0, 1, "region");
  return [&field = call.field(), regions = call.regions()]() -> Value {
    if (!field.knows({input::Var::Q})) return std::nullopt;
    const Sites& sites = field.problem().sites;
    double power = 0;
    for (int site = 0; site < sites.count(); ++site) {
      if (std::binary_search(regions.begin(), regions.end(), sites[site].region))
        power += field.heat(site) * sites[site].volume();
    }
    return power;
  };
}

fem::Measure dissipated_energy(const Call& call) {
  call.expect(0, 1, "region");
  call.require(call.model().settings.induces_currents(), "needs an analysis with time");
  return [&field = call.field(), regions = call.regions()] {
    return sum_over(regions, field, field.analysis().ledger().whole());
  };
}

fem::Measure loss_per_cycle(const Call& call) {
  call.expect(0, 1, "region");
  const Settings& settings = call.model().settings;
  call.require(settings.period.has_value(), "needs an analysis with time and a Frequency");
  call.require(
      settings.analysis != AnalysisKind::transient || 2 * settings.end_time >= settings.period,
      "needs an End time of at least half a period");
  return [&field = call.field(), regions = call.regions()]() -> Value {
    const std::optional<Totals>& cycle = field.analysis().cycle();
    if (!cycle || !field.analysis().finished()) return std::nullopt;
    return sum_over(regions, field, *cycle);
  };
}

fem::Measure supplied_energy(const Call& call) {
  call.expect(0, 0, "");
  call.require(call.model().settings.induces_currents(), "needs an analysis with time");
  return [&field = call.field()] { return field.analysis().ledger().supplied_energy(); };
}

fem::Measure energy(const Call& call) {
  call.expect(0, 1, "region");
  const mesh::Group* cells =
      call.arguments().empty() ? nullptr : &call.model().mesh.region(call.arguments()[0]);
  return [&field = call.field(), cells] { return stored_energy(field, cells); };
}

double current_of(const SolutionField& field, int circuit) {
  return field.analysis().state().sources[source::circuit(circuit)];
}

fem::Measure current(const Call& call) {
  if (const std::optional<int> circuit = call.find_circuit()) {
    return [&field = call.field(), circuit = *circuit] { return current_of(field, circuit); };
  }
  const int region = call.region();
  call.require(call.model().regions[region].carries_current(), "needs a region that conducts");
  return [&field = call.field(), region] { return net_current(field, region); };
}

fem::Measure critical_current(const Call& call) {
  call.require(call.model().settings.analysis == AnalysisKind::critical_current,
               "needs 'Analysis = critical current'");
  const int circuit = call.circuit();
  const std::vector<Windings::Turn>& turns = call.field().problem().windings.turns;
  call.require(std::any_of(turns.begin(), turns.end(),
                           [&](const Windings::Turn& turn) {
                             return turn.feeds.front().circuit == circuit;
                           }),
               "needs a solid region or a stack that superconducts");
  return current(call);
}

fem::Measure voltage(const Call& call) {
  return [&field = call.field(), circuit = call.circuit()] {
    return field.analysis().state().voltage[circuit];
  };
}

fem::Measure linkage(const Call& call) {
  return [&field = call.field(), circuit = call.circuit()] { return flux_linkage(field, circuit); };
}

fem::Measure inductance(const Call& call) {
  return [&field = call.field(), circuit = call.circuit()]() -> Value {
    if (current_of(field, circuit) == 0 && !field.analysis().finished()) return std::nullopt;
    return flux_linkage(field, circuit) / current_of(field, circuit);
  };
}

void require_planar(const Call& call) {
  call.require(call.model().settings.geometry == fem::Geometry::planar,
               "is zero by symmetry about the axis; the outward load is integral(fx, region)");
}

template <double Vector2::*component>
fem::Measure moment(const Call& call) {
  call.expect(0, 1, "region");
  if (component == &Vector2::x) require_planar(call);
  return [&field = call.field(), regions = call.regions()] {
    double sum = 0;
    for (const int region : regions) sum += magnetic_moment(field, region).*component;
    return sum;
  };
}

template <double Vector2::*component>
fem::Measure force(const Call& call) {
  call.expect(1, 1, "region");
  if (component == &Vector2::x) require_planar(call);
  return [&field = call.field(),
          meter = ForceMeter(call.model(), call.region(), call.arguments()[0])] {
    return meter(field).force.*component;
  };
}

fem::Measure torque(const Call& call) {
  const std::size_t n_arguments = call.arguments().size() > 1 ? 3 : 1;
  call.expect(n_arguments, n_arguments, "region[, x, y]");
  require_planar(call);
  std::vector<input::Expression> pivot;
  for (std::size_t i = 1; i < n_arguments; ++i) pivot.push_back(call.arguments()[i].expression({}));
  return [&field = call.field(), pivot,
          meter = ForceMeter(call.model(), call.region(), call.arguments()[0])] {
    const Wrench wrench = meter(field);
    return wrench.torque - (pivot.empty() ? 0 : cross({pivot[0](), pivot[1]()}, wrench.force));
  };
}

}  // namespace

fem::Measure measure_of(const fem::MeasureCall& call, const SolutionField& field) {
  if (std::optional<fem::Measure> measure = fem::field_measure(call, field)) return *measure;
  const std::map<std::string, fem::Measure (*)(const Call&)> makers{
      {"loss", loss},
      {"loss_per_cycle", loss_per_cycle},
      {"dissipated_energy", dissipated_energy},
      {"supplied_energy", supplied_energy},
      {"energy", energy},
      {"current", current},
      {"critical_current", critical_current},
      {"voltage", voltage},
      {"flux_linkage", linkage},
      {"inductance", inductance},
      {"moment_x", moment<&Vector2::x>},
      {"moment_y", moment<&Vector2::y>},
      {"force_x", force<&Vector2::x>},
      {"force_y", force<&Vector2::y>},
      {"torque", torque}};
  const auto maker = makers.find(call.name);
  if (maker == makers.end()) {
    std::vector<std::string> names;
    names.reserve(makers.size());
    for (const auto& named : makers) names.push_back(named.first);
    call.refuse(names);
  }
  return [&field, measure = maker->second({call, field})] {
    return field.analysis().has_state() ? measure() : std::nullopt;
  };
}

}  // namespace coldfield::magnetics
