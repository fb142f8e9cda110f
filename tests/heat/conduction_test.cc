#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "support/bodies.h"

namespace coldfield::testing {
namespace {

using Settings = std::vector<std::string>;
using ::testing::HasSubstr;

const char* const unit_body = R"(
subsection Constants
  set nx = 4
  set exact = 0
end
subsection Materials
  subsection solid
    set Thermal conductivity = 1
    set Specific heat = 1
    set Density = 1
  end
end
subsection Heat
  set Mesh = mesh.geo
  set Geometry = planar
  subsection Region body
    set Material = solid
  end
end
subsection Results
  set error = sqrt(heat.integral((T - exact)^2))
  set imbalance = heat.imbalance
end
)";

Simulated run(const std::string& geometry, Settings settings, const Settings& more = {}) {
  settings.insert(settings.end(), more.begin(), more.end());
  return simulate_body(unit_body, geometry, settings);
}

double order_of(const std::string& geometry, const Settings& settings, const std::string& coarse,
                const std::string& fine) {
  return std::log2(run(geometry, settings, {coarse})["error"] /
                   run(geometry, settings, {fine})["error"]);
}

// With k = T, the flux is the gradient of T²/2.
const Settings nonlinear_box{"Heat/Geometry=3d",
                             "exact=sqrt(4 + 2*sin(2*x)*cos(y)*exp(z))",
                             "Materials/solid/Thermal conductivity=T",
                             "Heat/Region body/Heat source=4*sin(2*x)*cos(y)*exp(z)",
                             "Heat/Boundary left, right, top, back, front/Temperature=exact",
                             "Heat/Nonlinear tolerance=1e-8"};

TEST(ManufacturedHeat, ConvergesOnHexahedraAndTetrahedra) {
  for (const char* cells : {"tetrahedra=0", "tetrahedra=1"}) {
    for (const int order : {1, 2}) {
      Settings settings = nonlinear_box;
      settings.insert(settings.end(), {cells, fmt::format("Heat/Element order={}", order)});
      EXPECT_NEAR(order_of("box.geo", settings, "nx=4", "nx=8"), order + 1, 0.25) << cells;
    }
  }
}

TEST(ManufacturedHeat, ConvergesUnderRefinementAboutAnAxis) {
  for (const char* cells : {"triangles=0", "triangles=1"}) {
    const Settings settings{cells,
                            "Heat/Geometry=axisymmetric",
                            "exact=5 + exp(x^2)*cos(y)",
                            "Materials/solid/Thermal conductivity=2, 3, 7",
                            "Heat/Region body/Heat source=-(5 + 8*x^2)*(exact - 5)",
                            "Heat/Boundary right, top/Temperature=exact"};
    EXPECT_NEAR(order_of("rectangle.geo", settings, "Heat/Refinements=1", "Heat/Refinements=2"), 3,
                0.2);
  }
}

TEST(ManufacturedHeat, IsOfSecondOrderInTime) {
  const Settings settings{"Heat/Analysis=transient",
                          "Heat/End time=2",
                          "Heat/Time tolerance=1",
                          "Heat/Nonlinear tolerance=1e-10",
                          "exact=(3 + sin(3*t))*(1 + x)",
                          "Heat/Initial temperature=3*(1 + x)",
                          "Heat/Region body/Heat source=3*cos(3*t)*(1 + x)",
                          "Heat/Boundary left, right/Temperature=exact"};
  EXPECT_NEAR(order_of("rectangle.geo", settings, "Heat/Maximum time step=0.02",
                       "Heat/Maximum time step=0.01"),
              2, 0.2);
}

TEST(Heat, MultigridGivesTheDirectSolution) {
  for (const char* order : {"Heat/Element order=1", "Heat/Element order=2"}) {
    const double direct = run("box.geo", nonlinear_box, {order})["error"];
    EXPECT_NEAR(run("box.geo", nonlinear_box, {order, "Heat/Linear solver=multigrid"})["error"],
                direct, 1e-7);
  }
}

TEST(Heat, AdaptiveRefinementBeatsUniformAtAPeak) {
  for (const char* cells : {"triangles=0", "triangles=1"}) {
    const Settings peak{cells, "exact=1 + exp(-100*(x^2 + y^2))",
                        "Heat/Region body/Heat source=(400 - 40000*(x^2 + y^2))*(exact - 1)",
                        "Heat/Boundary right, top/Temperature=1"};
    const Simulated uniform = run("rectangle.geo", peak, {"Heat/Refinements=2"});
    const Simulated adaptive = run("rectangle.geo", peak, {"Heat/Adaptive refinements=6"});
    const auto at_equal_size = [](const Simulated& solved) {
      return solved["error"] * std::pow(solved.outcome.statistics.unknowns, 1.5);
    };
    EXPECT_LT(at_equal_size(adaptive), at_equal_size(uniform) / 3) << cells;
    EXPECT_NEAR(adaptive["imbalance"], 0, 1e-9);
  }
}

TEST(Heat, MeetsTheNafemsTargets) {
  const auto target = [](const char* name) {
    return simulate(
        source_file(fmt::format("parameter_files/validation/nafems_{}.prm", name)))["target"];
  };
  EXPECT_NEAR(target("t2"), 927.0, 0.1);
  EXPECT_NEAR(target("t3") - 273.15, 36.60, 0.01 * 36.60);
  EXPECT_NEAR(target("t4") - 273.15, 18.25, 0.01 * 18.25);
}

TEST(Heat, MeetsTheHeatedWall) {
  const std::map<std::string, std::vector<double>> published{
      {"power=1e7", {357.58, 356.91, 354.91, 351.58, 346.91, 340.91}},
      {"power=2e7", {465.15, 463.82, 459.82, 453.15, 443.82, 431.82}}};
  for (const auto& [power, celsius] : published) {
    const Simulated wall =
        simulate(source_file("parameter_files/validation/heated_wall.prm"), {power});
    for (int i = 0; i < 6; ++i) EXPECT_NEAR(wall.outcome.results[i].second, celsius[i], 0.01);
  }
}

TEST(Heat, ContactResistanceAddsInSeries) {
  const Simulated blocks =
      run(two_blocks, {"Heat/Boundary left/Temperature=20", "Heat/Boundary right/Temperature=10",
                       "Heat/Contact joint/Resistance=3", "exact=x < 1 ? 20 - 2*x : 14 - 2*x",
                       "Results/flow=heat.outflow(right)"});
  EXPECT_NEAR(blocks["flow"], 2, 1e-9);
  EXPECT_NEAR(blocks["error"], 0, 1e-9);
}

TEST(Heat, FollowsABoilingCurve) {
  const Simulated pool =
      run("rectangle.geo",
          {"Heat/Boundary left/Heat flux=8000", "Materials/solid/Thermal conductivity=400",
           "Heat/Boundary right/Heat transfer coefficient=125*(T - 77)^2",
           "Heat/Boundary right/Ambient temperature=77", "Results/wall=heat.mean(T, right)",
           "Results/out=heat.outflow(right)"});
  EXPECT_NEAR(pool["wall"], 81, 1e-4);
  EXPECT_NEAR(pool["out"], 8000, 0.1);
}

TEST(Heat, ConductsRadiallyInCylindricalAxes) {
  const Settings quarter_ring{"x0=1",
                              "nx=8",
                              "Heat/Region body/Material axes=cylindrical",
                              "Materials/solid/Thermal conductivity=2, 50, 9",
                              "exact=10 + log(hypot(x, y))",
                              "Heat/Boundary left, right, top/Temperature=exact"};
  EXPECT_LT(run("rectangle.geo", quarter_ring)["error"], 2e-5);
}

TEST(Heat, CarriesTheConductivityIntegralOfCopper) {
  const Simulated rod =
      run("rectangle.geo",
          {"nx=200", "ny=1", "Heat/Region body/Material=copper", "Heat/Boundary left/Temperature=4",
           "Heat/Boundary right/Temperature=300", "Results/leak=heat.outflow(left)",
           "Results/midway=heat.at(heat_flux, 0.5, 0.5)"});
  double integral = 0;
  for (int i = 0; i < 29600; ++i) {
    const double T = 4.005 + 0.01 * i;
    const double s = std::sqrt(T);
    integral +=
        0.01 *
        std::pow(10, (2.2154 - 0.88068 * s + 0.29505 * T - 0.04831 * T * s + 0.003207 * T * T) /
                         (1 - 0.47461 * s + 0.13871 * T - 0.02043 * T * s + 0.001281 * T * T));
  }
  EXPECT_NEAR(rod["leak"] / integral, 1, 1e-4);
  EXPECT_NEAR(rod["midway"] / integral, 1, 1e-3);
}

TEST(Quench, HotSpotFollowsTheMiitsIntegral) {
  const Simulated spot =
      run("rectangle.geo",
          {"nx=1", "Heat/Region body/Material=copper", "Heat/Analysis=transient",
           "Heat/End time=0.3", "Heat/Initial temperature=10",
           "Heat/Region body/Heat source=(2e-10 + 6e-11*max(0, T - 40))*(1e9*exp(-t/0.2))^2",
           "Results/hot=heat.max(T)"});
  // ∫ J² dt = ∫ density · c / resistivity dT
  double remaining = 1e18 * 0.1 * (1 - std::exp(-3));
  double T = 10;
  for (; remaining > 0; T += 0.001) {
    double exponent = 0;
    for (const double term :
         {-0.3797, 3.54322, -12.7328, 21.9661, -18.996, 8.61013, -0.15973, -1.91844}) {
      exponent = exponent * std::log10(T) + term;
    }
    remaining -= 0.001 * 8960 * std::pow(10, exponent) / (2e-10 + 6e-11 * std::max(0.0, T - 40));
  }
  EXPECT_GT(T, 100);
  EXPECT_NEAR(spot["hot"] / T, 1, 0.01);
  EXPECT_NEAR(spot["imbalance"], 0, 1e-3);
}

TEST(Quench, NormalZoneHasTheSpeedOfTheClosedForm) {
  const Simulated zone = simulate(source_file("parameter_files/validation/normal_zone.prm"));
  EXPECT_NEAR(zone["speed"] / zone["closed_form"], 1, 0.01);
  EXPECT_NEAR(zone["imbalance"], 0, 1e-3);
}

TEST(Heat, RefusesBadInputWithItsCause) {
  const auto error = [](const Settings& settings) {
    return input_error([&] { run("rectangle.geo", settings); });
  };
  const std::string held = "Heat/Boundary left/Temperature=4";
  EXPECT_THAT(error({"Heat/Boundary left/Heat flux=1"}),
              HasSubstr("nothing fixes the steady temperature"));
  EXPECT_THAT(error({"Heat/Boundary lfet/Temperature=4"}), HasSubstr("did you mean 'left'"));
  EXPECT_THAT(error({held, "Heat/Boundary top/Emissivity=1"}), HasSubstr("Ambient temperature"));
  EXPECT_THAT(error({held, "Materials/solid/Thermal conductivity=3 - T"}),
              HasSubstr("must be positive"));
  EXPECT_THAT(error({held, "Results/a=heat.at(T, 1.2, 0)"}), HasSubstr("is outside"));
  EXPECT_THAT(error({held, "Results/a=heat.outflwo(left)"}), HasSubstr("did you mean 'outflow'"));
  EXPECT_THAT(error({held, "x0=-1", "Heat/Geometry=axisymmetric"}), HasSubstr("x is the radius"));
  EXPECT_THAT(error({held, "Heat/PETSc options=-pc_type nonsense"}), HasSubstr("nonsense"));
}

TEST(Heat, ARunawayIsNoResult) {
  EXPECT_THROW(run("rectangle.geo", {"Heat/Boundary left/Temperature=4",
                                     "Heat/Region body/Heat source=100 + min(T, 1e6)^2 + 50*T"}),
               Error);
}

}  // namespace
}  // namespace coldfield::testing
