#include "coldfield/application/commands.h"

#include <array>

#include "coldfield/input/collective.h"
#include "coupling/run.h"
#include "coupling/study.h"
#include "execution.h"
#include "gradients.h"

namespace coldfield::application {

std::string name_of(Command::Verb verb) {
  const std::array names{"run", "optimize", "sweep", "check", "parameters"};
  return names.at(static_cast<std::size_t>(verb));
}

input::Declaration declare_all() {
  input::Declaration file = coupling::declare_simulation();
  optimization::declare(file);
  return file;
}

optimization::Response simulate(const optimization::Job& job) {
  std::any own;
  std::any& kept = job.memory != nullptr ? *job.memory : own;
  if (!kept.has_value()) kept.emplace<coupling::Memory>();
  auto& memory = std::any_cast<coupling::Memory&>(kept);
  const mesh::RecentMeshes::InUse in_use(memory.meshes);
  const coupling::RunOptions options{std::nullopt, [&](double) { job.poll(); }};
  coupling::Outcome outcome =
      coupling::Study::is_needed(job.design.root()) || !job.requirements.empty()
          ? coupling::Study(job.design, job.communicator, memory.timings, memory)
                .run(options, job.requirements)
          : coupling::Run(job.design, job.communicator, memory.timings, "", &memory).run(options);
  optimization::Response response{std::move(outcome.results), "", 0, {}};
  if (outcome.status == coupling::Outcome::Status::stopped) {
    response.stop_reason = outcome.stop_reason;
    response.stop_violation = outcome.stop_violation;
  } else if (!job.differentiate_by.empty() && !coupling::Study::is_needed(job.design.root())) {
    response.gradients = exact_gradients(job.design, job.differentiate_by);
  }
  return response;
}

ExitStatus execute(const Command& command, MPI_Comm communicator,
                   const optimization::Model& model) {
  Execution execution(command, communicator);
  try {
    return execution.carry_out(model);
  } catch (const Error& error) {
    if (rank_in(communicator) == 0) {
      execution.record(error);
      print_error(error.what());
    }
    MPI_Barrier(communicator);  // A launcher ends all ranks as soon as one has failed.
    return error.status();
  }
}

}  // namespace coldfield::application
