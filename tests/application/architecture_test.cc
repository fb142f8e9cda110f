#include <gtest/gtest.h>

#include <map>
#include <sstream>

#include "support/files.h"

namespace coldfield::testing {
namespace {

namespace fs = std::filesystem;

// The table of docs/architecture.md, from the bottom. Parts of one level do not know each other.
const std::map<std::string, int> levels{{"input", 0},     {"mesh", 1},         {"materials", 1},
                                        {"output", 2},    {"fem", 3},          {"cooling", 4},
                                        {"magnetics", 5}, {"heat", 5},         {"elasticity", 5},
                                        {"coupling", 6},  {"optimization", 3}, {"application", 7}};

void expect_downward_includes(const fs::path& file, const std::string& part, bool is_public) {
  const std::string start = "#include \"";
  std::istringstream lines(read_file(file));
  for (std::string line; std::getline(lines, line);) {
    if (line.rfind(start, 0) != 0) continue;
    const fs::path header = line.substr(start.size(), line.rfind('"') - start.size());
    const bool names_public = *header.begin() == "coldfield";
    EXPECT_TRUE(names_public || !is_public) << file << " needs a header that is not installed";
    const std::string other = *std::next(header.begin(), names_public ? 1 : 0);
    if (other == part || levels.count(other) == 0) continue;
    EXPECT_LT(levels.at(other), levels.at(part)) << file << " includes " << header;
  }
}

TEST(Architecture, IncludesPointDownwards) {
  for (const std::string top : {"src", "include/coldfield"}) {
    for (const fs::path& folder : fs::directory_iterator(source_file(top))) {
      ASSERT_EQ(levels.count(folder.filename()), 1) << folder;
      for (const auto& file : fs::recursive_directory_iterator(folder)) {
        if (file.is_regular_file()) expect_downward_includes(file, folder.filename(), top != "src");
      }
    }
  }
}

}  // namespace
}  // namespace coldfield::testing
