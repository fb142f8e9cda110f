// Reading a text file, however it was saved.

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <optional>
#include <sstream>

#include "coldfield/input/text.h"
#include "input_limits.h"
#include "spelling.h"

namespace coldfield::input {
namespace {

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

// The encoding that a byte-order mark declares, or that the zeros beside Latin letters give away.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string_view four = bytes.substr(0, 4);
  if (four == "\xFF\xFE\0\0"sv || four == "\0\0\xFE\xFF"sv) return "UTF-32";
  if (four.substr(0, 2) == "\xFF\xFE" || four.substr(0, 2) == "\xFE\xFF") return "UTF-16";
  if (four.size() < 4) return nullptr;
  if (four[0] != 0 && four[1] == 0 && four[3] == 0) return "UTF-16LE";
  if (four[0] == 0 && four[1] != 0 && four[2] == 0) return "UTF-16BE";
  return nullptr;
}

std::string decode(const std::string& bytes, const Location& file) {
  const char* wide = wide_encoding(bytes);
  std::optional<std::string> text = to_utf8(bytes, wide != nullptr ? wide : "UTF-8");
  if (!text && wide == nullptr) text = to_utf8(bytes, "WINDOWS-1252");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(file, "this is not a text file; save it as UTF-8");
  }
  // What an editor does not show: byte-order marks, zero-width spaces, and DOS's end of file.
  for (const char* hidden : {"\uFEFF", "\u200B", "\x1A"}) text = replace_all(*text, hidden, "");
  for (const char* space : {"\u00A0", "\u202F"}) text = replace_all(*text, space, " ");
  return *text;
}

}  // namespace

std::string name_in_utf8(const std::string& bytes) {
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (const std::optional<std::string> name = to_utf8(bytes, encoding)) return *name;
  }
  return bytes;
}

std::vector<std::string> read_lines(const std::filesystem::path& file, const Location& named_at) {
  std::error_code error;
  const auto size = std::filesystem::file_size(file, error);
  if (!error && size > limits::text_file_bytes) {
    throw InputError(named_at, fmt::format("'{}' is over the limit of {} MiB", file.string(),
                                           limits::text_file_bytes >> 20U));
  }
  std::ifstream stream;
  if (!error) stream.open(file, std::ios::binary);
  if (!stream.is_open()) {
    std::string cause = error ? error.message() : std::strerror(errno);
    if (error == std::errc::no_such_file_or_directory) cause += suggest_file(file);
    throw InputError(named_at, fmt::format("cannot read '{}': {}", file.string(), cause));
  }
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  const std::string text = decode(bytes.str(), {file.string()});

  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
  }
  return lines;
}

}  // namespace coldfield::input
