#include "polyphase.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace coldfield::magnetics {
namespace {

WindingLayout read_layout(const input::Section& section) {
  WindingLayout layout{section["Slots"].integer(2), section["Poles"].integer(2),
                       section["Phases"].integer(2),
                       static_cast<int>(section["Layers"].list().size()), 0};
  if (layout.layers < 1 || layout.layers > 2) section["Layers"].fail("name one or two surfaces");
  if (layout.slots > 100000) section["Slots"].fail("the limit is 100000");
  if (layout.phases > layout.slots) section["Phases"].fail("there are fewer slots than that");
  layout.pitch =
      section.has("Pitch") ? section["Pitch"].integer(1) : std::max(layout.slots / layout.poles, 1);
  if (const std::string fault = layout.fault(); !fault.empty()) section.fail(fault);
  return layout;
}

struct Patch {
  int cell;
  double angle;
  double area;
};

std::vector<Patch> patches_of(const mesh::Mesh& mesh, const mesh::Group& layer) {
  std::vector<Patch> patches;
  fem::CellValues values(mesh, fem::Geometry::planar, fem::CellValues::At::gauss_points);
  for (const int cell : layer.elements) {
    values.reinit(2, cell);
    Vector2 moment;
    double area = 0;
    for (int q = 0; q < values.n_points(); ++q) {
      moment += values.weight(q) * in_plane(values.point(q));
      area += values.weight(q);
    }
    patches.push_back({cell, angle_of(moment), area});
  }
  return patches;
}

// The centre line of the first slot from the x axis.
double find_first_slot(const input::Section& section, int slots,
                       const std::vector<std::vector<Patch>>& layers) {
  std::complex<double> sum;
  double area = 0;
  for (const std::vector<Patch>& layer : layers) {
    for (const Patch& patch : layer) {
      sum += std::polar(patch.area, slots * patch.angle);
      area += patch.area;
    }
  }
  if (std::abs(sum) < 0.1 * area) {
    section.fail(fmt::format(
        "the layers do not show {} separate slots; check 'Slots', or set 'First slot'", slots));
  }
  const double phase = std::arg(sum);
  return (phase < -0.1 ? phase + 2 * pi : phase) / slots;
}

// The layer's region, which the user need not have given a section.
int region_of_layer(const input::Entry& name, Model& model, const materials::Library& library) {
  const mesh::Group* group = &model.mesh.region(name);
  const auto is_layer = [&](const Region& region) { return region.group == group; };
  const auto index = static_cast<int>(
      std::find_if(model.regions.begin(), model.regions.end(), is_layer) - model.regions.begin());
  if (index == static_cast<int>(model.regions.size()))
    model.add_region(model.section.defaults("Region"), name, library);
  const Region& region = model.regions[index];
  if (model.is_split(index)) name.fail("'" + name.text() + "' is a layer of a winding already");
  if (region.has_drive()) region.fail("its Winding drives this region already");
  if (const std::string type = region.section.choice("Type");
      type != "automatic" && type != "stranded")
    region.section["Type"].fail("a layer of a Winding is stranded");
  return index;
}

void wind_layer(const Polyphase& winding, int layer, const input::Entry& name, int region,
                const std::vector<Patch>& patches, double first_slot, Model& model) {
  const int slots = winding.layout.slots;
  std::map<int, double> areas;
  std::map<std::pair<int, int>, std::pair<std::vector<int>, double>> parts;
  for (const Patch& patch : patches) {
    const long turned = std::lround((patch.angle - first_slot) * slots / (2 * pi));
    const auto slot = static_cast<int>((turned % slots + slots) % slots);
    areas[slot] += patch.area;
    const auto [phase, sign] = winding.layout.side(slot, layer);
    auto& [cells, area] = parts[{phase, -sign}];
    cells.push_back(patch.cell);
    area += patch.area;
  }
  double whole_side = 0;
  for (const auto& slot : areas) whole_side = std::max(whole_side, slot.second);
  int n_cut = 0;
  for (const auto& slot : areas) n_cut += slot.second < 0.9 * whole_side ? 1 : 0;
  // Only the two sides of a sector may cut a slot.
  if (n_cut > 2) {
    name.fail(fmt::format(
        "'{}' does not fall into equal coil sides in {} slots; check 'Slots' and 'First slot'",
        name.text(), slots));
  }
  Region pattern = model.regions[region];
  pattern.kind = Region::Kind::stranded;
  for (auto& [key, part] : parts) {
    const double n_sides = part.second / whole_side;
    const double halves = std::round(2 * n_sides) / 2;
    Region side = pattern;
    side.circuit = winding.first_circuit + key.first;
    side.direction = -key.second;
    side.turns *= std::abs(halves - n_sides) < 0.02 * n_sides ? halves : n_sides;
    model.add_part(region, std::move(side), std::move(part.first),
                   fmt::format("{}{}", key.second > 0 ? "-" : "+",
                               model.circuits[winding.first_circuit + key.first].name));
  }
}

}  // namespace

Polyphase::Polyphase(const input::Section& section, const input::Entry& name, Model& model,
                     const materials::Library& library)
    : section(section),
      name(name.text()),
      layout(read_layout(section)),
      load_angle(section["Load angle"].expression({input::Var::t, input::Var::z})),
      first_circuit(static_cast<int>(model.circuits.size())) {
  if (!section.has("Current") && !section.has("Voltage"))
    section.fail("set a 'Current' or a 'Voltage'");
  for (int phase = 1; phase <= layout.phases; ++phase) {
    const std::string own = fmt::format("{}_{}", name.text(), phase);
    for (const Circuit& other : model.circuits) {
      if (other.name == own) name.fail(fmt::format("there is a circuit '{}' already", own));
    }
    model.circuits.push_back(Circuit::read(section, own, model.settings));
  }
  const std::vector<input::Entry> names = section["Layers"].list();
  std::vector<int> regions;
  std::vector<std::vector<Patch>> layers;
  for (const input::Entry& layer : names) {
    regions.push_back(region_of_layer(layer, model, library));
    layers.push_back(patches_of(model.mesh, model.mesh.region(layer)));
  }
  if (regions.size() == 2 && regions[0] == regions[1]) names[1].fail("name two different surfaces");
  const double first_slot = section.has("First slot")
                                ? section["First slot"].number()
                                : find_first_slot(section, layout.slots, layers);
  for (int layer = 0; layer < layout.layers; ++layer)
    wind_layer(*this, layer, names[layer], regions[layer], layers[layer], first_slot, model);
  // A follows the current sheet, and the radial field, its derivative, peaks a quarter wave before.
  first_axis = layout.poles * first_slot / 2 + std::arg(layout.phasor(1)) - pi / 2;
}

double Polyphase::factor(int phase, double field_angle) const {
  return std::sqrt(2.0) * std::cos(field_angle - first_axis - layout.lag(phase));
}

bool Polyphase::repeats_after(int slots) const {
  const auto current = [&](int slot, int layer) {
    const auto [phase, sign] = layout.side(slot, layer);
    return 1.0 * sign * std::polar(1.0, -layout.lag(phase));
  };
  const std::complex<double> advance = std::polar(1.0, pi * layout.poles * slots / layout.slots);
  for (int slot = 0; slot < layout.slots; ++slot) {
    for (int layer = 0; layer < layout.layers; ++layer) {
      if (std::abs(current(slot + slots, layer) * advance - current(slot, layer)) > 1e-6)
        return false;
    }
  }
  return true;
}

}  // namespace coldfield::magnetics
