#include "line.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "coldfield/fem/vectors.h"
#include "coldfield/input/collective.h"
#include "coldfield/input/text.h"
#include "coldfield/output/table_file.h"

namespace coldfield::coupling {
namespace {

const fem::Physics& physics_of(const input::Section& line, const std::vector<NamedPhysics>& all) {
  if (all.empty()) line.fail("the file has no physics");
  if (all.size() == 1 && !line.has("Physics")) return *all.front().physics;
  const std::string name = line.choice("Physics");
  for (const NamedPhysics& named : all) {
    if (named.name == name) return *named.physics;
  }
  line["Physics"].fail(fmt::format("the file has no physics '{}'", name));
}

mesh::Point read_point(const input::Entry& entry, std::size_t dimension) {
  mesh::Point point{};
  const std::vector<input::Entry> coordinates = entry.list(dimension);
  for (std::size_t axis = 0; axis < dimension; ++axis) point[axis] = coordinates[axis].number();
  return point;
}

}  // namespace

input::Declaration Line::declare(bool within_physics) {
  input::Declaration line("Line", "Fields along a straight line at the end, in line_NAME.csv.");
  line.with_names()
      .entry("From", "", "m", "The first point: x, y and, in 3D, z.")
      .entry("To", "", "m", "The last point.")
      .entry("Points", "101", "", "How many, evenly spaced.")
      .entry("Fields", "", "", "Expressions, with commas between them. Each is a column.");
  if (!within_physics) {
    line.choice("Physics", "", {"magnetics", "heat", "elasticity"},
                "Whose fields they are, if the file has several.");
  }
  return line;
}

std::vector<Line> Line::read_all(const input::Section& file,
                                 const std::vector<NamedPhysics>& physics, bool are_some) {
  std::vector<Line> lines;
  std::set<std::string> taken;
  const auto add = [&](const input::Section& section, const fem::Physics& sampled) {
    if (!taken.insert(lines.emplace_back(section, sampled).name_).second) {
      section.fail("another line has this name");
    }
  };
  for (const input::Section& line : file.subsections("Line")) {
    const auto is_named = [&](const NamedPhysics& named) {
      return named.name == line.choice("Physics");
    };
    if (!are_some || std::any_of(physics.begin(), physics.end(), is_named))
      add(line, physics_of(line, physics));
  }
  for (const NamedPhysics& named : physics) {
    for (const input::Section& line : named.section.subsections("Line")) add(line, *named.physics);
  }
  return lines;
}

Line::Line(const input::Section& section, const fem::Physics& physics)
    : name_(section.names().front().text()), columns_{"distance", "x", "y", "z"} {
  if (section.names().size() != 1 ||
      !std::all_of(name_.begin(), name_.end(), input::is_name_character)) {
    section.fail("a line has one name, of letters, digits and '_'");
  }
  const std::size_t dimension = section["From"].list().size() > 2 ? 3 : 2;
  const mesh::Point from = read_point(section["From"], dimension);
  const mesh::Point span = fem::difference(read_point(section["To"], dimension), from);
  const int count = section["Points"].integer(2);
  const std::vector<input::Entry> fields = section["Fields"].list();
  columns_.resize(1 + dimension);
  for (const input::Entry& field : fields) columns_.push_back(field.text());

  for (int i = 0; i < count; ++i) {
    const double share = i / (count - 1.0);
    Station& station = stations_.emplace_back();
    station.place = {share * fem::norm(span)};
    fem::MeasureCall call{section["From"], "at", {fields.front()}};
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      station.place.push_back(from[axis] + share * span[axis]);
      call.arguments.push_back(call.whole.with_text(fmt::format("{}", station.place.back())));
    }
    for (const input::Entry& field : fields) {
      call.arguments[0] = field;
      station.values.push_back(physics.measure(call));
    }
  }
}

void Line::write(const std::filesystem::path& directory, MPI_Comm communicator) const {
  std::vector<std::vector<double>> rows;
  for (const Station& station : stations_) {
    rows.push_back(station.place);
    for (const fem::Measure& value : station.values) rows.back().push_back(value().value_or(NAN));
  }
  collectively(communicator, [&] {
    if (rank_in(communicator) != 0) return;
    output::TableFile file(directory / fmt::format("line_{}.csv", name_), columns_);
    for (const std::vector<double>& row : rows) file.add(row);
  });
}

}  // namespace coldfield::coupling
