#include "directory_lock.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "input/agreement.h"
#include "output/files.h"

namespace coldfield::application {

DirectoryLock::DirectoryLock(const std::filesystem::path& directory) {
  std::error_code failure;
  std::filesystem::create_directories(directory, failure);
  if (failure) {
    throw WriteError(fmt::format("cannot create '{}': {}", directory.string(), failure.message()));
  }
  descriptor_ = open((directory / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) output::fail_to_write(directory);

  constexpr double patience = 2;  // The ranks of a job that was killed may outlive their launcher.
  for (const auto since = Clock::now(); flock(descriptor_, LOCK_EX | LOCK_NB) != 0; doze(since)) {
    if (errno != EWOULDBLOCK) {
      is_effective_ = false;
      return;
    }
    if (seconds_since(since) > patience) {
      close(descriptor_);
      throw WriteError(fmt::format("another job is writing '{}'; wait for it, or give --output",
                                   directory.string()));
    }
  }
}

DirectoryLock::~DirectoryLock() {
  close(descriptor_);
}

}  // namespace coldfield::application
