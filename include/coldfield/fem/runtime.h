#pragma once

namespace coldfield::fem {

/// Starts MPI and PETSc, and ends them. A program makes one, before anything else.
class Runtime {
 public:
  /// A campaign calls MPI from two threads, which may slow all communication a little.
  enum class Threads { one, several };

  explicit Runtime(Threads threads = Threads::one);
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
};

}  // namespace coldfield::fem
