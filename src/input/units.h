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

/// Of one symbol in its proper letter case, such as `T` or `kPa`.
std::optional<double> factor_of(const std::string& symbol);

struct UnitReading {
  std::optional<Unit> unit;
  std::string doubt;  ///< Such as "'MA' may be mA or MA", where that is why there is no unit.
};

/// Reads a unit as a table's header has it, such as `kA/cm²`, `W/(m·K)`, `µΩ cm` or `°C`. Letter
/// case is passed over if `case_is_lost`, or if the unit makes no sense otherwise.
UnitReading read_unit(const std::string& text, bool case_is_lost = false);

}  // namespace coldfield::input
