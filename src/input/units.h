#pragma once

#include <optional>
#include <string>

namespace coldfield::input {

/// SI value = factor × value + offset.
struct Unit {
  double factor = 1;
  double offset = 0;
  bool is_angle = false;
};

/// Reads a unit as a table's header has it, such as `kA/cm²`, `W/(m·K)`, `µΩ cm` or `°C`.
std::optional<Unit> parse_unit(const std::string& text);

}  // namespace coldfield::input
