#pragma once

#include <chrono>
#include <map>
#include <string>
#include <utility>

namespace coldfield::output {

/// Where the time went. Each moment counts for the innermost activity that is under way.
class Timings {
 public:
  using Clock = std::chrono::steady_clock;

  class Activity {
   public:
    /// `name` is a literal, such as "magnetics: linear solves".
    Activity(Timings& timings, const char* name)
        : timings_(timings), outer_(timings.switch_to(name)) {}
    ~Activity() { timings_.switch_to(outer_); }
    Activity(const Activity&) = delete;
    Activity& operator=(const Activity&) = delete;

   private:
    Timings& timings_;
    const char* outer_;
  };

  /// The activities so far, longest first.
  std::string table() const;

  /// The innermost activity. Another thread may ask, to show progress.
  const char* current() const { return __atomic_load_n(&current_, __ATOMIC_RELAXED); }

 private:
  const char* switch_to(const char* name) {
    const Clock::time_point now = Clock::now();
    spent_[current_] += now - since_;
    since_ = now;
    return __atomic_exchange_n(&current_, name, __ATOMIC_RELAXED);
  }

  std::map<const char*, Clock::duration> spent_;
  const char* current_ = "other";
  Clock::time_point since_ = Clock::now();
};

}  // namespace coldfield::output
