#pragma once

#include <string>

#include "input/agreement.h"

namespace coldfield::output {

/// Writes to the standard output at once, which a batch log would not by itself.
void say(const std::string& text);

/// Paces the progress lines of long work: every few seconds at first, later once a minute.
class Progress {
 public:
  /// True once for each line that is due.
  bool is_due();

  /// Such as ", 3 min 20 s left", from the share that has been done since this was made.
  std::string time_left(double share) const;

 private:
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_line_ = start_;
};

}  // namespace coldfield::output
