#include "circuit.h"

namespace coldfield::magnetics {

using input::Range;
using input::Var;

Circuit Circuit::read(const input::Section& section, const std::string& name,
                      const Settings& settings) {
  Circuit circuit;
  circuit.name = name;
  for (const char* entry : {"Current", "Current density", "Voltage"}) {
    if (!section.has(entry)) continue;
    if (circuit.drive) {
      section[entry].fail("'" + circuit.drive->entry().name() + "' is set too; keep one of them");
    }
    circuit.drive = section[entry].expression({Var::t, Var::z});
  }
  circuit.voltage_driven = section.has("Voltage");
  if (circuit.voltage_driven && !settings.induces_currents()) {
    section["Voltage"].fail("an analysis without time needs a 'Current'");
  }
  circuit.resistance = section["Resistance"].number(Range::non_negative);
  circuit.inductance = section["Inductance"].number(Range::non_negative);
  if (!circuit.voltage_driven && (circuit.resistance > 0 || circuit.inductance > 0)) {
    section.fail("a series 'Resistance' or 'Inductance' has an effect only with a 'Voltage'");
  }
  return circuit;
}

}  // namespace coldfield::magnetics
