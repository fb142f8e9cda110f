#include "coldfield/output/timings.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace coldfield::output {

std::string Timings::table() const {
  using Seconds = std::chrono::duration<double>;
  std::map<std::string, double> by_name{{current_, Seconds(Clock::now() - since_).count()}};
  for (const auto& [name, spent] : spent_) by_name[name] += Seconds(spent).count();

  std::vector<std::pair<double, std::string>> rows;
  double total = 0;
  for (const auto& [name, seconds] : by_name) {
    rows.emplace_back(seconds, name);
    total += seconds;
  }
  std::sort(rows.rbegin(), rows.rend());
  rows.emplace_back(total, "total");

  std::string text = "Where the time went\n";
  for (const auto& [seconds, name] : rows) {
    text += fmt::format("  {:<34}{:10.3f} s{:6.0f} %\n", name, seconds, 100 * seconds / total);
  }
  return text;
}

}  // namespace coldfield::output
