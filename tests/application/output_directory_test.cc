#include <gmock/gmock.h>

#include "coldfield/application/commands.h"
#include "support/program.h"

namespace coldfield::testing {
namespace {

namespace fs = std::filesystem;
using application::Command;
using ::testing::HasSubstr;

class OutputDirectory : public ::testing::Test {
 protected:
  // What it says is wrong.
  std::string run(const fs::path& file, const std::vector<std::string>& settings = {},
                  bool overwrites = false) const {
    ::testing::internal::CaptureStdout();
    ::testing::internal::CaptureStderr();
    application::execute({Command::Verb::run, file, settings, out_, overwrites}, MPI_COMM_WORLD);
    ::testing::internal::GetCapturedStdout();
    return ::testing::internal::GetCapturedStderr();
  }

  fs::path formula(const std::string& name, const std::string& value) const {
    return scratch_.write(name, "subsection Results\nset r = " + value + "\nend\n");
  }

  const Scratch scratch_;
  const fs::path out_ = scratch_.path() / "out";
};

TEST_F(OutputDirectory, TakesTheSameFileWithAnyValuesOrFromAnotherPlace) {
  EXPECT_EQ(run(formula("a/model.prm", "1")), "");
  EXPECT_EQ(run(formula("a/model.prm", "2"), {"Results/s=3"}), "");
  EXPECT_EQ(run(out_ / "input.prm"), "");
  EXPECT_EQ(run(formula("a/model.prm", "4")), "");
  fs::remove_all(scratch_.path() / "a");
  EXPECT_EQ(run(formula("moved/model.prm", "5")), "");
  EXPECT_EQ(Summary(out_).result("r"), 5);
}

TEST_F(OutputDirectory, KeepsAnotherProblemUnlessAsked) {
  EXPECT_EQ(run(source_file("parameter_files/validation/nafems_t2.prm")), "");
  scratch_.write("out/heat/notes.txt", "mine");
  const fs::path other = formula("nafems_t2.prm", "2");
  EXPECT_THAT(run(other), HasSubstr("another problem, '" + source_file("").string()));
  EXPECT_THAT(run(formula("unread.prm", "2\nslip")), HasSubstr("unread.prm:3"));
  EXPECT_THAT(run(formula("unknown.prm", "slip"), {}, true), HasSubstr("unknown name"));
  const fs::path campaign = source_file("tests/application/case.prm");
  EXPECT_EQ(run_program(arguments_for("sweep", campaign, out_), 2).status, 2);
  EXPECT_NEAR(Summary(out_).result("target"), 927, 1);

  EXPECT_EQ(run_program({"run", other, "--output", out_, "--overwrite"}).status, 0);
  EXPECT_EQ(Summary(out_).result("r"), 2);
  EXPECT_FALSE(fs::exists(out_ / "heat.pvd"));
  EXPECT_EQ(read_file(out_ / "heat/notes.txt"), "mine");
}

TEST_F(OutputDirectory, KeepsAUsersFilesThatHaveTheNamesOfItsOwn) {
  const fs::path own_input = formula("out/input.prm", "1  # with a comment");
  EXPECT_THAT(run(own_input), HasSubstr("a 'input.prm' that Coldfield would replace"));
  EXPECT_THAT(read_file(own_input), HasSubstr("a comment"));
  fs::rename(own_input, out_ / "model.prm");
  scratch_.write("out/history.csv", "measured");
  EXPECT_THAT(run(out_ / "model.prm"), HasSubstr("'history.csv'"));
  fs::rename(out_ / "history.csv", out_ / "measured.csv");
  EXPECT_EQ(run(out_ / "model.prm"), "");
}

TEST_F(OutputDirectory, KnowsAnInputThatNamesNoSourceByItsSections) {
  scratch_.write("out/.lock", "");
  formula("out/input.prm", "1");
  EXPECT_THAT(run(source_file("tests/application/case.prm")), HasSubstr("another problem"));
  EXPECT_EQ(run(formula("model.prm", "2")), "");
}

}  // namespace
}  // namespace coldfield::testing
