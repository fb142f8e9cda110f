#pragma once

#include <string>
#include <vector>

#include "coldfield/optimization/campaign.h"

namespace coldfield::optimization {

/// All that the evaluations and their order depend on, as lines of `PATH = VALUE`. A file that the
/// input names stands as its checksum, so the campaign may move.
std::string identity_of(const input::ParameterFile& file, Purpose purpose);

/// Each change in words. A default that only one side knows of is none.
std::vector<std::string> changes_between(const std::string& before, const std::string& now);

}  // namespace coldfield::optimization
