#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "coldfield/application/commands.h"
#include "coldfield/fem/runtime.h"
#include "coldfield/input/collective.h"
#include "coldfield/input/text.h"

namespace {

using coldfield::ExitStatus;
using coldfield::application::Command;
using coldfield::fem::Runtime;
using Verb = Command::Verb;

void add_verb(CLI::App& program, Command& command, Verb verb, const std::string& meaning) {
  CLI::App& options = *program.add_subcommand(coldfield::application::name_of(verb), meaning);
  options.callback([&command, verb] { command.verb = verb; });
  if (verb == Verb::parameters) return;
  options.add_option("FILE", command.file, "The parameter file")->required()->type_name("");
  options
      .add_option(
          "--set", command.overrides,
          "Change a constant (r1=9*mm) or an entry (\"Heat/End time=100\"); may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  options.add_option("--output", command.output, "Where to write; by default output/STEM-VERB")
      ->type_name("DIR");
}

void declare(CLI::App& program, Command& command) {
  program.set_version_flag("--version", "coldfield " COLDFIELD_VERSION);
  program.require_subcommand(1);
  program.footer(
      "For several ranks, start it with mpirun.\n"
      "Exit status: 0 done, 2 bad input, 3 no convergence, 4 cannot write, "
      "75 interrupted and resumable.");
  add_verb(program, command, Verb::run, "Solve the file's own design");
  add_verb(program, command, Verb::optimize, "Run a campaign, or go on with an interrupted one");
  add_verb(program, command, Verb::sweep, "Solve a sampling plan over the campaign's variables");
  add_verb(program, command, Verb::check, "Read, mesh and describe the problem; solve nothing");
  add_verb(program, command, Verb::parameters, "Print the reference of every entry");
}

std::string objection(CLI::App& program, const CLI::ParseError& error) {
  if (!program.get_subcommands().empty() || program.remaining().empty()) return error.what();
  std::vector<std::string> verbs;
  for (const CLI::App* verb : program.get_subcommands({})) verbs.push_back(verb->get_name());
  const std::string wrong = program.remaining().front();
  return "unknown command '" + wrong + "'" + coldfield::input::suggest(wrong, verbs);
}

// Help and the version arrive as errors too.
int answer(CLI::App& program, const CLI::ParseError& error) {
  const Runtime runtime;
  const bool speaks = coldfield::rank_in(MPI_COMM_WORLD) == 0;
  if (error.get_exit_code() == 0) return speaks ? program.exit(error) : 0;
  if (speaks) std::cerr << "error: " << objection(program, error) << " (see coldfield --help)\n";
  return static_cast<int>(ExitStatus::bad_input);
}

}  // namespace

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // So that a limit on file size is reported like a full disk.

  CLI::App program("Coldfield: finite elements for superconducting devices", "coldfield");
  Command command;
  declare(program, command);
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return answer(program, error);
  }
  const Runtime runtime(command.is_campaign() ? Runtime::Threads::several : Runtime::Threads::one);
  return static_cast<int>(coldfield::application::execute(command, MPI_COMM_WORLD));
}
