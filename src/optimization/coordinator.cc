#include "optimization/coordinator.h"

#include <fmt/format.h>

#include <algorithm>

#include "optimization/signals.h"

namespace coldfield::optimization {

using Kind = Message::Kind;

Coordinator::Coordinator(const Problem& problem, Purpose purpose,
                         const std::filesystem::path& directory, std::string identity, Crew crew)
    : problem_(problem),
      directory_(directory),
      crew_(std::move(crew)),
      is_new_(!holds_campaign(directory)),
      store_(directory, std::move(identity), budget_of(problem, purpose)),
      schedule_(problem, purpose, store_.budgets(), store_.records(),
                [this](const std::string& line) {
                  if (solved_ > 0) output::say(line + "\n");  // Else an earlier job has said it.
                }),
      standings_(problem, store_.records()) {
  for (const int leader : crew_.leaders) groups_[leader] = std::nullopt;
}

void Coordinator::run(OnSave on_save) {
  on_save_ = std::move(on_save);
  guard([&] {
    if (is_new_) CrashLog::clear(directory_);
    crashers_ = CrashLog::repeat_offenders(directory_);
    if (!is_new_) output::say(fmt::format("Going on from {} designs\n", store_.records().size()));
    save();
  });
  for (Clock::time_point last_event = Clock::now(); !groups_.empty();) {
    guard([&] { step() ? void(last_event = Clock::now()) : doze(last_event); });
  }
  if (failure_) std::rethrow_exception(failure_);
  save();
}

void Coordinator::guard(const std::function<void()>& action) {
  try {
    action();
  } catch (...) {
    if (!failure_) failure_ = std::current_exception();
    stop();
  }
}

bool Coordinator::step() {
  bool was_busy = take_answers();
  watch_clocks();
  if (stopped_at_) return was_busy;
  was_busy = hand_out_tasks() || was_busy;
  was_busy = schedule_.advance() || was_busy;
  if (schedule_.is_finished()) stop();
  if (has_news_ && Clock::now() > next_save_) save();
  if (solved_ > 0 && progress_.is_due()) show_progress();
  return was_busy;
}

bool Coordinator::take_answers() {
  bool has_heard = false;
  while (const std::optional<Message> message = crew_.channels.answers.try_to_receive()) {
    has_heard = true;
    if (message->kind == Kind::farewell) {
      stop();
      groups_.erase(message->peer);
      continue;
    }
    groups_[message->peer].reset();
    Evaluation evaluation = decode(message->bytes);
    ++solved_;
    busy_seconds_ += evaluation.seconds;
    record(std::move(evaluation));
  }
  return has_heard;
}

bool Coordinator::hand_out_tasks() {
  bool has_handed_out = false;
  // Backwards, so that rank 0 is the last to share its core with this thread.
  for (auto group = groups_.rbegin(); group != groups_.rend(); ++group) {
    if (group->second) continue;
    std::optional<Task> task = schedule_.take_task();
    if (!task) break;
    has_handed_out = true;
    if (const auto crasher = crashers_.find(task->number); crasher != crashers_.end()) {
      record_failure(*task, "it crashed the program twice: " + crasher->second);
      continue;
    }
    Evaluation order;
    order.number = task->number;
    order.design = task->request.design;
    order.objectives = {task->request.to_beat};
    const Kind kind = task->request.wants_gradients ? Kind::task_with_gradients : Kind::task;
    crew_.channels.orders.send({kind, encode(order), group->first});
    group->second = {*std::move(task), Clock::now()};
  }
  return has_handed_out;
}

void Coordinator::record(Evaluation evaluation) {
  if (failure_) return;  // The journal may end in a torn record, behind which nothing is read.
  const Evaluation& recorded = store_.add(std::move(evaluation));
  has_news_ = true;
  standings_.add(recorded);
  standings_.append_row(directory_, recorded);
}

void Coordinator::record_failure(const Task& task, const std::string& reason) {
  Evaluation failure = problem_.failure(task.request.design, reason);
  failure.number = task.number;
  record(std::move(failure));
}

void Coordinator::stop() {
  if (stopped_at_) return;
  stopped_at_ = Clock::now();
  for (const int leader : crew_.leaders) crew_.channels.orders.send({Kind::stop, "", leader});
}

// A solver that does not come back to poll can only be ended with the whole job.
void Coordinator::watch_clocks() {
  const TimeLimits& limits = crew_.limits;
  if (StopSignals::has_come() || seconds_since(crew_.job_start) > limits.wall) stop();
  bool is_stuck = stopped_at_ && seconds_since(*stopped_at_) > limits.grace;
  for (auto& group : groups_) {
    const std::optional<Assignment>& busy = group.second;
    if (!busy || seconds_since(busy->start) < limits.evaluation + limits.grace) continue;
    guard([&] { record_failure(busy->task, limits.overrun_reason()); });
    is_stuck = true;
  }
  if (!is_stuck) return;
  if (!failure_) guard([&] { save(); });
  try {
    if (failure_) std::rethrow_exception(failure_);
  } catch (const Error& error) {
    abort_job(error.status(), error.what());
  } catch (const std::exception& error) {
    abort_job(ExitStatus::internal_error, error.what());
  }
  abort_job(ExitStatus::interrupted,
            "a solver did not stop within the Grace time; the same command goes on from here");
}

void Coordinator::save() {
  const Clock::time_point begun = Clock::now();
  store_.save();
  standings_.write_tables(directory_);
  Report report = standings_.report();
  report.finished = schedule_.is_finished();
  report.surrogate_errors = schedule_.surrogate_errors();
  report.warnings.insert(report.warnings.end(), store_.warnings().begin(), store_.warnings().end());
  report.solved = solved_;
  report.search_seconds = std::chrono::duration<double>(begun - start_).count();
  report.busy_share =
      busy_seconds_ / (report.search_seconds * static_cast<double>(crew_.leaders.size()));
  on_save_(report);
  has_news_ = false;
  // Saving takes a hundredth of the time at most.
  next_save_ =
      begun + std::max<Clock::duration>(std::chrono::seconds(10), 100 * (Clock::now() - begun));
}

void Coordinator::show_progress() {
  const long count = static_cast<long>(store_.records().size());
  if (!schedule_.expected_count()) {
    return progress_.show(fmt::format("{} designs, {}", count, standings_.in_brief()));
  }
  const long expected = std::max(count, *schedule_.expected_count());
  const double share =
      static_cast<double>(solved_) / static_cast<double>(solved_ + expected - count);
  progress_.show(fmt::format("{} of {} designs{}: {}", count, expected, progress_.time_left(share),
                             standings_.in_brief()));
}

}  // namespace coldfield::optimization
