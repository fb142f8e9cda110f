#include <fmt/format.h>

#include <algorithm>

#include "coldfield/input/data_file.h"
#include "optimization/searches/searches.h"

namespace coldfield::optimization {
namespace {

using input::Entry;

class Plan : public Search {
 public:
  explicit Plan(std::vector<Design> designs) : designs_(std::move(designs)) {}

  std::optional<Request> ask() override {
    if (next_ == designs_.size()) return std::nullopt;
    return Request{std::move(designs_[next_++])};
  }

  void tell(const Evaluation& /*evaluation*/) override {}

 private:
  std::vector<Design> designs_;
  std::size_t next_ = 0;
};

double radical_inverse(long index, long base) {
  double value = 0;
  for (double digit = 1; index > 0; index /= base) {
    digit /= static_cast<double>(base);
    value += digit * static_cast<double>(index % base);
  }
  return value;
}

std::vector<Design> hammersley(const Problem& problem, long first, long end) {
  std::vector<long> primes;
  for (long n = 2; primes.size() + 1 < problem.variables().size(); ++n) {
    if (std::all_of(primes.begin(), primes.end(), [n](long p) { return n % p != 0; })) {
      primes.push_back(n);
    }
  }
  std::vector<Design> designs;
  for (long i = first; i < end; ++i) {
    std::vector<double> shares{(static_cast<double>(i - first) + 0.5) /
                               static_cast<double>(end - first)};
    for (const long base : primes) shares.push_back(radical_inverse(i + 1, base));
    designs.push_back(problem.design_at(shares));
  }
  return designs;
}

std::vector<Design> full_factorial(const Brief& brief) {
  constexpr std::size_t most = 1000000;
  const std::vector<Variable>& variables = brief.problem.variables();
  const Entry entry = brief["Levels"];
  const std::vector<Entry> levels = entry.list().size() == 1
                                        ? std::vector<Entry>(variables.size(), entry)
                                        : entry.list(variables.size());
  std::vector<Design> designs(1);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const int count = levels[i].integer(2);
    if (designs.size() * count > most) entry.fail(fmt::format("this gives over {} designs", most));
    std::vector<Design> longer;
    for (const Design& design : designs) {
      for (int level = 0; level < count; ++level) {
        longer.push_back(design);
        longer.back().push_back(variables[i].at(level / (count - 1.0)));
      }
    }
    designs = std::move(longer);
  }
  return designs;
}

std::vector<Design> rows_of_file(const Brief& brief) {
  const Entry entry = brief["Designs"];
  const input::DataFile file(entry);
  std::vector<input::DataFile::Column> columns;
  for (const std::string& name : brief.problem.variable_names()) {
    columns.push_back(file.column(entry.with_text(name)));
  }
  const std::vector<input::DataFile::Row> rows = file.rows(columns);
  for (const input::DataFile::Column& column : columns) {
    const std::vector<input::DataFile::Row> filled = file.rows({column});
    for (std::size_t i = 0; i < filled.size(); ++i) {
      if (i < rows.size() && rows[i].location.line == filled[i].location.line) continue;
      throw InputError(filled[i].location, "this row lacks the value of a variable");
    }
  }
  std::vector<Design> designs;
  for (const input::DataFile::Row& row : rows) {
    Design& design = designs.emplace_back();
    for (const Variable& variable : brief.problem.variables()) {
      const double value = row.values[design.size()];
      design.push_back(variable.snap(value));
      if (std::abs(design.back() - value) <= 1e-12 * (variable.high - variable.low)) continue;
      throw InputError(row.location,
                       fmt::format("{} must be {}in {} .. {}, but is {}", variable.name,
                                   variable.is_integer ? "a whole number " : "", variable.low,
                                   variable.high, value));
    }
  }
  return designs;
}

}  // namespace

std::vector<Design> latin_hypercube(Brief& brief, std::size_t count) {
  std::vector<Design> designs(count);
  for (const Variable& variable : brief.problem.variables()) {
    const std::vector<std::size_t> slices = brief.random.choose(count, count);
    for (std::size_t i = 0; i < count; ++i) {
      const double place = static_cast<double>(slices[i]) + brief.random.uniform();
      designs[i].push_back(variable.at(place / static_cast<double>(count)));
    }
  }
  return designs;
}

std::vector<Design> first_designs(Brief& brief, std::size_t count) {
  std::vector<Design> designs = latin_hypercube(brief, count - 1);
  designs.insert(designs.begin(), brief.start);
  return designs;
}

std::unique_ptr<Search> sweep(Brief brief, const std::vector<long>& budgets) {
  const input::Section section = brief.problem.section();
  const std::string plan = section.choice("Sampling");
  if (plan == "file" || (section.has("Designs") && !section.has("Sampling"))) {
    return std::make_unique<Plan>(rows_of_file(brief));
  }
  if (plan == "full factorial") return std::make_unique<Plan>(full_factorial(brief));
  std::vector<Design> designs;
  for (const long budget : budgets) {
    const long done = static_cast<long>(designs.size());
    const std::vector<Design> block = plan == "hammersley" ? hammersley(brief.problem, done, budget)
                                                           : latin_hypercube(brief, budget - done);
    designs.insert(designs.end(), block.begin(), block.end());
  }
  return std::make_unique<Plan>(std::move(designs));
}

}  // namespace coldfield::optimization
