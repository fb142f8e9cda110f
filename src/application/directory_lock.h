#pragma once

#include <filesystem>

namespace coldfield::application {

/// Creates a directory, and keeps other jobs out of it until this process ends, however it ends.
class DirectoryLock {
 public:
  /// Throws a WriteError if another job holds it.
  explicit DirectoryLock(const std::filesystem::path& directory);
  ~DirectoryLock();
  DirectoryLock(const DirectoryLock&) = delete;
  DirectoryLock& operator=(const DirectoryLock&) = delete;

  /// False on a file system that has no locks.
  bool is_effective() const { return is_effective_; }

 private:
  int descriptor_;
  bool is_effective_ = true;
};

}  // namespace coldfield::application
