#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <vector>

#include "coldfield/input/builtins.h"
#include "support/simulate.h"

namespace coldfield::magnetics {

using Settings = std::vector<std::string>;

inline testing::Simulated shipped(const std::string& name, const Settings& settings = {}) {
  return testing::simulate(testing::source_file("parameter_files/" + name), settings);
}

/// A model that is nothing but `--set` flags on a geometry. Paths that do not start with a section
/// of the file's top level are within Magnetics, and NAME=VALUE defines a constant.
inline testing::Simulated solve_on(const std::string& geometry, const Settings& settings) {
  const std::string parameters = R"(
    subsection Materials
      subsection first
      end
      subsection second
      end
    end
    subsection Magnetics
      set Mesh = mesh.geo
      set Analysis = static
    end
  )";
  Settings flags;
  for (const std::string& setting : settings) {
    const auto starts_with = [&](const char* text) { return setting.rfind(text, 0) == 0; };
    if (starts_with("Results/") || starts_with("Materials/") || starts_with("History/")) {
      flags.push_back(setting);
    } else {
      flags.push_back((std::islower(setting[0]) != 0 ? "Constants/" : "Magnetics/") + setting);
    }
  }
  return testing::simulate_text(parameters, geometry, flags);
}

inline Settings operator+(Settings first, const Settings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// On meshes/rings.geo, with an open boundary.
inline testing::Simulated rings(const Settings& settings) {
  return solve_on(testing::read_file(testing::source_file("meshes/rings.geo")),
                  Settings{"Boundary outside/Type=open"} + settings);
}

constexpr double core_radius = 5e-3;
constexpr double shell_radius = 7e-3;
constexpr double air_radius = 10e-3;

inline auto within(double share, double expected) {
  return ::testing::DoubleNear(expected, share * std::abs(expected));
}

}  // namespace coldfield::magnetics
