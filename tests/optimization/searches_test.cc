#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "optimization/searches/surrogate.h"
#include "support/searched.h"

namespace coldfield::testing {
namespace {

using optimization::Design;
using optimization::NamedValues;
using optimization::Purpose;

// The optima and tolerances of Safi 1990, tables 4.1 to 4.6.
class LocalSearch : public ::testing::TestWithParam<const char*> {
 protected:
  static double optimum(const std::string& function) {
    const Searched searched(test_function(function), {std::string("Method=") + GetParam()});
    EXPECT_TRUE(searched.report.best->feasible);
    RecordProperty(function, static_cast<int>(searched.report.evaluations));
    return searched.best("f");
  }
};

TEST_P(LocalSearch, FindsUnconstrainedMinima) {
  EXPECT_NEAR(optimum("kuester_mize"), -3873.9235, 0.01);
  EXPECT_LT(optimum("rosenbrock"), 1e-4);
  EXPECT_LT(optimum("powell"), 5e-4);
  EXPECT_LT(optimum("weighted_squares"), 1e-4);
}

TEST_P(LocalSearch, FindsConstrainedOptima) {
  EXPECT_NEAR(optimum("rosen_suzuki"), -44, 0.01);
  EXPECT_NEAR(optimum("field_winding"), 0.52765, 0.52765e-3);
}

INSTANTIATE_TEST_SUITE_P(Methods, LocalSearch,
                         ::testing::Values("Hooke-Jeeves", "Nelder-Mead", "SQP"));

TEST(TestFunctions, FieldWindingGivesThePublishedValues) {
  const Scratch scratch;
  const auto rows = scratch.write(
      "rows.csv", "Jf,r_inner,r_outer\n2.40125e7,0.38519,0.49202\n2.2050e7,0.30709,0.45341\n");
  const Searched swept(test_function("field_winding"), {"Designs=" + rows.string()},
                       Purpose::sweep);
  EXPECT_NEAR(swept.records.at(0).results[0], 0.518979, 0.518979 * 5e-4);
  EXPECT_NEAR(swept.records.at(1).results[0], 0.494035, 0.494035 * 5e-4);
}

TEST(RandomSearch, ShrinksOntoTheMinimum) {
  const Searched searched(test_function("kuester_mize"), {"Method=random search"});
  EXPECT_NEAR(searched.best("f"), -3873.9235, 0.01);
}

// The point of the unit disc nearest to (2, 2), from outside the disc. Some designs have no result.
class Disc : public ::testing::Test {
 protected:
  Searched search(const std::vector<std::string>& settings) const { return {file_, settings}; }

  const double optimum_ = 9 - 4 * std::sqrt(2.0);
  const Scratch scratch_;
  const std::filesystem::path file_ = scratch_.write("disc.prm", R"(
subsection Constants
  set a = 1.5
  set b = -1
end
subsection Results
  set f = (a - 2)^2 + (b - 2)^2 + 0*sqrt(a + 1.5)
end
subsection Optimization
  set Minimize = f
  subsection Variables
    set a = -2 .. 2
    set b = -2 .. 2
  end
  subsection Constraints
    set inside = 1 >= a^2 + b^2
  end
end)");
};

TEST_F(Disc, EveryPenaltyEndsFeasible) {
  for (const auto& [penalty, tolerance] :
       {std::pair("interior", 1e-3), std::pair("exterior", 1e-3), std::pair("fixed", 0.05)}) {
    const Searched searched = search({"Method=Nelder-Mead", std::string("Penalty=") + penalty});
    EXPECT_TRUE(searched.report.best->feasible) << penalty;
    EXPECT_NEAR(searched.best("f"), optimum_, tolerance) << penalty;
  }
}

TEST_F(Disc, AnEqualityHoldsToItsTolerance) {
  for (const char* method : {"Method=SQP", "Method=Nelder-Mead"}) {
    const Searched searched = search({method, "Constraints/inside=a^2 + b^2 == 1"});
    EXPECT_NEAR(std::pow(searched.best("a"), 2) + std::pow(searched.best("b"), 2), 1, 1.001e-4);
    EXPECT_NEAR(searched.best("f"), optimum_, 1e-3) << method;
  }
}

TEST_F(Disc, SqpTakesDifferencesWhereThereAreNoGradients) {
  const Searched searched(file_, {"Method=SQP"}, Purpose::optimize, [](const Design& p) {
    return NamedValues{{"f", std::pow(p[0] - 2, 2) + std::pow(p[1] - 2, 2)}};
  });
  EXPECT_TRUE(searched.records.at(0).gradients.empty());
  EXPECT_NEAR(searched.best("f"), optimum_, 1e-5);
  EXPECT_LT(search({"Method=SQP"}).report.evaluations, searched.report.evaluations / 2);
}

TEST_F(Disc, GlobalSearchesComeClose) {
  for (const std::vector<std::string>& settings :
       {std::vector<std::string>{"Evaluations=1000"},
        {"Evaluations=1000", "Method=self-adapting differential evolution"},
        {"Evaluations=1000", "Method=evolution strategy"},
        {"Evaluations=1000", "Method=evolution strategy", "Survival=comma"},
        {"Evaluations=1000", "Method=evolution strategy", "Offspring=1"}}) {
    const Searched searched = search(settings);
    EXPECT_EQ(searched.records.at(0).design, (Design{1.5, -1}));
    EXPECT_NEAR(searched.best("f"), optimum_, 0.03) << settings.back();
  }
}

TEST_F(Disc, APolishSharpensAShortSearchWithinItsBudget) {
  const Searched polished = search({"Evaluations=100", "Polish=SQP"});
  EXPECT_LE(polished.report.evaluations, 100);
  EXPECT_NEAR(polished.best("f"), optimum_, 1e-5);
}

TEST_F(Disc, SurrogatesNeedFewDesigns) {
  const std::string assisted = "Method=surrogate-assisted differential evolution";
  const Searched kriging = search({assisted, "Evaluations=40"});
  EXPECT_NEAR(kriging.best("f"), optimum_, 0.005);
  EXPECT_FALSE(kriging.report.surrogate_errors.empty());
  for (const char* other : {"Surrogate=GRNN", "Surrogate=quadratic"}) {
    EXPECT_NEAR(search({assisted, "Evaluations=60", other}).best("f"), optimum_, 0.3) << other;
  }
}

TEST_F(Disc, ASearchOnASurrogateSolvesItsWinner) {
  const Searched searched =
      search({"Method=differential evolution on a surrogate", "Surrogate=quadratic", "Samples=20",
              "Constraints/inside=a < 9", "Variables/a=0 .. 3", "Variables/b=0 .. 3"});
  EXPECT_EQ(searched.report.evaluations, 21);
  EXPECT_EQ(searched.report.best->number, 21);
  EXPECT_LT(searched.best("f"), 1e-10);
}

TEST_F(Disc, IntegersAreWholeAndNoDesignIsSolvedTwice) {
  for (const char* method :
       {"Method=differential evolution", "Method=evolution strategy", "Method=Hooke-Jeeves",
        "Method=surrogate-assisted differential evolution"}) {
    const Searched searched =
        search({method, "Integers=a, b", "First step=0.25", "Constraints/inside=a^2 + b^2 <= 2.5"});
    std::set<Design> designs;
    for (const auto& record : searched.records) designs.insert(record.second.design);
    EXPECT_EQ(designs.size(), searched.records.size()) << method;
    EXPECT_LE(designs.size(), 25U) << method;
    EXPECT_EQ(searched.best("f"), 2) << method;
  }
}

TEST_F(Disc, WeightsAndMaximizeMakeOneObjective) {
  const Searched searched = search({"Method=SQP", "Minimize=a", "Maximize=b", "Weights=3, 4"});
  EXPECT_NEAR(searched.best("a"), -0.6, 1e-4);
  EXPECT_NEAR(searched.best("b"), 0.8, 1e-4);
}

TEST_F(Disc, MoreStartsLeaveALocalMinimum) {
  std::vector<std::string> settings{"Method=SQP", "Minimize=(a^2 - 1)^2 + 0.2*a + b^2",
                                    "Constraints/inside=b < 9"};
  EXPECT_GT(search(settings).best("a"), 0);
  settings.emplace_back("Starts=6");
  EXPECT_LT(search(settings).best("a"), 0);
}

TEST_F(Disc, SweepsFillEverySlice) {
  for (const char* plan : {"Sampling=latin hypercube", "Sampling=hammersley"}) {
    const Searched swept(file_, {plan, "Evaluations=15"}, Purpose::sweep);
    std::set<int> slices_of_a;
    std::set<int> slices_of_b;
    for (const auto& record : swept.records) {
      slices_of_a.insert(static_cast<int>((record.second.design[0] + 2) / 4 * 15));
      slices_of_b.insert(static_cast<int>((record.second.design[1] + 2) / 4 * 15));
    }
    EXPECT_EQ(slices_of_a.size(), 15U) << plan;
    EXPECT_EQ(slices_of_b.size(), 15U) << plan;
  }
  const Searched grid(file_, {"Sampling=full factorial", "Levels=2, 3"}, Purpose::sweep);
  ASSERT_EQ(grid.records.size(), 6U);
  EXPECT_EQ(grid.records.at(1).design, (Design{-2, 0}));
  EXPECT_EQ(grid.records.at(5).design, (Design{2, 2}));
}

TEST_F(Disc, BadSettingsAreRefusedWithTheirCause) {
  const std::string gap = scratch_.write("gap.csv", "a,b\n1,1\n1,\n");
  const std::string far = scratch_.write("far.csv", "a;b\n0,5;7\n");
  for (const auto& [settings, cause] :
       std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"Minimize=ff"}, "unknown name 'ff'; did you mean 'f'?"},
           {{"Variables/aa=0 .. 1"}, "one of the Constants; did you mean 'a'?"},
           {{"Variables/a=1 .. 0"}, "must rise"},
           {{"Integers=c"}, "'c' is not one of the Variables"},
           {{"Constraints/inside=a"}, "must be one comparison"},
           {{"Method=SQP", "Minimize=a, b"}, "takes one objective"},
           {{"Population=3"}, "from 4"},
           {{"Choice/first=least f"}, "'lowest X'"},
           {{"Designs=" + gap}, "gap.csv:3: this row lacks"},
           {{"Designs=" + far}, "far.csv:2: b must be in -2 .. 2, but is 7"}}) {
    const Purpose purpose =
        settings[0].rfind("Designs", 0) == 0 ? Purpose::sweep : Purpose::optimize;
    const std::string message =
        input_error([&, settings = settings] { Searched(file_, settings, purpose); });
    EXPECT_NE(message.find(cause), std::string::npos) << message;
  }
}

TEST_F(Disc, AChoiceNarrowsTheParetoSetStepByStep) {
  const std::string rows =
      scratch_.write("rows.csv", "a,b\n-1,0\n-.8,-.5\n-.7,-.7\n-.5,-.8\n0,-1\n0,0\n");
  const auto chosen = [&](std::vector<std::string> steps) {
    steps.insert(steps.end(), {"Minimize=a, b", "Designs=" + rows});
    return Searched(file_, steps, Purpose::sweep).report;
  };
  EXPECT_EQ(chosen({}).pareto_designs, 5);
  EXPECT_EQ(chosen({}).best->number, 3);
  EXPECT_EQ(
      chosen({"Choice/p=lowest 60 % of b", "Choice/q=a < 0", "Choice/r=highest a"}).best->number,
      4);
  EXPECT_EQ(chosen({"Choice/p=a > 5"}).warnings.size(), 1U);
}

Searched search_zdt(int problem, const std::vector<std::string>& settings) {
  return {test_function("zdt" + std::to_string(problem)), settings, Purpose::optimize,
          [problem](const Design& x) {
            const double g = std::accumulate(x.begin() + 1, x.end(), 1.0);
            const double h = problem == 2 ? 1 - std::pow(x[0] / g, 2) : 1 - std::sqrt(x[0] / g);
            const double ripple = problem == 3 ? x[0] * std::sin(10 * pi * x[0]) : 0;
            return NamedValues{{"f1", x[0]}, {"f2", g * h - ripple}};
          }};
}

// The areas above the true fronts; the third by numerical integration.
const std::array<double, 3> true_hypervolumes{0.21 + 2.0 / 3, 0.21 + 1.0 / 3, 1.33176};

TEST(Zdt, DifferentialEvolutionReachesTheTrueFronts) {
  for (const int problem : {1, 2, 3}) {
    const Searched searched = search_zdt(problem, {});
    const double share = *searched.report.hypervolume / true_hypervolumes[problem - 1];
    RecordProperty("zdt" + std::to_string(problem), std::to_string(share));
    EXPECT_EQ(searched.report.evaluations, 25000);
    EXPECT_GT(share, 0.99);
    EXPECT_LT(share, 1);

    const Searched from_file(test_function("zdt" + std::to_string(problem)), {"Evaluations=2"});
    EXPECT_NEAR(from_file.records.at(1).results[1], searched.records.at(1).results[1], 1e-12);
  }
}

TEST(Zdt, SoDoesItsSelfAdaptingKind) {
  const Searched searched = search_zdt(1, {"Method=self-adapting differential evolution"});
  EXPECT_GT(*searched.report.hypervolume, 0.99 * true_hypervolumes[0]);
}

TEST(Zdt, SoDoesTheEvolutionStrategy) {
  for (const char* selection : {"Selection=NSGA-II", "Selection=IBEA"}) {
    const Searched searched =
        search_zdt(1, {"Method=evolution strategy", "Offspring=50", selection});
    EXPECT_GT(*searched.report.hypervolume, 0.99 * true_hypervolumes[0]) << selection;
  }
}

TEST_F(Disc, AnEvolutionStrategyClosesHalfTheGapThatSamplingLeavesToAFront) {
  for (const char* selection : {"Selection=NSGA-II", "Selection=IBEA"}) {
    const std::vector<std::string> settings{
        "Method=evolution strategy", selection,       "Minimize=a, b",
        "Reference point=0, 0",      "Population=20", "Evaluations=1500"};
    const double sampled = *Searched(file_, settings, Purpose::sweep).report.hypervolume;
    EXPECT_GT(*search(settings).report.hypervolume, (sampled + pi / 4) / 2) << selection;
  }
}

TEST_F(Disc, ASurrogateSearchSpreadsAlongAFront) {
  const Searched searched = search({"Method=surrogate-assisted differential evolution",
                                    "Minimize=a, b", "Reference point=0, 0", "Evaluations=50"});
  EXPECT_GT(*searched.report.hypervolume, 0.9 * pi / 4);
}

TEST(Hypervolume, AddsOverlappingBoxesOnce) {
  using optimization::hypervolume;
  EXPECT_DOUBLE_EQ(hypervolume({{0, 1}, {1, 0}, {1, 1}, {-1, 3}}, {2, 2}), 3);
  EXPECT_DOUBLE_EQ(hypervolume({{0, 1, 1}, {1, 0, 1}, {1, 1, 0}}, {2, 2, 2}), 4);
  EXPECT_NEAR(hypervolume({{0, 1, 1, 1}, {1, 0, 1, 1}}, {2, 2, 2, 2}), 3, 0.03);
}

TEST(Surrogates, ReportTheErrorThatFreshPointsShow) {
  const auto function = [](const std::vector<double>& p) {
    return std::sin(4 * p[0]) + p[1] * p[1];
  };
  optimization::Random random(5);
  optimization::Samples samples;
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < 60; ++i) {
    samples.points.push_back({random.uniform(), random.uniform()});
    samples.values.push_back(function(samples.points.back()));
    sum += samples.values.back() / 60;
    squares += std::pow(samples.values.back(), 2) / 60;
  }
  for (const auto& [kind, most] : {std::pair("kriging", 0.01), {"quadratic", 0.3}, {"GRNN", 0.3}}) {
    const optimization::Surrogate surrogate(kind, samples);
    double errors = 0;
    for (int i = 0; i < 400; ++i) {
      const std::vector<double> point{random.uniform(), random.uniform()};
      errors += std::pow(surrogate(point).mean - function(point), 2) / 400;
    }
    const double error = std::sqrt(errors / (squares - sum * sum));
    EXPECT_LT(error, most) << kind;
    EXPECT_LT(std::abs(std::log(surrogate.cross_validated_error() / error)), std::log(3)) << kind;
  }
}

}  // namespace
}  // namespace coldfield::testing
