#include "coldfield/input/data_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "coldfield/input/text.h"
#include "units.h"

namespace coldfield::input {
namespace {

using Cells = std::vector<std::string>;

// With spaces as separators, a unit in brackets stays with the name before it.
Cells split_cells(const std::string& line, char separator) {
  Cells cells(1);
  bool quoted = false;
  int depth = 0;
  const std::string text = separator == ' ' ? trim(line) : line;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '(' || c == '[') ++depth;
    if ((c == ')' || c == ']') && depth > 0) --depth;
    const bool joins = separator == ' ' && (depth > 0 || text.find_first_of(" ([", i + 1) == i + 1);
    if (c == '"') {
      quoted = !quoted;
    } else if (c == separator && !quoted && !joins) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) cell = trim(cell);
  return cells;
}

std::optional<double> to_number(std::string cell, bool decimal_commas) {
  if (cell.rfind("\u2212", 0) == 0) cell.replace(0, 3, "-");
  if (cell.rfind('+', 0) == 0) cell.erase(0, 1);
  for (char& c : cell) {
    if (c == ',' && decimal_commas) c = '.';
    if (c == 'D' || c == 'd') c = 'e';
  }
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (error != std::errc() || end != cell.data() + cell.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

bool is_blank(const std::string& cell) {
  const std::string word = canonical(cell);
  return word.find_first_not_of('-') == std::string::npos || word == "nan" || word == "n/a" ||
         word == "#n/a" || word == "na";
}

bool is_comment(const std::string& line) {
  return line.rfind('#', 0) == 0 || line.rfind('%', 0) == 0;
}

// Mostly numbers, and two at least.
bool is_data(const Cells& cells) {
  const auto numbers = std::count_if(cells.begin(), cells.end(),
                                     [](const std::string& cell) { return to_number(cell, true); });
  const auto blanks = std::count_if(cells.begin(), cells.end(), is_blank);
  return numbers >= 2 && 2 * numbers + blanks >= static_cast<long>(cells.size());
}

// The first row of numbers, and what separates them.
std::optional<std::pair<std::size_t, char>> find_data(const std::vector<std::string>& lines) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    for (const char separator : {'\t', ';', ',', ' '}) {
      const Cells cells = split_cells(lines[i], separator);
      if (!is_comment(lines[i]) && is_data(cells)) return std::pair(i, separator);
      if (cells.size() > 1 && separator != ',') break;
    }
  }
  for (std::size_t i = 0; i < lines.size(); ++i) {  // A single column.
    if (to_number(trim(lines[i]), false)) return std::pair(i, ',');
  }
  return std::nullopt;
}

// "Field (T)" is the name "Field" and the unit "T".
std::pair<std::string, std::string> name_and_unit(const std::string& header) {
  int depth = 0;
  for (std::size_t i = header.size(); i-- > 1;) {
    if (header[i] == ')' || header[i] == ']') ++depth;
    if (header[i] == '(' || header[i] == '[') --depth;
    if (depth > 0) continue;
    if (i + 1 == header.size()) break;
    return {trim(header.substr(0, i)), trim(header.substr(i + 1, header.size() - i - 2))};
  }
  return {header, ""};
}

}  // namespace

DataFile::DataFile(const Entry& file) : file_(file.file().string()) {
  const std::vector<std::string> lines = read_lines(file_, file.location());
  const auto data = find_data(lines);
  if (!data) throw InputError({file_}, "there is no row of numbers");
  const auto [first, separator] = *data;

  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool commented = is_comment(lines[i]);
    Line line{split_cells(lines[i].substr(commented ? 1 : 0), separator), static_cast<int>(i) + 1};
    if (std::all_of(line.cells.begin(), line.cells.end(), is_blank)) continue;
    if (i >= first) {
      if (!commented) lines_.push_back(std::move(line));
    } else if ((line.cells.size() > 1 || to_number(trim(lines[first]), false)) &&
               std::none_of(line.cells.begin(), line.cells.end(),
                            [](auto& cell) { return to_number(cell, true); })) {
      header_ = std::move(line);
    }
  }
  if (header_.cells.empty()) {
    throw InputError({file_, lines_.front().number},
                     "the numbers have no header that names their columns");
  }

  // A comma is a decimal mark only in a file that has no other use for it, and no decimal points.
  const auto has = [&](char mark) {
    return std::any_of(lines_.begin(), lines_.end(), [&](const Line& line) {
      return std::any_of(line.cells.begin(), line.cells.end(), [&](const std::string& cell) {
        return cell.find(mark) != std::string::npos && to_number(cell, true);
      });
    });
  };
  decimal_commas_ = separator != ',' && has(',') && !has('.');
}

DataFile::Column DataFile::column(const Entry& name) const {
  const auto [wanted, given_unit] = name_and_unit(name.text());
  std::vector<std::size_t> matches;
  std::vector<std::string> names;
  for (const std::string& header : header_.cells) names.push_back(name_and_unit(header).first);
  const auto collect = [&](const auto& is_match) {
    if (!matches.empty()) return;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (is_match(i)) matches.push_back(i);
    }
  };
  collect([&](std::size_t i) { return header_.cells[i] == name.text(); });
  collect([&, wanted = wanted](std::size_t i) { return names[i] == wanted; });
  collect([&, wanted = wanted](std::size_t i) { return canonical(names[i]) == canonical(wanted); });
  const Location header_line{file_, header_.number};
  if (matches.empty()) {
    name.fail(
        fmt::format("{} has no column '{}'{}", header_line.text(), wanted, suggest(wanted, names)));
  }
  if (matches.size() > 1) {
    name.fail(fmt::format("{} has several columns '{}'; write the whole header, with its unit",
                          header_line.text(), wanted));
  }

  const std::string& header = header_.cells[matches[0]];
  const std::string own_unit = name_and_unit(header).second;
  std::optional<Unit> unit = parse_unit(own_unit);
  if (const auto bare = parse_unit(header); own_unit.empty() && bare && bare->is_angle) unit = bare;
  if (!given_unit.empty() && given_unit != own_unit) {
    const std::optional<Unit> given = parse_unit(given_unit);
    if (!given) name.fail(fmt::format("the unit '{}' is not known", given_unit));
    if (!own_unit.empty() && unit && std::abs(given->factor / unit->factor - 1) > 1e-9) {
      name.fail(fmt::format("{} gives '{}' in {}, not in {}", header_line.text(), wanted, own_unit,
                            given_unit));
    }
    unit = given;
  }
  if (!unit) {
    throw InputError(header_line, fmt::format("the unit of '{}' is not known; where {} names the "
                                              "column, write '{} [UNIT]'",
                                              header, name.location().text(), wanted));
  }
  if (own_unit.empty() && given_unit.empty() && !unit->is_angle &&
      canonical(header).find("angle") != std::string::npos) {
    name.fail(fmt::format("{} gives '{}' no unit; write '{} [deg]' or '{} [rad]'",
                          header_line.text(), header, wanted, wanted));
  }
  return {matches[0], header, unit->factor, unit->offset, unit->is_angle};
}

std::vector<DataFile::Row> DataFile::rows(const std::vector<Column>& columns) const {
  std::vector<Row> rows;
  for (const Line& line : lines_) {
    Row row{{}, {file_, line.number}};
    const auto spare =
        line.cells.begin() + static_cast<long>(std::min(line.cells.size(), header_.cells.size()));
    if (!std::all_of(spare, line.cells.end(), is_blank)) {
      throw InputError(row.location, fmt::format("this row has {} cells, but the header has {}",
                                                 line.cells.size(), header_.cells.size()));
    }
    for (const Column& column : columns) {
      if (column.index >= line.cells.size() || is_blank(line.cells[column.index])) continue;
      const std::string& cell = line.cells[column.index];
      const std::optional<double> value = to_number(cell, decimal_commas_);
      if (!value) {
        throw InputError(row.location,
                         fmt::format("'{}' under '{}' is not a number", cell, column.header));
      }
      row.values.push_back(*value * column.factor + column.offset);
    }
    if (row.values.size() == columns.size()) rows.push_back(std::move(row));
  }
  if (rows.empty())
    throw InputError({file_}, "no row has a number in each of the columns that are used");
  return rows;
}

}  // namespace coldfield::input
