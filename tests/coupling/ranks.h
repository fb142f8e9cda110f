#pragma once

#include <gmock/gmock.h>

#include <cmath>

#include "support/program.h"
#include "support/simulate.h"

namespace coldfield::testing {

namespace fs = std::filesystem;
using Settings = std::vector<std::string>;

inline void expect_same_on(const std::vector<int>& rank_counts, const fs::path& file,
                           const Settings& settings) {
  const Simulated one = simulate(file, settings);
  for (const int ranks : rank_counts) {
    const Scratch output;
    const Summary several = run_file(file, output.path(), settings, ranks);
    for (const auto& [name, value] : one.results) {
      EXPECT_NEAR(several.result(name), value, 1e-5 * std::abs(value)) << name << " on " << ranks;
    }
  }
}

// Runs in this process, and breaks off after so many steps.
inline void interrupt_after(int steps, const fs::path& file, const fs::path& output,
                            const Settings& settings) {
  try {
    simulate(file, settings, {output, nullptr, [&] { return --steps == 0; }});
    ADD_FAILURE() << "the run was not interrupted";
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), ExitStatus::interrupted) << error.what();
  }
}

inline std::vector<double> numbers_in(const fs::path& table) {
  std::string text = read_file(table);
  std::replace(text.begin(), text.end(), ',', ' ');
  std::istringstream stream(text.substr(text.find('\n')));
  return {std::istream_iterator<double>(stream), {}};
}

inline void expect_same_history(const fs::path& whole, const fs::path& resumed, double tolerance) {
  const std::vector<double> expected = numbers_in(whole / "history.csv");
  const std::vector<double> found = numbers_in(resumed / "history.csv");
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    ASSERT_NEAR(found[i], expected[i], tolerance * std::abs(expected[i]) + tolerance / 10) << i;
  }
  EXPECT_FALSE(fs::exists(resumed / "checkpoint.h5"));
}

}  // namespace coldfield::testing
