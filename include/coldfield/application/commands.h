#pragma once

#include <mpi.h>

#include <string>
#include <vector>

#include "coldfield/input/declaration.h"
#include "coldfield/input/error.h"
#include "coldfield/input/scope.h"
#include "coldfield/optimization/model.h"

namespace coldfield::application {

/// What the user asks of the program.
struct Command {
  enum class Verb { run, optimize, sweep, check, parameters };

  Verb verb = Verb::run;
  std::string file;
  std::vector<std::string> overrides;  ///< Each is `NAME=VALUE`.
  std::string output;                  ///< Empty for output/STEM-VERB.
  bool overwrites = false;             ///< Whether the run of another file may be replaced.
  input::Scope functions = {};         ///< Your own, which the file's expressions may call.

  bool is_campaign() const { return verb == Verb::optimize || verb == Verb::sweep; }
};

std::string name_of(Command::Verb verb);

/// Every section of a parameter file.
input::Declaration declare_all();

/// Solves one design of a campaign by the physics of its file.
optimization::Response simulate(const optimization::Job& job);

/// Carries out the command on all ranks, and prints its results or one message.
/// A campaign needs MPI_THREAD_MULTIPLE, and solves its designs with `model`.
ExitStatus execute(const Command& command, MPI_Comm communicator,
                   const optimization::Model& model = simulate);

}  // namespace coldfield::application
