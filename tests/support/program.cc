#include "support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <thread>

namespace coldfield::testing {
namespace {

namespace fs = std::filesystem;

// The test has started MPI itself, and a child must not take itself for a part of that job.
std::vector<std::string> environment_for_child() {
  std::vector<std::string> variables{"OMPI_ALLOW_RUN_AS_ROOT=1",
                                     "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1"};
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string text = *variable;
    const std::string family = text.substr(0, 5);
    if (family != "OMPI_" && family != "PMIX_" && family != "ORTE_") variables.push_back(text);
  }
  return variables;
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  return pointers;
}

}  // namespace

Process::Process(std::vector<std::string> command, int ranks) {
  if (ranks > 1) {
    command.insert(command.begin(),
                   {"mpirun", "-np", std::to_string(ranks), "--oversubscribe", "--bind-to", "none",
                    "--mca", "mpi_yield_when_idle", "1", "--mca", "pml", "ob1", "--mca", "btl",
                    "self,vader", "--mca", "odls_base_sigkill_timeout", "0"});
  }
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, 0, "/dev/null", O_RDONLY, 0);
  for (const auto& [stream, name] : {std::pair(1, "out"), std::pair(2, "err")}) {
    posix_spawn_file_actions_addopen(&streams, stream, (streams_.path() / name).c_str(),
                                     O_WRONLY | O_CREAT, 0600);
  }
  std::vector<std::string> environment = environment_for_child();
  const int failure = posix_spawnp(&id_, command.front().c_str(), &streams, nullptr,
                                   pointers_to(command).data(), pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&streams);
  if (failure != 0) throw std::runtime_error("cannot start " + command.front());
}

Process::~Process() {
  if (!is_running()) return;
  send(SIGKILL);
  waitpid(id_, nullptr, 0);
}

bool Process::is_running() {
  int state = 0;
  if (status_ < 0 && waitpid(id_, &state, WNOHANG) == id_) {
    status_ = WIFEXITED(state) ? WEXITSTATUS(state) : 128 + WTERMSIG(state);
  }
  return status_ < 0;
}

void Process::send(int signal) const {
  if (status_ < 0) kill(id_, signal);
}

Ending Process::wait(double seconds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  while (is_running()) {
    if (std::chrono::steady_clock::now() > deadline) {
      throw std::runtime_error("the program hangs: " + read_file(streams_.path() / "err"));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return {status_, read_file(streams_.path() / "out"), read_file(streams_.path() / "err")};
}

Ending run_program(std::vector<std::string> arguments, int ranks) {
  arguments.insert(arguments.begin(), built_file("coldfield"));
  return Process(std::move(arguments), ranks).wait();
}

Summary::Summary(const fs::path& directory) {
  const auto values = nlohmann::json::parse(read_file(directory / "summary.json")).flatten();
  for (const auto& item : values.items()) {
    const std::string path = item.key().substr(1);
    if (item.value().is_string()) texts_[path] = item.value().get<std::string>();
    if (item.value().is_number()) numbers_[path] = item.value().get<double>();
    if (item.value().is_boolean()) numbers_[path] = item.value().get<bool>() ? 1 : 0;
  }
}

bool Summary::has(const std::string& path) const {
  return numbers_.count(path) + texts_.count(path) > 0;
}

double Summary::number(const std::string& path) const {
  if (numbers_.count(path) == 0) throw std::runtime_error("the summary has no number " + path);
  return numbers_.at(path);
}

std::string Summary::text(const std::string& path) const {
  if (texts_.count(path) == 0) throw std::runtime_error("the summary has no text " + path);
  return texts_.at(path);
}

Summary run_file(const fs::path& file, const fs::path& output,
                 const std::vector<std::string>& settings, int ranks) {
  const Ending ending = run_program(arguments_for("run", file, output, settings), ranks);
  if (ending.status != 0) {
    throw std::runtime_error("exit status " + std::to_string(ending.status) + ": " + ending.err);
  }
  return Summary(output);
}

std::vector<std::string> arguments_for(const std::string& verb, const fs::path& file,
                                       const fs::path& output,
                                       const std::vector<std::string>& settings) {
  std::vector<std::string> arguments{verb, file, "--output", output};
  for (const std::string& setting : settings) arguments.insert(arguments.end(), {"--set", setting});
  return arguments;
}

}  // namespace coldfield::testing
