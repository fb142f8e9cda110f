#include <gmock/gmock.h>

#include <fstream>
#include <thread>

#include "input/spelling.h"
#include "output/csv.h"
#include "support/program.h"

namespace coldfield::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using ::testing::Not;

std::string report_of(const fs::path& directory) {
  const Ending ending = run_program({"report", directory});
  EXPECT_EQ(ending.status, 0);
  EXPECT_EQ(ending.err, "");
  return read_file(directory / "report.html");
}

auto has_picture(const std::string& description) {
  return HasSubstr("<img alt=\"" + description + "\"");
}

TEST(Report, DrawsACoupledRunFromEitherFormat) {
  const Scratch output;
  for (const std::string format : {"vtu", "hdf5"}) {
    run_file(source_file("parameter_files/current_lead.prm"), output.path(),
             {"Coupling/Slices=2", "Heat/End time=1", "Output/Field frames=1",
              "Output/Field format=" + format},
             format == "vtu" ? 2 : 1);
    const std::string page = report_of(output.path());
    for (const char* picture : {"B of Magnetics", "T of Heat", "von_mises of Elasticity",
                                "heat.outflow", "The change at each exchange"}) {
      EXPECT_THAT(page, has_picture(picture));
    }
    EXPECT_THAT(page, HasSubstr("<td>volume</td><td>2.35619e-05</td>"));
    EXPECT_THAT(page, HasSubstr(" 104 cells from"));
    EXPECT_THAT(page,
                Not(::testing::ContainsRegex("(src|href)=\"[^d]")));  // It needs no other file.
  }
}

TEST(Report, KeepsNamesAsTextAndOutlivesADamagedFile) {
  const Scratch scratch;
  const std::string name = "<script>$\\frac$";
  scratch.write("bar.geo",
                input::replace_all(read_file(source_file("meshes/bar.geo")), "conductor", name));
  const auto file = scratch.write(
      "rod.prm",
      input::replace_all(read_file(source_file("parameter_files/rod.prm")), "conductor", name));
  const fs::path output = scratch.path() / "<b>out";
  run_file(file, output, {"nx=6", "ny=6", "Output/Field frames=1"});
  const std::string page = report_of(output);
  EXPECT_THAT(page, has_picture("magnetics.current_&lt;script&gt;$\\frac$"));
  EXPECT_THAT(page, Not(::testing::ContainsRegex("<script|<b>")));

  fs::resize_file(output / "magnetics/magnetics-0000.vtu", 3000);
  const Ending ending = run_program({"report", output});
  EXPECT_THAT(ending.err, HasSubstr("magnetics.pvd' is damaged"));
  EXPECT_THAT(read_file(output / "report.html"), has_picture("magnetics.loss"));
  EXPECT_EQ(run_program({"report", scratch.path()}).status, 2);
}

TEST(Report, ShowsACampaignWhileItRunsAndAfterwards) {
  const Scratch scratch;
  const fs::path file = source_file("tests/application/case.prm");
  const fs::path running = scratch.path() / "running";
  std::vector<std::string> command =
      arguments_for("optimize", file, running, {"wait=a == 0 ? 0 : 1000"});
  command.insert(command.begin(), built_file("tests/campaign_rig"));
  Process job(command);
  while (read_file(running / "evaluations.csv").find("\n1,") == std::string::npos &&
         job.is_running()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  std::ofstream(running / "evaluations.csv", std::ios::app) << "2,0.3";  // Half a row.
  const std::string early = report_of(running);
  EXPECT_THAT(early, HasSubstr("Still running"));
  EXPECT_THAT(early, HasSubstr("1 designs: 1 feasible"));

  const fs::path done = scratch.path() / "done";
  ASSERT_EQ(
      run_program(arguments_for("optimize", file, done, {"Optimization/Minimize=near, -2*far"}))
          .status,
      0);
  const std::string page = report_of(done);
  EXPECT_THAT(page, has_picture("near of each design"));
  EXPECT_THAT(page, has_picture("(-2*far) against near"));
  EXPECT_THAT(page, HasSubstr("<h2>Parallel coordinates</h2>\n<img"));
  EXPECT_THAT(page, HasSubstr("<h2>Chosen design</h2>"));
  const int failed = static_cast<int>(Summary(done).number("failed_evaluations"));
  EXPECT_THAT(page, HasSubstr("<td>" + std::to_string(failed) + "</td><td>failed</td>"));
}

TEST(Csv, NoCellIsAFormula) {
  EXPECT_EQ(output::csv_cell("=1+1"), "(=1+1)");
  EXPECT_EQ(output::csv_cell("\t@SUM(A1)"), "(@SUM(A1))");
  EXPECT_EQ(output::csv_cell("a\",=b\n=c"), "\"a\"\",=b =c\"");
  EXPECT_EQ(output::csv_cell("a;=b"), "\"a;=b\"");
}

}  // namespace
}  // namespace coldfield::testing
