// What a new user is given: the examples, the tutorial, the manual and the man page.

#include <gmock/gmock.h>

#include <set>

#include "application/examples.h"
#include "coldfield/application/commands.h"
#include "input/spelling.h"
#include "support/program.h"

namespace coldfield::testing {
namespace {

namespace fs = std::filesystem;
using application::Command;
using ::testing::HasSubstr;

std::vector<fs::path> files_in(const std::string& folder, const std::string& extension) {
  std::vector<fs::path> files;
  for (const fs::path& file : fs::recursive_directory_iterator(source_file(folder))) {
    if (file.extension() == extension) files.push_back(file);
  }
  return files;
}

// The pieces of the text between each `start` and the next `end`.
std::vector<std::string> between(const std::string& text, const std::string& start,
                                 const std::string& end) {
  std::vector<std::string> pieces;
  for (std::size_t at = text.find(start); at != std::string::npos; at = text.find(start, at)) {
    const std::size_t first = at + start.size();
    const std::size_t last = std::min(text.find(end, first), text.size());
    pieces.push_back(text.substr(first, last - first));
    at = last + end.size();
  }
  return pieces;
}

TEST(Examples, EachIsCopiedWholeAndPassesCheck) {
  const application::Examples examples(source_file(""));
  const std::vector<fs::path> files = files_in("parameter_files", ".prm");
  ASSERT_GT(files.size(), 40);
  for (const fs::path& file : files) {
    const Scratch scratch;
    const fs::path copy =
        examples.copy(file.lexically_relative(source_file("parameter_files")), scratch.path());
    ::testing::internal::CaptureStdout();
    const ExitStatus status =
        application::execute({Command::Verb::check, copy, {}, ""}, MPI_COMM_WORLD);
    EXPECT_THAT(::testing::internal::GetCapturedStdout(), HasSubstr("is in order")) << file;
    EXPECT_EQ(status, ExitStatus::done) << file;
  }
}

TEST(Examples, AreListedAndNeverReplaceAChangedFile) {
  const std::string listing = run_program({"new"}).out;
  EXPECT_THAT(listing, ::testing::ContainsRegex("\nrod +AC loss of a square Bi-2212 rod"));
  EXPECT_THAT(listing, ::testing::Not(HasSubstr(" \n"))) << "an example has no opening comment";
  EXPECT_THAT(run_program({"new", "rood"}).err, HasSubstr("did you mean 'rod'?"));

  const Scratch scratch;
  scratch.write("rod.prm", "mine");
  EXPECT_EQ(run_program({"new", "rod", scratch.path()}).status, 2);
  EXPECT_EQ(read_file(scratch.path() / "rod.prm"), "mine");
  EXPECT_FALSE(fs::exists(scratch.path() / "meshes"));
}

// Saves each block that is marked with a file's name, runs each `sh` block, and compares the
// numbers of each `output` block with what was printed.
TEST(Manual, TheTutorialGivesWhatItSays) {
  const Scratch scratch;
  std::string printed;
  int compared = 0;
  for (const std::string& block :
       between(read_file(source_file("docs/tutorial.md")), "```", "```")) {
    const std::string mark = block.substr(0, block.find('\n'));
    const std::string body = block.substr(mark.size() + 1);
    if (mark == "sh") {
      const Ending ending = Process({"bash", "-ec", "cd \"$0\"; PATH=$1:$PATH\n" + body,
                                     scratch.path(), built_file("")})
                                .wait();
      ASSERT_EQ(ending.status, 0) << body << ending.err;
      printed = ending.out;
    } else if (mark == "text output") {
      for (const std::string& line : between(body, "  ", "\n")) {
        const std::size_t sign = line.find(" = ");
        if (sign == std::string::npos) continue;
        const auto found = between(printed, "  " + line.substr(0, sign + 3), "\n");
        ASSERT_EQ(found.size(), 1) << line << printed;
        EXPECT_NEAR(std::stod(found[0]) / std::stod(line.substr(sign + 3)), 1, 0.005) << line;
        ++compared;
      }
    } else {
      scratch.write(mark.substr(mark.find(' ') + 1), body);
    }
  }
  EXPECT_GE(compared, 4);
}

TEST(Manual, HasNoBrokenLinkAndNoPageOrExampleThatIsLeftOut) {
  std::vector<fs::path> pages = files_in("docs", ".md");
  pages.push_back(source_file("README.md"));
  std::string all;
  std::set<fs::path> linked{pages.back()};
  for (const fs::path& page : pages) {
    all += read_file(page);
    for (const std::string& link : between(read_file(page), "](", ")")) {
      if (link.rfind("http", 0) == 0 || link.rfind('#', 0) == 0) continue;
      const fs::path target = page.parent_path() / link.substr(0, link.find('#'));
      EXPECT_TRUE(fs::exists(target)) << page << " links to " << link;
      linked.insert(target.lexically_normal());
    }
  }
  for (const fs::path& page : pages)
    EXPECT_EQ(linked.count(page), 1) << "nothing links to " << page;
  for (const fs::path& file : fs::directory_iterator(source_file("parameter_files"))) {
    if (file.extension() != ".prm") continue;
    EXPECT_NE(all.find(file.filename()), std::string::npos) << "no page mentions " << file;
  }
}

TEST(Manual, TheManPageAndTheCompletionKnowEveryVerbAndFlag) {
  std::vector<std::string> words = between(run_program({"--help"}).out, "\n  ", " ");
  for (const std::string& flag : between(run_program({"run", "--help"}).out, " --", " ")) {
    words.push_back("--" + flag);
  }
  ASSERT_GE(words.size(), 12);
  for (const char* file :
       {"packaging/coldfield.1", "packaging/completion.sh", "docs/command_line.md"}) {
    const std::string text = input::replace_all(read_file(source_file(file)), "\\-", "-");
    for (const std::string& word : words) {
      EXPECT_NE(text.find(word.substr(word.find(',') + 1)), std::string::npos)
          << file << " lacks " << word;
    }
  }
}

}  // namespace
}  // namespace coldfield::testing
