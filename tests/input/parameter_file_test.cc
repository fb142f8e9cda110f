#include "coldfield/input/parameter_file.h"

#include <gmock/gmock.h>

#include "support/files.h"

namespace coldfield::input {
namespace {

using ::testing::HasSubstr;

class ParameterFileTest : public ::testing::Test {
 protected:
  ParameterFile read(const std::string& text, const std::vector<std::string>& overrides = {}) {
    Declaration region("Region", "");
    region.with_names().entry("Current", "", "A", "");
    Declaration solver("Solver", "");
    solver.file("Mesh", "").entry("End time", "1", "s", "").subsection(region);
    solver.choice("Method", "newton", {"newton", "aitken"}, "");
    return {scratch.write("files/a.prm", text), declare_file().subsection(solver), overrides};
  }

  std::string refusal(const std::string& text, const std::vector<std::string>& overrides = {}) {
    return testing::input_error([&] { read(text, overrides).as_run(); });
  }

  testing::Scratch scratch;
  const std::string model = R"(subsection Constants
      set amps = 2*base  # a comment
      set base = \
         5
      set wave = amps*t
    end
    subsection Solver
      set end   TIME = base
      subsection Region a, b
        set Current = wave
      end
    end
  )";
};

TEST_F(ParameterFileTest, ReadsConstantsFormulasAndDefaults) {
  const Section solver = read(model).root().subsection("Solver");
  EXPECT_EQ(solver["End time"].number(), 5);
  EXPECT_EQ(solver.choice("Method"), "newton");
  const Section region = solver.subsections("Region").at(0);
  EXPECT_EQ(region.names().at(1).text(), "b");
  FieldValues at;
  at[Var::t] = 3;
  EXPECT_EQ(region["Current"].expression({Var::t})(at), 30);
}

TEST_F(ParameterFileTest, OverridesAndDesignsReachDependentConstants) {
  const ParameterFile file =
      read(model, {"base=7", "Solver/End time=amps", "solver/method=Aitken"});
  EXPECT_EQ(file.root().subsection("Solver")["End time"].number(), 14);
  EXPECT_EQ(file.root().subsection("Solver").choice("Method"), "aitken");
  EXPECT_EQ(file.with_constants({{"base", 1}}).root().subsection("Solver")["End time"].number(), 2);
}

TEST_F(ParameterFileTest, InputAsRunReadsBackTheSame) {
  scratch.write("meshes/bar.geo", "");
  const std::string as_run = read(model + "subsection Solver\nset Mesh = bar.geo\nend").as_run();
  EXPECT_THAT(as_run, HasSubstr("set Method = newton"));
  EXPECT_EQ(read(as_run).root().subsection("Solver")["Mesh"].file().parent_path().filename(),
            "meshes");
}

TEST_F(ParameterFileTest, IncludedFileIsOverriddenByLaterLines) {
  scratch.write("files/base.prm", model);
  const auto file = read("include base.prm\nsubsection Constants\nset base = 9\nend");
  EXPECT_EQ(file.root().subsection("Solver")["End time"].number(), 9);
}

TEST_F(ParameterFileTest, ReadsWindowsFiles) {
  const std::string text = "subsection Solver\r\n\tset End time = 4\r\nend\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : text) utf16 += std::string{c, '\0'};
  for (const std::string& saved : {"\xEF\xBB\xBF" + text, "# 4 \xB5m\r\n" + text, utf16}) {
    EXPECT_EQ(read(saved).root().subsection("Solver")["End time"].number(), 4);
  }
}

TEST_F(ParameterFileTest, TakesPathsWithSpacesAccentsAndBackslashes) {
  const auto mesh = scratch.write("files/mes modèles/bobine #2.geo", "");
  scratch.write("files/mes modèles/base é.prm",
                "subsection Solver\nset Mesh = \"bobine #2.geo\"  # a comment\nend");
  const std::string as_run = read("include mes modèles\\base é.prm").as_run();
  EXPECT_EQ(read(as_run).root().subsection("Solver")["Mesh"].file(), mesh);
}

TEST_F(ParameterFileTest, RefusesWhatIsPastItsLimits) {
  const auto name = [](int i) { return std::to_string(i) + ".prm"; };
  for (int i = 0; i < 40; ++i) scratch.write("files/" + name(i), "include " + name(i + 1));
  EXPECT_THAT(refusal("include 0.prm"), HasSubstr("nested over 32 deep"));
  for (int i = 0; i < 25; ++i) {
    scratch.write("files/" + name(i), "include " + name(i + 1) + "\ninclude " + name(i + 1));
  }
  scratch.write("files/25.prm", "");
  EXPECT_THAT(refusal("include 0.prm"), HasSubstr("over 1000 includes"));
  EXPECT_THAT(refusal(model, {"base=" + std::string(201, '(') + "1" + std::string(201, ')')}),
              HasSubstr("nested over 200 deep"));
  std::filesystem::resize_file(scratch.write("files/large.prm", ""), 17U << 20U);
  EXPECT_THAT(refusal("include large.prm"), HasSubstr("limit of 16 MiB"));
}

TEST_F(ParameterFileTest, NamesFileLineCauseAndNearestName) {
  EXPECT_THAT(refusal("subsection Solver\nset End tme = 1\nend"),
              HasSubstr("a.prm:2: unknown entry 'End tme' in 'Solver'; did you mean 'End time'?"));
  EXPECT_THAT(refusal("subsection Solver\nsubsection Regoin a\nend\nend"),
              HasSubstr("did you mean 'Region a'?"));
  EXPECT_THAT(refusal("subsection Solver\nset Method = newtn\nend"), HasSubstr("'newton'"));
  EXPECT_THAT(refusal("subsection Solver\n"),
              HasSubstr("a.prm:1: 'subsection Solver' has no 'end'"));
  EXPECT_THAT(refusal(model, {"bse=1"}), HasSubstr("did you mean 'base'?"));
  scratch.write("meshes/bar.geo", "");
  EXPECT_THAT(refusal("subsection Solver\nset Mesh = barr.geo\nend"), HasSubstr("mean 'bar.geo'?"));
}

TEST_F(ParameterFileTest, RefusesCirclesAndReservedNames) {
  EXPECT_THAT(refusal("subsection Constants\nset a = b\nset b = a\nend"), HasSubstr("a -> b -> a"));
  EXPECT_THAT(refusal("include a.prm"), HasSubstr("includes itself"));
  EXPECT_THAT(refusal("subsection Constants\nset T = 77\nend"), HasSubstr("reserved"));
  EXPECT_THAT(refusal("subsection Constants\nset mm = 1\nend"), HasSubstr("reserved"));
  EXPECT_EQ(refusal("subsection Constants\nset H = 1\nend"), "no error");
}

}  // namespace
}  // namespace coldfield::input
