#pragma once

#include <mpi.h>

#include <string>
#include <vector>

#include "coldfield/output/fields.h"

namespace coldfield::output {

/// The regions that have a cell on any rank, for the ranks that know their names.
std::vector<RegionName> regions_in_use(const Snapshot& piece, MPI_Comm communicator);

/// For an attribute's value.
std::string escaped_for_xml(const std::string& text);

}  // namespace coldfield::output
