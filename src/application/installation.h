#pragma once

#include <filesystem>

namespace coldfield::application {

/// Where the examples and the report's program are. It is found from this program's own place, so
/// an installation may be moved.
std::filesystem::path data_directory();

/// Turns this process into the Python program that writes DIRECTORY/report.html.
[[noreturn]] void become_report_writer(const std::filesystem::path& directory);

}  // namespace coldfield::application
