#include "coldfield/input/expression.h"

#include <gmock/gmock.h>

#include <cmath>

#include "coldfield/input/builtins.h"
#include "coldfield/input/parameter_file.h"
#include "input/derivatives.h"
#include "support/entries.h"
#include "support/files.h"

namespace coldfield::input {
namespace {

using testing::entry;
using ::testing::HasSubstr;

std::string refusal(const std::string& text) {
  return testing::input_error([&] { entry(text).number(); });
}

TEST(Expression, KnowsUnitsAndPrecedence) {
  EXPECT_DOUBLE_EQ(entry("pi*75*mm^2").number(), pi * 75e-6);
  EXPECT_DOUBLE_EQ(entry("-2^2 + 90*deg").number(), -4 + pi / 2);
  EXPECT_DOUBLE_EQ(entry("1.5e3*mT").number(), 1.5);
  EXPECT_DOUBLE_EQ(entry("log(exp(2)) + (1 >= 2 ? 10 : 20)").number(), 22);
}

TEST(Expression, ReadsANumberWithItsUnit) {
  const std::vector<std::pair<const char*, double>> cases{
      {"5 mm", 5e-3},        {"5mm", 5e-3},          {"4 T", 4},
      {"77 K", 77},          {"-196 °C", 77.15},     {"1.0D+3", 1e3},
      {"2 µm", 2e-6},        {"75 mm^2", 75e-6},     {"300 A/mm²", 3e8},
      {"4 W/(cm·K)", 400},   {"400 W/mK", 400},      {"1 uV/cm", 1e-4},
      {"90°", pi / 2},       {"3000 rpm", 100 * pi}, {"1/(1 + 50 mT/25 mT)", 1.0 / 3},
      {"2*5 mm + 1 m", 1.01}};
  for (const auto& [text, value] : cases)
    EXPECT_NEAR(entry(text).number() / value, 1, 1e-14) << text;
  EXPECT_TRUE(entry("4 T").expression({Var::T}).is_constant());
}

TEST(Expression, RefusesAUnitThatCouldBeSomethingElse) {
  Scope scope;
  scope.define("h", 0.2);
  EXPECT_THAT(testing::input_error([&] { entry("2 h", scope).number(); }),
              HasSubstr("'h' may be a unit or your own name; write 2*h"));
  EXPECT_THAT(refusal("5 W/T"), HasSubstr("a unit or the field variable"));
  EXPECT_THAT(refusal("1/2 mm"), HasSubstr("add parentheses"));
  EXPECT_THAT(refusal("2*20 °C"), HasSubstr("must stand alone"));
  EXPECT_THAT(refusal("5 furlong"), HasSubstr("not a known unit"));
  EXPECT_THAT(refusal("4,2 K"), HasSubstr("decimals take a point"));
}

TEST(Expression, KeepsItsUnitsWhenDifferentiated) {
  const testing::Scratch scratch;
  const ParameterFile file(
      scratch.write("a.prm", "subsection Constants\nset r = 3 mm\nset f = r^2/2 mm^2 + 4 T\nend"),
      declare_file());
  const Section constants = file.root().subsection("Constants");
  const Dual f = Differentiator(constants, {"r"})(constants["f"]);
  EXPECT_NEAR(f.value, 8.5, 1e-12);
  EXPECT_NEAR(f.slopes.at(0), 3000, 1e-9);
}

TEST(Expression, NegativeConstantKeepsItsSignUnderAPower) {
  Scope scope;
  scope.define("a", -3.0);
  EXPECT_DOUBLE_EQ(entry("a^2 - a", scope).number(), 12);
}

TEST(Expression, InterpIsLinearInsideAndLevelOutside) {
  const Expression ramp = entry("interp(t, 1, 10, 3, 30, 4, 0)").expression({Var::t});
  FieldValues at;
  for (const auto& [t, value] : {std::pair{0.0, 10.0}, {2.0, 20.0}, {3.5, 15.0}, {9.0, 0.0}}) {
    at[Var::t] = t;
    EXPECT_DOUBLE_EQ(ramp(at), value);
  }
  EXPECT_THAT(refusal("interp(1, 2, 3, 4)"), HasSubstr("pairs"));
  EXPECT_THAT(refusal("interp(1, 2, 3, 1, 5)"), HasSubstr("must not fall"));
}

TEST(Expression, ReadsLiveValuesWhenEvaluated) {
  Scope scope;
  const auto load = std::make_shared<double>(1);
  scope.define("load", load);
  const Expression twice = entry("2*load", scope).expression({});
  *load = 4;
  EXPECT_DOUBLE_EQ(twice(), 8);
}

TEST(Expression, RefusesWhatMuparserWouldAccept) {
  EXPECT_THAT(refusal("x = 3"), HasSubstr("'=='"));
  EXPECT_THAT(refusal("4,2"), HasSubstr("decimals take a point"));
  EXPECT_THAT(refusal("max(0, sqrt(-1))"), HasSubstr("NaN"));
  EXPECT_THAT(refusal("min(sqrt(-1), 0)"), HasSubstr("NaN"));
  EXPECT_THAT(refusal("1/0"), HasSubstr("finite"));
}

TEST(Expression, NamesTheLineAndTheCause) {
  EXPECT_EQ(refusal("2*mu_0"), "model.prm:7: Value: unknown name 'mu_0'; did you mean 'mu0'?");
  EXPECT_THAT(refusal("sqr(2)"), HasSubstr("did you mean 'sqrt'?"));
  EXPECT_THAT(refusal("mni(1, 2)"), HasSubstr("did you mean 'min'?"));
  EXPECT_THAT(refusal("2*T"), HasSubstr("'T' is not known here"));
  EXPECT_THAT(refusal("(1 + 2"), HasSubstr("')' is missing"));
  EXPECT_THAT(refusal("1 +"), HasSubstr("ends too soon"));
}

TEST(Expression, SaysWhereAFormulaLeavesItsRange) {
  const Expression conductivity = entry("1 - T/50").expression({Var::T}, Range::positive);
  FieldValues at;
  at[Var::T] = 100;
  EXPECT_THAT(testing::input_error([&] { conductivity(at); }),
              HasSubstr("must be positive, but is -1 at T = 100"));
}

TEST(Entry, SplitsListsRangesAndComparisonsOutsideParentheses) {
  EXPECT_EQ(entry("0, max(1, 2)").list(2)[1].number(), 2);
  EXPECT_EQ(entry("-30e6 .. -10e6").interval(), std::pair(-30e6, -10e6));
  const Comparison comparison = Comparison::split(entry("(a < b ? 1 : 2) >= 3"));
  EXPECT_EQ(comparison.right.text(), "3");
  EXPECT_TRUE(comparison.holds(3, 3));
  EXPECT_THAT(testing::input_error([] { Comparison::split(entry("1 < a <= 2")); }),
              HasSubstr("one comparison"));
}

}  // namespace
}  // namespace coldfield::input
