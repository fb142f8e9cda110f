#pragma once

#include <cstddef>

/// Far above real use, so that a wrong or runaway file is refused at once. docs/input.md has them.
namespace coldfield::input::limits {

constexpr std::size_t parameter_file_bytes = 16U << 20U;
constexpr std::size_t text_file_bytes = 256U << 20U;
constexpr std::size_t include_depth = 32;
constexpr std::size_t includes = 1000;
constexpr std::size_t members_of_a_section = 10000;
constexpr std::size_t chain_of_constants = 1000;
constexpr std::size_t table_arguments = 8;
constexpr int parentheses = 200;
constexpr std::size_t formula_characters = 19000;  // muparser's own limit is 20000.

}  // namespace coldfield::input::limits
