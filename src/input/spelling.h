#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace coldfield::input {

std::string replace_all(const std::string& text, std::string_view from, std::string_view to);

/// Spells out the signs that word processors and data sheets use: µ, Ω, °, ², ·, × and −.
std::string in_ascii(std::string text);

/// A name from another program's file, which may have been saved in Windows-1252.
std::string name_in_utf8(const std::string& bytes);

/// Whether two of Coldfield's own names are the same but for letter case, spaces, `_` and `-`.
bool is_same_name(std::string_view a, std::string_view b);

/// Without the double quotes around it, if it has them.
std::string unquoted(const std::string& text);

/// A file's name may be quoted, and may have Windows' backslashes.
std::filesystem::path path_from(const std::string& text);

}  // namespace coldfield::input
