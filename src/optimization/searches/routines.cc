#include "optimization/searches/routines.h"

#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <thread>

namespace coldfield::optimization {
namespace {

class Coroutine {
 public:
  explicit Coroutine(Routine routine)
      : thread_([this, routine = std::move(routine)] { live(routine); }) {}

  ~Coroutine() {
    if (!is_finished_) {
      is_cancelled_ = true;
      hand_over(Turn::routine);
    }
    thread_.join();
  }

  /// Runs the routine until it wants more designs, which are returned, or has finished.
  std::vector<Request> resume() {
    hand_over(Turn::routine);
    await(Turn::caller);
    if (failure_) std::rethrow_exception(failure_);
    expected_ = requests_.size();
    return std::exchange(requests_, {});
  }

  /// True once it has heard of all that it wanted.
  bool hear(const Evaluation& evaluation) {
    answers_.push_back(&evaluation);
    return answers_.size() == expected_;
  }

 private:
  enum class Turn { caller, routine };
  struct Cancelled {};

  void live(const Routine& routine) {
    await(Turn::routine);
    try {
      routine([this](std::vector<Request> requests) { return solve(std::move(requests)); });
    } catch (...) {
      failure_ = std::current_exception();
    }
    is_finished_ = true;
    hand_over(Turn::caller);
  }

  Candidates solve(std::vector<Request> requests) {
    if (!requests.empty() && !is_cancelled_) {
      requests_ = std::move(requests);
      hand_over(Turn::caller);
      await(Turn::routine);
    }
    if (is_cancelled_) throw Cancelled();
    return std::exchange(answers_, {});
  }

  void hand_over(Turn turn) {
    const std::lock_guard lock(mutex_);
    turn_ = turn;
    change_.notify_one();
  }

  void await(Turn turn) {
    std::unique_lock lock(mutex_);
    change_.wait(lock, [&] { return turn_ == turn; });
  }

  std::mutex mutex_;
  std::condition_variable change_;
  Turn turn_ = Turn::caller;
  bool is_finished_ = false;
  bool is_cancelled_ = false;
  std::exception_ptr failure_;
  std::vector<Request> requests_;
  std::size_t expected_ = 0;
  Candidates answers_;
  std::thread thread_;
};

class Routines : public Search {
 public:
  Routines(std::vector<Routine> routines, std::size_t at_once)
      : routines_(std::move(routines)), at_once_(at_once) {}

  std::optional<Request> ask() override {
    while (running_.size() < at_once_ && started_ < routines_.size()) {
      resume(running_.emplace(running_.end(), std::move(routines_[started_++])));
    }
    if (requests_.empty()) return std::nullopt;
    Request request = std::move(requests_.front());
    requests_.pop_front();
    return request;
  }

  void tell(const Evaluation& evaluation) override {
    const Handle asker = askers_.front();
    askers_.pop_front();
    if (asker->hear(evaluation)) resume(asker);
  }

 private:
  using Handle = std::list<Coroutine>::iterator;

  void resume(Handle routine) {
    std::vector<Request> wanted = routine->resume();
    if (wanted.empty()) running_.erase(routine);
    for (Request& request : wanted) {
      requests_.push_back(std::move(request));
      askers_.push_back(routine);
    }
  }

  std::vector<Routine> routines_;
  std::size_t at_once_;
  std::size_t started_ = 0;
  std::list<Coroutine> running_;
  std::deque<Request> requests_;
  std::deque<Handle> askers_;
};

}  // namespace

std::unique_ptr<Search> run_as_search(std::vector<Routine> routines, std::size_t at_once) {
  return std::make_unique<Routines>(std::move(routines), at_once);
}

std::vector<Request> requests_for(const std::vector<Design>& designs) {
  std::vector<Request> requests;
  for (const Design& design : designs) requests.push_back({design});
  return requests;
}

}  // namespace coldfield::optimization
