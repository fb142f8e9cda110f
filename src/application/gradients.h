#pragma once

#include <map>
#include <string>
#include <vector>

#include "coldfield/input/parameter_file.h"

namespace coldfield::application {

/// The derivatives of the results by these constants. Formulas and the measures of coils have them;
/// a result that needs anything else is left out.
std::map<std::string, std::vector<double>> exact_gradients(
    const input::ParameterFile& file, const std::vector<std::string>& constants);

}  // namespace coldfield::application
