#pragma once

#include <memory>
#include <string>

#include "coldfield/input/entry.h"

namespace coldfield::testing {

/// As if line 7 of model.prm were `set Value = TEXT`.
inline input::Entry entry(const std::string& text, const input::Scope& scope = {}) {
  return {"Value", text, {"model.prm", 7}, std::make_shared<input::Scope>(scope)};
}

}  // namespace coldfield::testing
