#pragma once

#include <string>

#include "input/agreement.h"

namespace coldfield::output {

/// Writes to the standard output at once, which a batch log would not by itself. It takes the place
/// of a live line.
void say(const std::string& text);

/// Such as "3 min 20 s".
std::string duration_in_words(double seconds);

/// The progress of long work. A terminal gets one line that changes. A log gets a line every few
/// seconds at first, and later once a minute.
class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// True once for each line that is due.
  bool is_due();

  void show(const std::string& line) const;

  /// Such as ", 3 min 20 s left", from the share that has been done since this was made.
  std::string time_left(double share) const;

 private:
  int columns_;  ///< 0 where the output is no terminal.
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_line_ = start_;
};

}  // namespace coldfield::output
