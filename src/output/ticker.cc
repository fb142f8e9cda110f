#include "output/ticker.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace coldfield::output {

Ticker::Ticker(const Timings& timings, bool is_shown) : timings_(timings) {
  if (!is_shown) return;
  thread_ = std::async(std::launch::async, [this, end = end_.get_future()] {
    while (end.wait_for(std::chrono::milliseconds(250)) == std::future_status::timeout) {
      if (progress_.is_due()) progress_.show(line());
    }
  });
}

Ticker::~Ticker() {
  end_.set_value();
  if (thread_.valid()) thread_.wait();
}

void Ticker::reach(double share) {
  const std::lock_guard lock(marks_);
  latest_ = {share, Clock::now()};
  if (base_.share == 0) base_ = next_base_ = latest_;
  if (seconds_since(next_base_.moment) > seconds_since(start_) / 3) {
    base_ = std::exchange(next_base_, latest_);
  }
}

std::string Ticker::line() {
  const std::lock_guard lock(marks_);
  const std::string activity = timings_.current();
  const std::string doing = activity == "other" ? "" : " (" + activity + ")";
  const bool is_too_early = latest_.share < 0.02 && seconds_since(start_) < 60;
  if (is_too_early || latest_.share <= base_.share || latest_.share >= 1) {
    return duration_in_words(seconds_since(start_)) + " so far" + doing;
  }
  const double pace = seconds_since(base_.moment) / (latest_.share - base_.share);
  const double left = std::min(pace * (1 - latest_.share), 1e9);
  return fmt::format("{:3.0f} % done, {} left{}", 100 * latest_.share, duration_in_words(left),
                     doing);
}

}  // namespace coldfield::output
