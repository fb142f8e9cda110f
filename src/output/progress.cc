#include "output/progress.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>

namespace coldfield::output {
namespace {

constexpr const char* erase_line = "\r\033[K";

std::atomic<bool> has_live_line = false;  // Like the terminal, it is one for the whole process.

int columns_of(int descriptor) {
  winsize size{};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0) return 0;
  return size.ws_col > 0 ? size.ws_col : 80;
}

// Open MPI gives each rank a terminal of its own even in a batch job, so there we ask mpirun's.
int terminal_columns() {
  const char* kind = std::getenv("TERM");
  if (isatty(STDOUT_FILENO) == 0 || kind == nullptr || std::string_view(kind) == "dumb") return 0;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return columns_of(STDOUT_FILENO);

  const std::string parent = fmt::format("/proc/{}/", getppid());
  std::string name;
  std::ifstream(parent + "comm") >> name;
  if (name.rfind("mpi", 0) != 0 && name != "orterun" && name != "prterun") return 0;
  const int descriptor = open((parent + "fd/1").c_str(), O_WRONLY | O_NOCTTY | O_NONBLOCK);
  if (descriptor < 0) return 0;
  const int columns = columns_of(descriptor);
  close(descriptor);
  return columns;
}

}  // namespace

void say(const std::string& text) {
  std::fputs(((has_live_line.exchange(false) ? erase_line : "") + text).c_str(), stdout);
  std::fflush(stdout);
}

std::string duration_in_words(double seconds) {
  const long whole = std::lround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

Progress::Progress() : columns_(terminal_columns()) {}

Progress::~Progress() {
  if (columns_ > 0) say("");
}

bool Progress::is_due() {
  const double interval = columns_ > 0 ? 0.5 : std::clamp(seconds_since(start_) / 20, 3.0, 60.0);
  if (seconds_since(last_line_) < interval) return false;
  last_line_ = Clock::now();
  return true;
}

void Progress::show(const std::string& line) const {
  if (columns_ == 0) return say(line + "\n");
  say(line.substr(0, columns_ - 1));  // A line that wraps could not be erased.
  has_live_line = true;
}

std::string Progress::time_left(double share) const {
  if (!(share > 0)) return "";
  const double left = seconds_since(start_) * std::clamp(1 / share - 1, 0.0, 1e9);
  return ", " + duration_in_words(left) + " left";
}

}  // namespace coldfield::output
