#pragma once

#include <string>
#include <vector>

#include "coldfield/input/entry.h"

namespace coldfield::input {

/// A file of measured numbers: a header, and rows with commas, semicolons, tabs or spaces between
/// their cells. A header gives its unit in brackets, as in `Ic/w (A/cm)`; values come out in SI.
class DataFile {
 public:
  explicit DataFile(const Entry& file);

  struct Column {
    std::size_t index;
    std::string header;
    double factor;
    double offset;
    bool is_angle;
  };

  /// The column that the entry names, with or without its unit. A unit in the entry, as in
  /// `Ic [A/cm]`, serves a header that has none.
  Column column(const Entry& name) const;

  struct Row {
    std::vector<double> values;
    Location location;
  };

  /// The rows that have a number in each of these columns; there is at least one.
  std::vector<Row> rows(const std::vector<Column>& columns) const;

  const std::string& file() const { return file_; }

 private:
  struct Line {
    std::vector<std::string> cells;
    int number;
  };

  std::string file_;
  Line header_{};
  Line above_header_{};
  std::vector<Line> lines_;
  bool decimal_commas_ = false;
};

}  // namespace coldfield::input
