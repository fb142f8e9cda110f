#include <gmock/gmock.h>

#include <cmath>

#include "support/simulate.h"

namespace coldfield::testing {
namespace {

using ::testing::HasSubstr;

const char* const formulas = R"(
subsection Constants
  set a = 3
end
subsection Results
  set square = a^2
  set more   = square + 1.e1
  set ratio  = 1/(a - 2)
end
subsection Coupling
  set Stop when = ratio > 4
end
)";

TEST(Results, MentionEarlierResults) {
  const Simulated run = simulate_text(formulas);
  EXPECT_FALSE(run.stopped());
  EXPECT_EQ(run["more"], 19);
  EXPECT_EQ(run.outcome.results.front().first, "square");
}

TEST(StopWhen, GivesTheViolationAndTakesInfinity) {
  const Simulated run = simulate_text(formulas, "", {"a=2.2"});
  EXPECT_TRUE(run.stopped());
  EXPECT_NEAR(run.outcome.stop_violation, 0.25, 1e-12);
  EXPECT_TRUE(std::isinf(simulate_text(formulas, "", {"a=2"}).outcome.stop_violation));
}

TEST(Results, RefuseWhatTheyCannotMeasure) {
  const auto error = [](const std::string& text) {
    return input_error([&] { simulate_text(formulas, "", {"Results/bad=" + text}); });
  };
  EXPECT_THAT(error("heat.max(T)"), HasSubstr("no physics 'heat'"));
  EXPECT_THAT(error("history.max(probe)"), HasSubstr("no History section sets 'probe'"));
  EXPECT_THAT(error("sqare"), HasSubstr("did you mean 'square'"));
  EXPECT_THAT(error("sqrt(-square)"), HasSubstr("NaN"));
}

}  // namespace
}  // namespace coldfield::testing
