#include "optimization/worker.h"

#include <fmt/format.h>

#include "coldfield/input/collective.h"
#include "optimization/signals.h"

namespace coldfield::optimization {
namespace {

using Kind = Message::Kind;

[[noreturn]] void give_up_on_group(const Error& error) {
  CrashLog::note(error.what());
  abort_job(ExitStatus::interrupted,
            fmt::format("a design failed on only some of its ranks: {}; the same command goes on "
                        "from here",
                        error.what()));
}

}  // namespace

std::string TimeLimits::overrun_reason() const {
  return fmt::format("it took longer than the Evaluation time limit of {} s", evaluation);
}

Worker::Worker(const Problem& problem, const Model& model, MPI_Comm group, Channels channels,
               TimeLimits limits)
    : problem_(problem),
      model_(model),
      group_(group),
      is_leader_(rank_in(group) == 0),
      channels_(channels),
      limits_(limits),
      agreement_(group, limits.grace, give_up_on_group) {}

void Worker::run() {
  for (Message order = next_order(); order.kind != Kind::stop; order = next_order()) {
    const Clock::time_point start = Clock::now();
    const Evaluation task = decode(order.bytes);
    CrashLog::begin(task.number);
    std::optional<Evaluation> done =
        evaluate({task.design, order.kind == Kind::task_with_gradients, task.objectives.at(0)});
    CrashLog::end();
    if (!done) break;
    done->number = task.number;
    done->seconds = seconds_since(start);
    if (is_leader_) channels_.answers.send({Kind::answer, encode(*done), 0});
  }
  if (!is_leader_) return;
  channels_.answers.send({Kind::farewell, "", 0});
  for (const Clock::time_point since = Clock::now(); !has_heard_stop_; doze(since)) {
    const std::optional<Message> order = channels_.orders.try_to_receive();
    has_heard_stop_ = order && order->kind == Kind::stop;
  }
}

Message Worker::next_order() {
  Message order{Kind::stop, "", 0};
  if (is_leader_) order = wait_for_order();
  if (size_of(group_) == 1) return order;
  agreement_.run([] {});  // The others wait here, where it takes no core.
  MPI_Bcast(&order.kind, sizeof order.kind, MPI_BYTE, 0, group_);
  broadcast(order.bytes, 0, group_);
  return order;
}

Message Worker::wait_for_order() {
  for (const auto since = Clock::now(); !has_heard_stop_ && !StopSignals::has_come(); doze(since)) {
    if (std::optional<Message> order = channels_.orders.try_to_receive()) {
      has_heard_stop_ = order->kind == Kind::stop;
      return *std::move(order);
    }
  }
  return {Kind::stop, "", 0};
}

bool Worker::must_stop() {
  // A group that has a task is sent nothing but a stop.
  if (is_leader_ && !has_heard_stop_)
    has_heard_stop_ = channels_.orders.try_to_receive().has_value();
  return has_heard_stop_ || StopSignals::has_come();
}

void Worker::poll(Clock::time_point start) {
  std::array<double, 2> state{must_stop() ? 1.0 : 0.0, seconds_since(start)};
  over_ranks(group_, MPI_MAX, state.data(), state.size());
  if (state[0] > 0) throw Error(ExitStatus::interrupted, "interrupted");
  if (state[1] > limits_.evaluation) {
    throw Error(ExitStatus::no_convergence, limits_.overrun_reason());
  }
}

std::optional<Evaluation> Worker::evaluate(const Request& request) {
  const Clock::time_point start = Clock::now();
  Evaluation evaluation;
  try {
    agreement_.run([&] {
      Job job{problem_.file_of(request.design), group_, {}, [&] { poll(start); }};
      job.requirements = problem_.requirements(request.to_beat);
      job.memory = &memory_;
      if (request.wants_gradients) job.differentiate_by = problem_.variable_names();
      evaluation = problem_.judge(request.design, job.design, model_(job));
    });
  } catch (const Error& error) {
    if (error.status() == ExitStatus::interrupted) return std::nullopt;
    return problem_.failure(request.design, error.what());
  }
  return evaluation;
}

}  // namespace coldfield::optimization
