#include "coldfield/coupling/simulation.h"

#include <fmt/format.h>

#include <algorithm>

#include "checkpoint.h"
#include "coldfield/input/collective.h"
#include "frames.h"
#include "history.h"
#include "line.h"
#include "model.h"
#include "results.h"
#include "stop_condition.h"

namespace coldfield::coupling {
namespace {

std::vector<MeasureSource> measure_sources(const Model& model, const History& history) {
  std::vector<MeasureSource> sources;
  for (const NamedPhysics& named : model.physics()) {
    sources.push_back({named.name, [physics = named.physics](const fem::MeasureCall& call) {
                         return physics->measure(call);
                       }});
  }
  sources.push_back(
      {"history", [&history](const fem::MeasureCall& call) { return history.measure(call); }});
  return sources;
}

}  // namespace

input::Declaration declare_simulation() {
  input::Declaration file = input::declare_file();
  materials::declare(file);
  Model::declare(file);
  for (const input::Declaration& section : file.subsections()) {
    if (section.find_entry("Mesh") == nullptr) continue;
    file.declared_subsection(section.kind())
        .subsection(History::declare())
        .subsection(Line::declare(true));
  }
  file.declared_subsection("Coupling")
      .entry("Stop when", "", "",
             "A comparison of results, tested before the first solve and after every step. Once it "
             "holds, the run ends with the status `stopped`.");
  file.subsection(input::Declaration("Results",
                                     "`set NAME = EXPRESSION`, over constants, earlier results and "
                                     "measures. They are taken at the end.")
                      .with_user_entries());
  file.subsection(History::declare()).subsection(Line::declare(false));
  input::Declaration output("Output", "What a run writes beside its results.");
  Frames::declare(output);
  Checkpoint::declare(output);
  file.subsection(output);
  return file;
}

struct Simulation::Parts {
  Parts(const input::ParameterFile& parameters, MPI_Comm communicator, output::Timings& timings)
      : parameters(parameters),
        file(parameters.root()),
        warnings(parameters.warnings()),
        materials(file, warnings),
        context{communicator, materials, timings},
        model(file, context),
        history(file, model.physics(), communicator),
        results(file.subsection("Results"), measure_sources(model, history)),
        lines(Line::read_all(file, model.physics())),
        frames(file.subsection("Output"), model.physics(), communicator) {
    history.compile(results);
    if (const auto entry = file.subsection("Coupling").find("Stop when")) {
      stop.emplace(*entry, results);
    }
  }

  // What follows each step, and comes before the first.
  void observe(const RunOptions& options, bool is_a_row) {
    const output::Timings::Activity measuring(context.timings, "results and history");
    const auto& directory = options.output_directory;
    const auto stop_mentions = [&](const char* source) { return stop && stop->mentions(source); };
    const bool keeps_history = directory || results.mention("history") || stop_mentions("history");
    if (stop_mentions("magnetics") || history.mentions("magnetics")) model.complete_magnetics();
    if (stop_mentions("elasticity") || history.mentions("elasticity")) model.solve_structure();
    results.move_to(model.time());
    if (is_a_row && keeps_history) {
      history.record(model.time(), results);
      results.move_to(model.time());
    }
    if (stop) stop->test(results, outcome);
    if (model.finished() && !is_stopped()) model.solve_structure();
    if (is_stopped() && (directory || results.mention("magnetics"))) model.complete_magnetics();
    if (is_stopped()) take_results();
    if (!directory) return;

    const output::Timings::Activity writing(context.timings, "output");
    history.write(*directory / "history.csv");
    if (is_over() || frames.are_due(model.time(), model.end_time())) {
      if (model.frames_show_structure()) model.solve_structure();
      frames.write(*directory, model.time());
    }
  }

  // Returns whether there was a checkpoint to go on from.
  bool resume(const RunOptions& options) {
    if (!options.is_interrupted || !options.output_directory || !model.can_resume()) return false;
    checkpoint.emplace(parameters, *options.output_directory, model.saved_body(),
                       context.communicator);
    std::optional<fem::State> state = checkpoint->read();
    if (!state) return false;
    model.restore(*state);
    history.restore(state->take_list());
    frames.restore(*options.output_directory, *state);
    return true;
  }

  void save_or_break_off(const RunOptions& options) {
    if (!options.is_interrupted || is_over()) return;
    const bool is_interrupted =
        over_ranks(context.communicator, MPI_MAX, options.is_interrupted() ? 1 : 0) > 0;
    if (checkpoint && (is_interrupted || checkpoint->is_due())) {
      const output::Timings::Activity writing(context.timings, "checkpoints");
      fem::State state;
      model.save(state);
      state.put(history.state());
      frames.save(state);
      checkpoint->write(state);
    }
    if (!is_interrupted) return;
    throw Error(ExitStatus::interrupted,
                checkpoint
                    ? fmt::format("interrupted at t = {:g} s; the same command goes on from there",
                                  model.time())
                    : "interrupted; the same command starts again");
  }

  bool is_stopped() const { return outcome.status == Outcome::Status::stopped; }
  bool is_over() const { return is_stopped() || model.finished(); }

  void take_results() {
    const output::Timings::Activity measuring(context.timings, "results and history");
    for (std::size_t i = 0; i < results.names().size(); ++i) {
      const std::string& name = results.names()[i];
      try {
        if (const std::optional<double> value = results.value(i)) {
          outcome.results.emplace_back(name, *value);
        } else if (!is_stopped()) {
          file.subsection("Results")[name].fail("this analysis does not give a value for it");
        }
      } catch (const InputError&) {
        if (!is_stopped()) throw;  // Past the limit, a formula may well have no value.
      }
    }
    if (const double imbalance = model.imbalance(); std::abs(imbalance) > 1e-3) {
      warnings->add("imbalance", fmt::format("the heat's energy balance is off by {:.2g} %; lower "
                                             "its tolerances",
                                             100 * imbalance));
    }
    for (const NamedPhysics& named : model.physics()) {
      const fem::Statistics own = named.physics->statistics();
      outcome.statistics.unknowns += own.unknowns;
      outcome.statistics.time_steps += own.time_steps;
      outcome.statistics.nonlinear_iterations += own.nonlinear_iterations;
    }
  }

  input::ParameterFile parameters;
  input::Section file;
  std::shared_ptr<input::Warnings> warnings;
  materials::Library materials;
  fem::Context context;
  Model model;
  History history;
  Results results;
  std::vector<Line> lines;
  Frames frames;
  std::optional<StopCondition> stop;
  std::optional<Checkpoint> checkpoint;
  Outcome outcome;
};

Simulation::Simulation(const input::ParameterFile& file, MPI_Comm communicator,
                       output::Timings& timings)
    : parts_(std::make_unique<Parts>(file, communicator, timings)) {}

Simulation::~Simulation() = default;

std::string Simulation::description() const {
  if (parts_->model.physics().empty()) return "No physics: the results are plain formulas.\n";
  std::string text;
  for (const NamedPhysics& named : parts_->model.physics()) {
    text += named.physics->description();
    if (!text.empty() && text.back() != '\n') text += '\n';
  }
  return text + parts_->model.description();
}

std::vector<std::string> Simulation::result_names() const {
  return parts_->results.names();
}

Outcome Simulation::run(const RunOptions& options) {
  Parts& parts = *parts_;
  Model& model = parts.model;
  parts.outcome = {};
  if (!parts.resume(options)) parts.observe(options, model.has_time() || model.finished());
  while (!parts.is_over()) {
    model.advance();
    parts.observe(options, true);
    parts.save_or_break_off(options);
    if (!options.after_step) continue;
    const double share = model.end_time() > 0 ? std::min(1.0, model.time() / model.end_time()) : 0;
    options.after_step(parts.is_over() ? 1 : share);
  }
  if (!parts.is_stopped()) parts.take_results();
  if (options.output_directory) {
    const output::Timings::Activity writing(parts.context.timings, "output");
    for (const Line& line : parts.lines) {
      line.write(*options.output_directory, parts.context.communicator);
    }
  }
  if (parts.checkpoint) parts.checkpoint->remove();
  return parts.outcome;
}

}  // namespace coldfield::coupling
