#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "coldfield/input/error.h"

namespace coldfield::input {

std::string trim(std::string_view text);

/// Lower case with single spaces: the form in which Coldfield's own names are compared.
std::string canonical(std::string_view text);

/// The trimmed pieces between the separators that stand outside all parentheses.
std::vector<std::string> split_outside_parentheses(std::string_view text,
                                                   std::string_view separator);

bool is_name_character(char c);
bool is_identifier(std::string_view text);

/// The end of a message about a wrong name, such as "; did you mean 'Mesh'?".
std::string suggest(std::string_view wrong, const std::vector<std::string>& valid);

/// The same for a file, from its like in `folders`, or else in its own folder.
std::string suggest_file(const std::filesystem::path& missing,
                         std::vector<std::filesystem::path> folders = {});

/// The lines of a file in UTF-8, whether it was saved so, in UTF-16 or in Windows-1252.
/// A file that cannot be read is blamed on `named_at`.
std::vector<std::string> read_lines(const std::filesystem::path& file, const Location& named_at);

}  // namespace coldfield::input
