#pragma once

#include "coldfield/input/scope.h"

namespace coldfield::application {

/// The whole program, which returns its exit status. Parameter files may call the `functions`; that
/// is how a program of your own adds a material law.
int run_command_line(int argc, char** argv, const input::Scope& functions = {});

}  // namespace coldfield::application
