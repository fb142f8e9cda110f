#include "output/progress.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace coldfield::output {

void say(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

bool Progress::is_due() {
  if (seconds_since(last_line_) < std::clamp(seconds_since(start_) / 20, 3.0, 60.0)) return false;
  last_line_ = Clock::now();
  return true;
}

std::string Progress::time_left(double share) const {
  if (!(share > 0)) return "";
  const long left = std::lround(seconds_since(start_) * std::clamp(1 / share - 1, 0.0, 1e9));
  if (left < 60) return fmt::format(", {} s left", left);
  if (left < 3600) return fmt::format(", {} min {} s left", left / 60, left % 60);
  return fmt::format(", {} h {} min left", left / 3600, left % 3600 / 60);
}

}  // namespace coldfield::output
