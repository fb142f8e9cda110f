#include "coldfield/input/data_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "cells.h"
#include "coldfield/input/text.h"
#include "spelling.h"
#include "units.h"

namespace coldfield::input {
namespace {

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

// A header such as "FIELD (MT)" no longer tells milli from mega.
bool is_in_capitals(const std::string& name) {
  const auto count = [&](char first, char last) {
    return std::count_if(name.begin(), name.end(), [&](char c) { return c >= first && c <= last; });
  };
  return count('A', 'Z') >= 3 && count('a', 'z') == 0;
}

// Some programs give the units a row of their own, below the names.
std::optional<Cells> with_units(const Cells& names, const Cells& units) {
  if (names.size() != units.size()) return std::nullopt;
  Cells headers;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string bracketed = name_and_unit("name " + units[i]).second;
    const std::string& unit =
        bracketed.empty() || units[i].find_first_of("([") > 0 ? units[i] : bracketed;
    if (!is_blank(unit) && !read_unit(unit).unit) return std::nullopt;
    headers.push_back(is_blank(unit) ? names[i] : fmt::format("{} [{}]", names[i], unit));
  }
  return headers;
}

// The best of: the whole header, its name, and its name in any letter case and spacing.
std::vector<std::size_t> matching(const Cells& headers, const std::string& asked) {
  const std::string wanted = name_and_unit(asked).first;
  std::array<std::vector<std::size_t>, 3> matches;
  for (std::size_t i = 0; i < headers.size(); ++i) {
    const std::string name = name_and_unit(headers[i]).first;
    if (headers[i] == asked) matches[0].push_back(i);
    if (name == wanted) matches[1].push_back(i);
    if (is_same_name(name, wanted)) matches[2].push_back(i);
  }
  return matches[!matches[0].empty() ? 0 : !matches[1].empty() ? 1 : 2];
}

// The unit of a column, from its header and from the entry that names it.
Unit unit_of(const std::string& header, const Location& header_line, const Entry& name) {
  const auto [wanted, given_unit] = name_and_unit(name.text());
  const auto [own_name, own_unit] = name_and_unit(header);
  const UnitReading own = read_unit(own_unit, is_in_capitals(own_name));
  if (!given_unit.empty()) {
    const std::optional<Unit> given = read_unit(given_unit).unit;
    if (!given) name.fail(fmt::format("the unit '{}' is not known", given_unit));
    if (!own_unit.empty() && own.unit && std::abs(given->factor / own.unit->factor - 1) > 1e-9) {
      name.fail(fmt::format("{} gives '{}' in {}, not in {}", header_line.text(), wanted, own_unit,
                            given_unit));
    }
    return *given;
  }
  if (!own.unit) {
    throw InputError(header_line,
                     fmt::format("the unit of '{}' is not {}; where {} names the column, write "
                                 "'{} [UNIT]'",
                                 header, own.doubt.empty() ? "known" : "clear: " + own.doubt,
                                 name.location().text(), wanted));
  }
  if (!own_unit.empty()) return *own.unit;
  if (const auto bare = read_unit(header).unit; bare && bare->is_angle) return *bare;
  if (canonical(header).find("angle") != std::string::npos) {
    name.fail(fmt::format("{} gives '{}' no unit; write '{} [deg]' or '{} [rad]'",
                          header_line.text(), header, wanted, wanted));
  }
  return {};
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
      above_header_ = std::exchange(header_, std::move(line));
    }
  }
  if (header_.cells.empty()) {
    throw InputError({file_, lines_.front().number},
                     "the numbers have no header that names their columns");
  }

  // A comma is a decimal mark only in a file that has no decimal points. Semicolons say that it is
  // one; in other files, some number must show that it does not mark thousands.
  const auto has_number = [&](const auto& is_such) {
    return std::any_of(lines_.begin(), lines_.end(), [&](const Line& line) {
      return std::any_of(line.cells.begin(), line.cells.end(), [&](const std::string& cell) {
        return is_such(cell) && to_number(cell, true);
      });
    });
  };
  const auto has_point = [](const std::string& cell) {
    return cell.find('.') != std::string::npos;
  };
  const auto has_decimal_comma = [&, separator = separator](const std::string& cell) {
    return cell.find(',') != std::string::npos && (separator == ';' || !may_be_thousands(cell));
  };
  decimal_commas_ = has_number(has_decimal_comma) && !has_number(has_point);
}

DataFile::Column DataFile::column(const Entry& name) const {
  Line header = header_;
  if (const auto joined = with_units(above_header_.cells, header_.cells);
      joined && !matching(*joined, name.text()).empty()) {
    header = {*joined, above_header_.number};
  }
  const std::vector<std::size_t> matches = matching(header.cells, name.text());
  const Location header_line{file_, header.number};
  const std::string wanted = name_and_unit(name.text()).first;
  if (matches.empty()) {
    std::vector<std::string> names;
    for (const std::string& cell : header.cells) names.push_back(name_and_unit(cell).first);
    name.fail(
        fmt::format("{} has no column '{}'{}", header_line.text(), wanted, suggest(wanted, names)));
  }
  if (matches.size() > 1) {
    name.fail(fmt::format("{} has several columns '{}'; write the whole header, with its unit",
                          header_line.text(), wanted));
  }
  const std::string& title = header.cells[matches[0]];
  const Unit unit = unit_of(title, header_line, name);
  return {matches[0], title, unit.factor, unit.offset, unit.is_angle};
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
                         fmt::format("'{}' under '{}' is not a number{}", cell, column.header,
                                     cell.find(',') == std::string::npos
                                         ? ""
                                         : ": its comma may mark decimals or thousands; use one "
                                           "decimal mark throughout, and no mark for thousands"));
      }
      row.values.push_back(*value * column.factor + column.offset);
      if (!(std::abs(row.values.back()) < 1e150)) {  // Beyond, sums and spans could overflow.
        throw InputError(row.location,
                         fmt::format("'{}' under '{}' is too large", cell, column.header));
      }
    }
    if (row.values.size() == columns.size()) rows.push_back(std::move(row));
  }
  if (rows.empty())
    throw InputError({file_}, "no row has a number in each of the columns that are used");
  return rows;
}

}  // namespace coldfield::input
