#pragma once

#include <memory>

#include "coldfield/input/section.h"

namespace coldfield::input {

/// The section's own scope, with its constants added. They may be written in any order.
std::shared_ptr<const Scope> define_constants(const Section& constants);

}  // namespace coldfield::input
