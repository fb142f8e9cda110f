#include "settings.h"

#include <algorithm>
#include <map>

#include "fem/read_geometry.h"
#include "region.h"

namespace coldfield::magnetics {
namespace {

using input::Range;

AnalysisKind read_analysis(const input::Section& section) {
  const std::map<std::string, AnalysisKind> kinds{
      {"static", AnalysisKind::statics},
      {"harmonic", AnalysisKind::harmonic},
      {"transient", AnalysisKind::transient},
      {"periodic", AnalysisKind::periodic},
      {"critical current", AnalysisKind::critical_current}};
  return kinds.at(section.choice("Analysis"));
}

bool has_superconducting_surface(const input::Section& section, const materials::Library& library) {
  const std::vector<input::Section> regions = section.subsections("Region");
  return std::any_of(regions.begin(), regions.end(), [&](const input::Section& region) {
    return region.has("Material") && !names_curves(region) &&
           library.find(region["Material"]).find("Critical current density");
  });
}

}  // namespace

Settings::Settings(const input::Section& section, const materials::Library& library)
    : geometry(fem::read_geometry(section)),
      analysis(read_analysis(section)),
      element_order(steps_in_time() && has_superconducting_surface(section, library) ? 1 : 2),
      field_cooled(section.choice("Initial state") == "field cooled"),
      weakest_turn(section.choice("Criterion") == "weakest turn"),
      nonlinear_method(section.choice("Nonlinear method")),
      nonlinear_tolerance(section["Nonlinear tolerance"].number(Range::positive)),
      time_order(section.choice("Time scheme") == "BDF2" ? 2 : 1),
      time_tolerance(section["Time tolerance"].number(Range::positive)),
      cycle_tolerance(section["Cycle tolerance"].number(Range::positive)),
      most_cycles(section["Maximum cycles"].integer(1)) {
  if (const auto order = section.find("Element order")) {
    element_order = order->integer(1);
    if (element_order > 2) order->fail("must be 1 or 2");
  }
  if (const auto most = section.find("Nonlinear iterations")) most_iterations = most->integer(1);
  if (!induces_currents()) return;

  if (analysis != AnalysisKind::transient || section.has("Frequency")) {
    period = 1 / section["Frequency"].number(Range::positive);
  }
  if (analysis == AnalysisKind::transient) {
    end_time =
        period && !section.has("End time") ? *period : section["End time"].number(Range::positive);
  }
  const int steps_per_cycle = section["Steps per cycle"].integer(4);
  if (const auto step = section.find("Time step")) {
    longest_step = step->number(Range::positive);
  } else {
    longest_step = period ? *period / steps_per_cycle : end_time / 100;
  }
}

}  // namespace coldfield::magnetics
