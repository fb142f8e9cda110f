#pragma once

#include <functional>
#include <string>
#include <vector>

#include "coldfield/application/commands.h"
#include "optimization/schedule.h"
#include "optimization/standings.h"
#include "support/files.h"

namespace coldfield::testing {

/// A whole campaign in this process, with no files.
struct Searched {
  using Formulas = std::function<optimization::NamedValues(const optimization::Design&)>;

  optimization::Records records;
  optimization::Report report;

  double best(const std::string& name) const {
    for (const auto& values : {report.best->variables, report.best->results}) {
      for (const auto& [known, value] : values) {
        if (known == name) return value;
      }
    }
    throw std::runtime_error("the best design has no " + name);
  }

  /// Each setting is an entry of the Optimization section. `formulas` stand in for the file's
  /// results where there are very many designs.
  Searched(const std::filesystem::path& path, std::vector<std::string> settings,
           optimization::Purpose purpose = optimization::Purpose::optimize,
           const Formulas& formulas = nullptr) {
    for (std::string& setting : settings) setting = "Optimization/" + setting;
    const input::ParameterFile file(path, application::declare_all(), settings);
    const optimization::Problem problem(file);
    optimization::Schedule schedule(problem, purpose, {budget_of(problem, purpose)}, records,
                                    [](const std::string&) {});
    while (!schedule.is_finished()) {
      if (schedule.advance()) continue;
      const optimization::Task task = schedule.take_task().value();
      const optimization::Design& design = task.request.design;
      records[task.number] =
          formulas ? problem.judge(design,
                                   problem.constraints().empty() ? file : problem.file_of(design),
                                   {formulas(design), "", 0, {}})
                   : solve(problem, task.request);
      records[task.number].number = task.number;
    }
    report = optimization::Standings(problem, records).report();
    report.surrogate_errors = schedule.surrogate_errors();
  }

 private:
  static optimization::Evaluation solve(const optimization::Problem& problem,
                                        const optimization::Request& request) {
    optimization::Job job{problem.file_of(request.design), MPI_COMM_SELF, {}, [] {}};
    if (request.wants_gradients) job.differentiate_by = problem.variable_names();
    try {
      return problem.judge(request.design, job.design, application::simulate(job));
    } catch (const Error& error) {
      return problem.failure(request.design, error.what());
    }
  }
};

inline std::filesystem::path test_function(const std::string& name) {
  return source_file("parameter_files/test_functions/" + name + ".prm");
}

}  // namespace coldfield::testing
