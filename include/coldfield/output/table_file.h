#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace coldfield::output {

/// A CSV file of numbers that grows by rows. A failure to write is a WriteError.
class TableFile {
 public:
  TableFile(std::filesystem::path file, const std::vector<std::string>& columns);

  /// NaN leaves its cell empty.
  void add(const std::vector<double>& row);

 private:
  void write(const std::string& line);

  std::filesystem::path file_;
  std::ofstream stream_;
};

}  // namespace coldfield::output
