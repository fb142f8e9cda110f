#pragma once

#include <future>
#include <mutex>
#include <string>

#include "coldfield/output/timings.h"
#include "output/progress.h"

namespace coldfield::output {

/// Shows what a simulation is doing for as long as this exists. It has a thread of its own, since
/// one mesh or one solve may take minutes.
class Ticker {
 public:
  Ticker(const Timings& timings, bool is_shown);
  ~Ticker();

  void reach(double share);

 private:
  struct Mark {
    double share;
    Clock::time_point moment;
  };

  std::string line();

  const Timings& timings_;
  const Clock::time_point start_ = Clock::now();
  Progress progress_;
  std::mutex marks_;

  // The pace is that since `base_`, which moves up: steps grow, and a resumed run has a head start.
  Mark base_{0, start_};
  Mark next_base_ = base_;
  Mark latest_ = base_;
  std::promise<void> end_;
  std::future<void> thread_;
};

}  // namespace coldfield::output
