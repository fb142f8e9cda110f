#pragma once

namespace coldfield::fem {

/// Starts MPI and PETSc, and ends them. A program makes one, before anything else.
class Runtime {
 public:
  Runtime();
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
};

}  // namespace coldfield::fem
