#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "coldfield/input/entry.h"
#include "coldfield/input/warnings.h"

namespace coldfield::materials {

std::vector<std::string> built_in_names();

/// By the names of their entries. `name` spells one of the built-in names exactly.
std::map<std::string, input::Entry> built_in_properties(
    const input::Entry& name, const std::optional<input::Entry>& resistance_ratio,
    const std::shared_ptr<input::Warnings>& warnings);

}  // namespace coldfield::materials
