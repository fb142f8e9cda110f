#pragma once

#include <optional>
#include <string>

#include "coldfield/input/section.h"
#include "settings.h"

namespace coldfield::magnetics {

/// One current, through any number of turns in series, and what drives it.
struct Circuit {
  /// Reads `Current`, `Current density`, or `Voltage` with its resistance and inductance.
  static Circuit read(const input::Section& section, const std::string& name,
                      const Settings& settings);

  std::string name;  ///< Empty for a current that circulates between parallel strands.
  bool voltage_driven = false;
  std::optional<input::Expression> drive;  ///< Zero if there is none.
  double drive_factor = 1;
  double resistance = 0;
  double inductance = 0;
};

}  // namespace coldfield::magnetics
