#pragma once

#include <mpi.h>

#include <functional>

namespace coldfield {

int rank_in(MPI_Comm communicator);
int size_of(MPI_Comm communicator);

/// Runs an action that does not communicate. If it throws an Error on any rank, every rank throws
/// that of the lowest, so that none is left waiting.
void collectively(MPI_Comm communicator, const std::function<void()>& action);

/// `operation` is MPI_SUM, MPI_MAX or MPI_MIN.
double over_ranks(MPI_Comm communicator, MPI_Op operation, double value);
void over_ranks(MPI_Comm communicator, MPI_Op operation, double* values, std::size_t count);

}  // namespace coldfield
