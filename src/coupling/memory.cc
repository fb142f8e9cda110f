#include "memory.h"

#include <algorithm>

namespace coldfield::coupling {

Memory::Measures& Memory::measures_of(const std::string& fingerprint) {
  constexpr std::size_t most_solutions = 1000;
  Measures& found = measures_[fingerprint];
  found.last_use = ++uses_;
  if (measures_.size() > most_solutions) {
    measures_.erase(std::min_element(
        measures_.begin(), measures_.end(),
        [](const auto& a, const auto& b) { return a.second.last_use < b.second.last_use; }));
  }
  return found;
}

}  // namespace coldfield::coupling
