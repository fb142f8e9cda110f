// The references without a formula beside them come from integral methods; see docs/validation.md.

#include <rapidcheck.h>

#include "cases.h"

namespace coldfield::magnetics {
namespace {

const Settings coarse{"nx=12", "ny=12", "Constants/air=8*mm"};

double loss(const std::string& file, const Settings& settings = {}) {
  return shipped(file, settings)["loss_per_cycle"];
}

double solves_per_step(const testing::Simulated& run) {
  const fem::Statistics& statistics = run.outcome.statistics;
  return static_cast<double>(statistics.nonlinear_iterations) /
         static_cast<double>(statistics.time_steps);
}

TEST(Rod, TransportLoss) {
  const auto run = shipped("rod.prm");
  EXPECT_THAT(run["loss_per_cycle"], within(0.01, 1.690e-3));
  EXPECT_LE(solves_per_step(run), 7);
  EXPECT_THAT(loss("rod.prm", {"Magnetics/Analysis=transient"}), within(0.01, 1.711e-3));
}

TEST(Rod, LossInAnAppliedField) {
  EXPECT_THAT(loss("rod.prm", {"amps=0", "tesla=0.03"}), within(0.01, 1.609e-2));
}

TEST(Rod, LossWithKimsLaw) {
  EXPECT_THAT(loss("rod.prm", {"amps=128", "Jc=1e7/(1 + B/(25*mT))"}), within(0.015, 3.07e-3));
}

TEST(Rod, BackwardEulerIsAsAccurateByDefault) {
  EXPECT_THAT(loss("rod.prm", {"Magnetics/Time scheme=backward Euler"}), within(0.01, 1.690e-3));
}

TEST(Rod, NonlinearMethodsAgreeAndRankAsExpected) {
  const auto with = [](const std::string& method) {
    return shipped("rod.prm", coarse + Settings{"Magnetics/Nonlinear method=" + method});
  };
  const auto newton = with("newton");
  const auto substitution = with("successive substitution");
  const auto aitken = with("aitken");
  EXPECT_THAT(substitution["loss_per_cycle"], within(0.005, newton["loss_per_cycle"]));
  EXPECT_THAT(aitken["loss_per_cycle"], within(0.005, newton["loss_per_cycle"]));
  EXPECT_LE(aitken.outcome.statistics.nonlinear_iterations,
            0.8 * substitution.outcome.statistics.nonlinear_iterations);
}

TEST(Rod, NewtonConvergesForAnyExponentAndAboveTheCriticalCurrent) {
  for (const auto& [n, amps] : std::vector<std::pair<std::string, std::string>>{{"5", "150"},
                                                                                {"50", "150"},
                                                                                {"200", "80"},
                                                                                {"200", "158"},
                                                                                {"5", "192"},
                                                                                {"20", "192"},
                                                                                {"50", "192"}}) {
    EXPECT_LE(solves_per_step(shipped("rod.prm", coarse + Settings{"n=" + n, "amps=" + amps})), 7)
        << "n = " << n << ", " << amps << " A";
  }
}

TEST(Rod, SlowOvercurrentSharesWithTheNormalPath) {
  // At E = 2 Ec, J = Jc 2^(1/20) + E/ρ.
  const double amps = 16e-6 * (1e7 * std::pow(2, 0.05) + 2e-4 / 1e-10);
  const auto run =
      shipped("rod.prm", coarse + Settings{"Magnetics/Analysis=transient", "frequency=1e-3",
                                           "wave=min(1, t/100)", "amps=" + std::to_string(amps),
                                           "Materials/Bi2212/Normal resistivity=1e-10",
                                           "Results/volts=magnetics.voltage(conductor)"});
  EXPECT_THAT(run["volts"], within(2e-3, 2e-4));
}

TEST(Rod, FailedStepsAreTriedAgainShorter) {
  const auto easy = shipped("rod.prm", coarse);
  const auto hard = shipped("rod.prm", coarse + Settings{"Magnetics/Nonlinear iterations=2",
                                                         "Magnetics/Nonlinear tolerance=1e-6"});
  EXPECT_GT(hard.outcome.statistics.time_steps, easy.outcome.statistics.time_steps);
  EXPECT_THAT(hard["loss_per_cycle"], within(0.005, easy["loss_per_cycle"]));
}

TEST(Rod, WhatCannotConvergeIsNoResult) {
  EXPECT_THROW(shipped("rod.prm", coarse + Settings{"amps=128", "Jc=t < 3*ms ? 1e7 : 0"}),
               ConvergenceError);
  EXPECT_THROW(
      shipped("rod.prm", coarse + Settings{"amps=20 + 1000*t", "Magnetics/Maximum cycles=3"}),
      ConvergenceError);
}

TEST(Benchmarks, HoldWhenTheMeshOrTheStepAloneIsHalved) {
  for (const auto& [name, reference] :
       std::map<std::string, double>{{"rod", 1.711e-3}, {"tape", 4.624e-4}, {"stack", 1.711e-2}}) {
    for (const char* change : {"refine=1", "refine=2", "steps=160"}) {
      EXPECT_THAT(loss("benchmarks/" + name + ".prm", {change}), within(0.01, reference))
          << name << ", " << change;
    }
  }
}

TEST(Tape, LossInAPerpendicularFieldIsTheAreaOfItsLoop) {
  const auto run =
      shipped("tape.prm",
              {"amps=0", "tesla=0.02",
               "History/work=t > 0.01 ? 2*magnetics.moment_y(tapes)*tesla*100*pi*cos(100*pi*t) : 0",
               "Results/area=-history.integral(work)"});
  EXPECT_THAT(run["loss_per_cycle"], within(0.01, 2.964e-3));
  EXPECT_THAT(run["area"], within(0.03, 2.964e-3));
}

TEST(Tape, ReachesNorrisAndBrandtInBeansLimit) {
  const double critical = 112;
  const double f = 0.8;
  EXPECT_THAT(loss("tape.prm", {"n=1000"}),
              within(0.03, mu0 * critical * critical / pi *
                               ((1 - f) * std::log(1 - f) + (1 + f) * std::log(1 + f) - f * f)));
  const double x = 0.02 / (mu0 * 2.8e4 / pi);
  EXPECT_THAT(
      loss("tape.prm", {"n=1000", "amps=0", "tesla=0.02"}),
      within(0.03, 4 * 4e-6 * 2.8e4 * 0.02 * (2 / x * std::log(std::cosh(x)) - std::tanh(x))));
}

TEST(Disc, TrapsTheReferenceField) {
  EXPECT_THAT(shipped("disc.prm")["trapped_field"], within(0.01, 1.094));
}

TEST(Disc, NonlinearMethodsAgreeInAxisymmetry) {
  const auto with = [](const std::string& method) {
    return shipped("disc.prm", {"Constants/nr=8", "Constants/nz=6", "Constants/air=0.02",
                                "Magnetics/Nonlinear method=" + method})["trapped_field"];
  };
  const double newton = with("newton");
  EXPECT_THAT(with("successive substitution"), within(0.005, newton));
  EXPECT_THAT(with("aitken"), within(0.005, newton));
}

TEST(Disc, FieldCoolingKeepsTheFieldAtTheCentre) {
  const auto run = shipped("trapped_field_bulk.prm", {"cooling=0.3", "nr=16", "nz=12",
                                                      "Results/centre=magnetics.at(By, 0, 0)"});
  EXPECT_THAT(run["centre"], within(0.005, 0.3));
}

TEST(Properties, EveryRodConvergesCarriesItsCurrentAndLosesMoreWithMore) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = 15;
  parameters.disableShrinking = true;
  const auto between = [](double low, double high) {
    return low * std::pow(high / low, *rc::gen::resize(100, rc::gen::inRange(0, 1001)) / 1000.0);
  };
  const auto property = [&] {
    const double critical_density = between(1e6, 1e10);
    const double height = between(0.1e-3, 10e-3);
    const double amps = between(0.1, 0.9) * critical_density * 4e-3 * height;
    const Settings rod{
        "n=" + std::to_string(between(3, 1000)),
        "Jc=" + std::to_string(critical_density),
        "frequency=" + std::to_string(between(0.01, 5000)),
        "height=" + std::to_string(height),
        "refine=0.6",
        "History/miss=abs(magnetics.integral(Jz, conductor) - amps*sin(2*pi*frequency*t))/amps",
        "Results/worst=history.max(miss)"};
    const auto less = shipped("benchmarks/rod.prm", rod + Settings{"amps=" + std::to_string(amps)});
    const auto more =
        shipped("benchmarks/rod.prm", rod + Settings{"amps=" + std::to_string(1.1 * amps)});
    RC_ASSERT(less["worst"] < 1e-6);
    RC_ASSERT(less["loss_per_cycle"] > 0);
    RC_ASSERT(more["loss_per_cycle"] > less["loss_per_cycle"]);
  };
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << report.str();
}

}  // namespace
}  // namespace coldfield::magnetics
