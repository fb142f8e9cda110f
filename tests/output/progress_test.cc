#include <gmock/gmock.h>

#include <thread>

#include "output/ticker.h"
#include "support/program.h"

namespace coldfield::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;

TEST(Progress, ALogGetsPlainLinesEvenWithinOneStep) {
  output::Timings timings;
  const output::Timings::Activity solving(timings, "solving");
  ::testing::internal::CaptureStdout();
  {
    output::Ticker ticker(timings, true);
    ticker.reach(0.25);
    ticker.reach(0.5);
    std::this_thread::sleep_for(std::chrono::seconds(5));
  }
  EXPECT_THAT(::testing::internal::GetCapturedStdout(),
              ContainsRegex("^ 50 % done, [0-9]+ s left \\(solving\\)\n"));
}

TEST(Progress, ATerminalGetsOneLineThatChanges) {
  const Scratch output;
  std::vector<std::string> command{"env",
                                   "TERM=xterm",
                                   "/usr/bin/python3",
                                   "-c",
                                   "import pty, sys; pty.spawn(sys.argv[1:])",
                                   built_file("tests/campaign_rig")};
  for (const std::string& word :
       arguments_for("optimize", source_file("tests/application/case.prm"), output.path() / "out",
                     {"wait=0.04"})) {
    command.push_back(word);
  }
  const std::string screen = Process(command).wait().out;
  EXPECT_THAT(screen, ContainsRegex("of 60 designs, [0-9]+ s left[^\n]*\r\033\\[K[0-9]+ of 60"));
  EXPECT_THAT(screen, HasSubstr("\r\033[K60 designs: "));
}

}  // namespace
}  // namespace coldfield::testing
