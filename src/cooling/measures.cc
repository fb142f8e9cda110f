// What the cooling network shows of its solution.

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numeric>

#include "coldfield/input/text.h"
#include "network.h"

namespace coldfield::cooling {
namespace {

std::vector<int> or_all(std::vector<int> chosen, std::size_t count) {
  if (!chosen.empty()) return chosen;
  chosen.resize(count);
  std::iota(chosen.begin(), chosen.end(), 0);
  return chosen;
}

}  // namespace

double Network::total(double Stream::*quantity, const std::vector<int>& ducts) const {
  double sum = 0;
  for (const int i : or_all(ducts, ducts_.size())) sum += ducts_[i].count * streams_[i].*quantity;
  return sum;
}

// Of the streams, once they are mixed.
double Network::outlet_temperature(const std::vector<int>& ducts) const {
  double gain = 0;
  for (const int i : or_all(ducts, ducts_.size()))
    gain += ducts_[i].count * streams_[i].mass_flow * coolant_.enthalpy(inlet_, streams_[i].outlet);
  return coolant_.warmed(inlet_, gain / total(&Stream::mass_flow, ducts));
}

fem::Measure Network::measure(const fem::MeasureCall& call) const {
  std::vector<int> ducts;
  const auto fluid = [this](int i) { return coolant_.at(streams_[i].middle()); };
  using Reading = std::function<double(const std::vector<int>& ducts)>;
  struct Kind {
    std::size_t least;
    std::size_t most;
    Reading reading;
  };
  const std::size_t any = ducts_.size();
  const std::map<std::string, Kind> kinds{
      {"flow", {0, any, [this](auto& some) { return total(&Stream::flow, some); }}},
      {"mass_flow", {0, any, [this](auto& some) { return total(&Stream::mass_flow, some); }}},
      {"wall_heat", {0, any, [this](auto& some) { return total(&Stream::heat, some); }}},
      {"outlet_temperature", {0, any, [this](auto& some) { return outlet_temperature(some); }}},
      {"velocity",
       {1, 1, [this](auto& one) { return streams_[one[0]].flow / ducts_[one[0]].area; }}},
      {"reynolds_number",
       {1, 1,
        [this, fluid](auto& one) {
          return ducts_[one[0]].reynolds(streams_[one[0]].mass_flow, fluid(one[0]));
        }}},
      {"pressure_drop", {0, 0, [this](auto&) { return pressure_drop_; }}},
      {"inlet_temperature", {0, 0, [this](auto&) { return inlet_; }}},
      {"inlet_heat", {0, 0, [this](auto&) { return inlet_heat(); }}},
      {"enthalpy_rise", {0, 0, [this](auto&) {
                           return total(&Stream::mass_flow) *
                                  coolant_.enthalpy(supplied_, outlet_temperature());
                         }}}};
  if (call.name == "heater_power") return heater_power(call);
  const auto kind = kinds.find(call.name);
  if (kind == kinds.end()) {
    std::vector<std::string> names{"heater_power"};
    for (const auto& known : kinds) names.push_back(known.first);
    call.whole.fail(
        fmt::format("unknown measure '{}'{}", call.name, input::suggest(call.name, names)));
  }
  const auto& [least, most, reading] = kind->second;
  call.expect(least, most, call.name + (most == 0 ? "()" : least == 1 ? "(duct)" : "([duct...])"));
  for (const input::Entry& name : call.arguments) ducts.push_back(duct_named(name));
  return [this, ducts, reading = reading] {
    return is_solved_ ? std::optional(reading(ducts)) : std::nullopt;
  };
}

fem::Measure Network::heater_power(const fem::MeasureCall& call) const {
  call.expect(1, 1, "heater_power(heater)");
  const std::string& name = call.arguments[0].text();
  std::vector<std::string> names;
  for (const Heater& heater : heaters_) {
    if (heater.name == name)
      return [this, &heater] { return is_solved_ ? std::optional(heater.watts) : std::nullopt; };
    names.push_back(heater.name);
  }
  call.whole.fail(fmt::format("Cooling has no heater '{}'{}", name, input::suggest(name, names)));
}

std::vector<std::pair<std::string, double>> Network::history() const {
  return {{"flow", is_solved_ ? total(&Stream::flow) : NAN},
          {"pressure_drop", is_solved_ ? pressure_drop_ : NAN},
          {"outlet_temperature", is_solved_ ? outlet_temperature() : NAN}};
}

std::string Network::description() const {
  const double T = supply_temperature(0);
  std::string text = fmt::format("Cooling: {} of {:.4g} kg/m³ at {:.5g} K, along {}\n",
                                 section_.has("Coolant") ? section_["Coolant"].text() : "air",
                                 coolant_.at(T).density, T, section_.choice("Direction"));
  for (const Duct& duct : ducts_) {
    text += fmt::format("  {}: {:g} of {:.4g} m², {:.4g} m long; hydraulic diameter {:.4g} m\n",
                        duct.name, duct.count, duct.area, duct.length, duct.diameter);
  }
  return text;
}

}  // namespace coldfield::cooling
