#pragma once

#include "coldfield/input/field_variables.h"

namespace coldfield::input {

/// For an expression that depends on the time alone.
inline FieldValues at_time(double time) {
  FieldValues values;
  values[Var::t] = time;
  return values;
}

}  // namespace coldfield::input
