#pragma once

#include <exception>
#include <filesystem>
#include <map>
#include <optional>

#include "optimization/messages.h"
#include "optimization/schedule.h"
#include "optimization/standings.h"
#include "optimization/store.h"
#include "output/progress.h"

namespace coldfield::optimization {

/// Hands designs to the groups as they come free, and records their answers. It runs on a thread
/// of its own on rank 0, so that no group waits for the design that rank 0 is solving.
class Coordinator {
 public:
  using OnSave = std::function<void(const Report&)>;

  struct Crew {
    Channels channels;
    std::vector<int> leaders;
    TimeLimits limits;
    Clock::time_point job_start;
  };

  /// Reads the directory, and writes nothing. Keeps a reference to the problem.
  Coordinator(const Problem& problem, Purpose purpose, const std::filesystem::path& directory,
              std::string identity, Crew crew);

  /// Until every group has taken its leave; that holds even if it then throws.
  void run(OnSave on_save);

 private:
  struct Assignment {
    Task task;
    Clock::time_point start;
  };

  /// Each is true if there was something to do.
  bool step();
  bool take_answers();
  bool hand_out_tasks();

  void record(Evaluation evaluation);
  void record_failure(const Task& task, const std::string& reason);
  void stop();
  void watch_clocks();
  void save();
  void show_progress();
  void guard(const std::function<void()>& action);

  const Problem& problem_;
  std::filesystem::path directory_;
  Crew crew_;
  bool is_new_;
  Store store_;
  Schedule schedule_;
  Standings standings_;
  std::map<long, std::string> crashers_;
  OnSave on_save_;

  std::map<int, std::optional<Assignment>> groups_;  ///< By leader, until their farewell.
  std::optional<Clock::time_point> stopped_at_;
  std::exception_ptr failure_;

  output::Progress progress_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_save_ = start_;
  bool has_news_ = false;
  long solved_ = 0;
  double busy_seconds_ = 0;
};

}  // namespace coldfield::optimization
