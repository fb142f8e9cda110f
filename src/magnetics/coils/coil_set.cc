#include "magnetics/coils/coil_set.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "coldfield/input/builtins.h"
#include "coldfield/input/text.h"

namespace coldfield::magnetics::coils {
namespace {

using input::Range;
using input::Var;

Dual& depend_on_bounds(Dual& quantity, const Influence& influence, const Coil& coil) {
  for (int i = 0; i < 4; ++i) quantity.depends_on(coil.bounds[i], influence.by_bound[i]);
  return quantity;
}

Dual magnitude(const Dual& a, const Dual& b) {
  Dual length{std::hypot(a.value, b.value)};
  if (length.value == 0) return length;
  return length.depends_on(a, a.value / length.value).depends_on(b, b.value / length.value);
}

}  // namespace

Bounds Coil::plain_bounds() const {
  return {bounds[0].value, bounds[1].value, bounds[2].value, bounds[3].value};
}

// A point that was put on a surface by arithmetic counts as in the winding.
bool Coil::contains(double x, double y) const {
  const auto [inner, outer, bottom, top] = plain_bounds();
  const double slack = 1e-12 * outer;
  return x >= inner - slack && x <= outer + slack && y >= bottom - slack && y <= top + slack;
}

Dual Coil::area() const {
  return (bounds[1] - bounds[0]) * (bounds[3] - bounds[2]);
}

CoilSet::CoilSet(const input::Section& magnetics, Compiler compile) : compile_(std::move(compile)) {
  for (const input::Section& section : magnetics.subsections("Coil")) {
    if (section.names().size() != 1) section.fail("a coil takes one name");
    coils_.push_back(read(section, section.names()[0].text()));
  }
}

Coil CoilSet::read(const input::Section& section, const std::string& name) const {
  const auto number = [&](const char* entry, Range range) {
    return compile_(section[entry], {}, range)({});
  };
  const Dual radius = number("Radius", Range::positive);
  const Dual half_thickness = number("Thickness", Range::positive) / Dual{2};
  const Dual half_height = number("Height", Range::positive) / Dual{2};
  const Dual centre = number("Axial position", Range::finite);
  if (half_thickness.value > radius.value) {
    section["Thickness"].fail(fmt::format(
        "the winding would cross the axis: it is {:.6g} thick, at a mean Radius of {:.6g}",
        2 * half_thickness.value, radius.value));
  }
  Coil coil{name,
            {radius - half_thickness, radius + half_thickness, centre - half_height,
             centre + half_height},
            number("Turns", Range::positive),
            {}};
  if (!(coil.area().value > 0)) section.fail("the winding is too thin to tell its sides apart");
  if (section.has("Current") == section.has("Current density")) {
    section.fail("set either 'Current density' or 'Current'");
  }
  coil.current_density = section.has("Current")
                             ? number("Current", Range::finite) * coil.turns / coil.area()
                             : number("Current density", Range::finite);
  return coil;
}

std::size_t CoilSet::index_of(const input::Entry& name) const {
  std::vector<std::string> names;
  for (const Coil& coil : coils_) names.push_back(coil.name);
  const auto found = std::find(names.begin(), names.end(), name.text());
  if (found == names.end()) {
    name.fail(
        fmt::format("there is no Coil '{}'{}", name.text(), input::suggest(name.text(), names)));
  }
  return found - names.begin();
}

input::VarSet CoilSet::variables() {
  return {Var::x, Var::y,  Var::z,  Var::B, Var::Bx, Var::By, Var::Bz, Var::A,
          Var::H, Var::Hx, Var::Hy, Var::J, Var::Jz, Var::fx, Var::fy};
}

Fields CoilSet::fields_at(const Dual& x, const Dual& y) const {
  Dual radial;
  Dual axial;
  Dual potential;
  Dual density;
  for (const Coil& coil : coils_) {
    const auto share = [&](const PointInfluence& influence) {
      Dual unit{influence.value};
      unit.depends_on(x, influence.by_x).depends_on(y, influence.by_y);
      return coil.current_density * depend_on_bounds(unit, influence, coil);
    };
    const PointField field = field_of(coil.plain_bounds(), x.value, y.value);
    radial = radial + share(field.radial);
    axial = axial + share(field.axial);
    potential = potential + share(field.potential);
    if (coil.contains(x.value, y.value)) density = density + coil.current_density;
  }
  const Dual size = magnitude(radial, axial);
  const Dual vacuum{mu0};
  return {{Var::x, x},
          {Var::y, y},
          {Var::z, {}},
          {Var::B, size},
          {Var::Bx, radial},
          {Var::By, axial},
          {Var::Bz, {}},
          {Var::A, potential},
          {Var::H, size / vacuum},
          {Var::Hx, radial / vacuum},
          {Var::Hy, axial / vacuum},
          {Var::J, magnitude(density, {})},
          {Var::Jz, density},
          {Var::fx, density * axial},
          {Var::fy, Dual() - density * radial}};
}

Dual CoilSet::linkage_of(std::size_t i, std::size_t j) const {
  const Coil& a = coils_[i];
  const Coil& b = coils_[j];
  const Influence of_a = linkage(a.plain_bounds(), b.plain_bounds());
  Dual result{of_a.value};
  depend_on_bounds(result, of_a, a);
  const auto moves = [](const Dual& bound) { return !bound.slopes.empty(); };
  if (std::none_of(b.bounds.begin(), b.bounds.end(), moves)) return result;
  return depend_on_bounds(result, i == j ? of_a : linkage(b.plain_bounds(), a.plain_bounds()), b);
}

Dual CoilSet::energy() const {
  Dual sum;
  for (std::size_t i = 0; i < coils_.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const Dual densities = coils_[i].current_density * coils_[j].current_density;
      sum = sum + Dual{i == j ? 0.5 : 1} * densities * linkage_of(i, j);
    }
  }
  return sum;
}

Dual CoilSet::inductance(std::size_t i, std::size_t j) const {
  return linkage_of(i, j) * coils_[i].turns / coils_[i].area() * coils_[j].turns / coils_[j].area();
}

Dual CoilSet::flux_linkage(std::size_t i) const {
  Dual sum;
  for (std::size_t j = 0; j < coils_.size(); ++j) {
    sum = sum + coils_[j].current_density * linkage_of(i, j);
  }
  return sum * coils_[i].turns / coils_[i].area();
}

std::function<Dual()> CoilSet::point_measure(const fem::MeasureCall& call) const {
  const bool is_line = call.name == "line_mean";
  const std::size_t n_arguments = is_line ? 6 : 3;
  call.expect(n_arguments, n_arguments,
              is_line ? "line_mean(expression, x1, y1, x2, y2, points)" : "at(expression, x, y)");
  const Quantity expression = compile_(call.arguments[0], variables(), Range::any);
  std::vector<Quantity> ends;
  for (std::size_t i = 0; i < (is_line ? 4U : 2U); ++i) {
    ends.push_back(
        compile_(call.arguments[1 + i], {}, i % 2 == 0 ? Range::non_negative : Range::finite));
  }
  int count = 1;
  if (is_line) {  // The compiler knows names, such as results, that the entry's scope may not.
    const double value = compile_(call.arguments[5], {}, Range::finite)({}).value;
    count = call.arguments[5].with_text(fmt::format("{}", value)).integer(2);
  }
  return [this, expression, ends, count] {
    const Dual x = ends[0]({});
    const Dual y = ends[1]({});
    if (count == 1) return expression(fields_at(x, y));
    const Dual to_x = ends[2]({}) - x;
    const Dual to_y = ends[3]({}) - y;
    Dual sum;
    for (int i = 0; i < count; ++i) {
      const Dual share{i / (count - 1.0)};
      sum = sum + expression(fields_at(x + share * to_x, y + share * to_y));
    }
    return sum / Dual{static_cast<double>(count)};
  };
}

std::vector<std::string> CoilSet::measure_names() {
  return {"energy", "inductance", "flux_linkage", "current"};
}

std::function<Dual()> CoilSet::measure(const fem::MeasureCall& call) const {
  if (call.name == "at" || call.name == "line_mean") return point_measure(call);
  if (call.name == "energy") {
    call.expect(0, 0, "energy()");
    return [this] { return energy(); };
  }
  if (call.name == "inductance") {
    call.expect(1, 2, "inductance(coil[, other coil])");
    return [this, i = index_of(call.arguments.front()), j = index_of(call.arguments.back())] {
      return inductance(i, j);
    };
  }
  if (call.name != "flux_linkage" && call.name != "current") return {};
  call.expect(1, 1, call.name + "(coil)");
  const std::size_t i = index_of(call.arguments[0]);
  if (call.name == "flux_linkage") return [this, i] { return flux_linkage(i); };
  return [&coil = coils_[i]] { return coil.current_density * coil.area() / coil.turns; };
}

}  // namespace coldfield::magnetics::coils
