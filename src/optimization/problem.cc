#include "optimization/problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "coldfield/input/text.h"
#include "input/derivatives.h"

namespace coldfield::optimization {
namespace {

using input::Entry;
using input::Range;
using Relation = input::Comparison::Relation;

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
constexpr double least_violation = std::numeric_limits<double>::min();

bool contains(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::vector<Entry> list_of(const input::Section& section, const std::string& name) {
  return section.has(name) ? section[name].list() : std::vector<Entry>();
}

input::Comparison mirrored(const input::Comparison& comparison) {
  const std::array opposite{Relation::greater, Relation::greater_equal, Relation::less,
                            Relation::less_equal, Relation::equal};
  return {comparison.right, opposite.at(static_cast<std::size_t>(comparison.relation)),
          comparison.left};
}

// The excess is this times left minus right.
double direction(const Constraint& constraint) {
  const Relation relation = constraint.sides.relation;
  return relation == Relation::greater || relation == Relation::greater_equal ? -1 : 1;
}

}  // namespace

double Variable::snap(double value) const {
  return std::clamp(is_integer ? std::round(value) + 0.0 : value, low, high);
}

double Variable::at(double share) const {
  if (is_integer) return snap(std::floor(low + share * (high - low + 1)));
  return share == 1 ? high : snap(low + share * (high - low));
}

Problem::Problem(input::ParameterFile file)
    : file_(std::move(file)),
      equality_tolerance_(section()["Equality tolerance"].number(Range::positive)),
      rejects_early_(section()["Reject early"].flag()) {
  if (!file_.root().has_subsection("Optimization")) {
    file_.root().fail("a campaign needs a 'subsection Optimization'");
  }
  for (const Entry& result : file_.root().subsection("Results").entries()) {
    result_names_.push_back(result.name());
  }
  read_variables();
  read_objectives();
  read_constraints();
  if (const auto bound = section().find("Objective bound")) {
    if (!rejects_early_) bound->fail("this needs 'Reject early = true'");
    check(*bound);
  }
}

void Problem::read_variables() {
  const input::Section constants = file_.root().subsection("Constants");
  std::vector<std::string> constant_names;
  for (const Entry& constant : constants.entries()) constant_names.push_back(constant.name());

  for (const Entry& range : section().subsection("Variables").entries()) {
    if (!contains(constant_names, range.name())) {
      range.fail("a variable must be one of the Constants" +
                 input::suggest(range.name(), constant_names));
    }
    const auto [low, high] = range.interval();
    variables_.push_back({range.name(), low, high, false});
  }
  if (variables_.empty()) {
    section().fail(
        "there is nothing to vary; add 'subsection Variables' with 'set NAME = low .. high'");
  }
  for (const Entry& name : list_of(section(), "Integers")) {
    const auto variable =
        std::find_if(variables_.begin(), variables_.end(),
                     [&](const Variable& each) { return each.name == name.text(); });
    if (variable == variables_.end()) {
      name.fail(fmt::format("'{}' is not one of the Variables{}", name.text(),
                            input::suggest(name.text(), variable_names())));
    }
    *variable = {variable->name, std::ceil(variable->low), std::floor(variable->high), true};
    if (variable->low >= variable->high) {
      name.fail(fmt::format("the range of '{}' must hold two whole numbers", name.text()));
    }
  }
  for (const Variable& variable : variables_) {
    own_design_.push_back(variable.snap(constants[variable.name].number()));
  }
}

void Problem::read_objectives() {
  for (const auto& [verb, sign] : {std::pair("Minimize", 1.0), std::pair("Maximize", -1.0)}) {
    for (const Entry& expression : list_of(section(), verb)) {
      check(expression);
      terms_.push_back({expression, objectives_.size(), sign});
      objectives_.push_back({expression.text(), sign});
    }
  }
  if (list_of(section(), "Weights").empty()) return;
  const std::vector<Entry> weights = section()["Weights"].list(terms_.size());
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    terms_[i].row = 0;
    terms_[i].factor *= weights[i].number(Range::non_negative);
  }
  objectives_ = {{"weighted sum", 1}};
}

void Problem::read_constraints() {
  for (const Entry& entry : section().subsection("Constraints").entries()) {
    input::Comparison sides = input::Comparison::split(entry);
    check(sides.left);
    check(sides.right);
    if (!varies(sides.left.text())) sides = mirrored(sides);
    constraints_.push_back({entry.name(), sides, !varies(sides.right.text())});
  }
}

bool Problem::varies(const std::string& text) const {
  const input::Section constants = file_.root().subsection("Constants");
  const std::vector<std::string> names = input::names_in(text);
  return std::any_of(names.begin(), names.end(), [&](const std::string& name) {
    if (contains(result_names_, name) || contains(variable_names(), name)) return true;
    const std::optional<Entry> constant = constants.find(name);
    return constant && varies(constant->text());
  });
}

std::vector<std::string> Problem::variable_names() const {
  std::vector<std::string> names;
  for (const Variable& variable : variables_) names.push_back(variable.name);
  return names;
}

Design Problem::design_at(const std::vector<double>& shares) const {
  Design design;
  for (std::size_t i = 0; i < shares.size(); ++i) design.push_back(variables_[i].at(shares[i]));
  return design;
}

std::vector<double> Problem::shares_of(const Design& design) const {
  std::vector<double> shares;
  for (std::size_t i = 0; i < design.size(); ++i)
    shares.push_back(variables_[i].share_of(design[i]));
  return shares;
}

input::ParameterFile Problem::file_of(const Design& design) const {
  std::map<std::string, double> values;
  for (std::size_t i = 0; i < design.size(); ++i) values[variables_[i].name] = design[i];
  return file_.with_constants(values);
}

std::shared_ptr<const input::Scope> Problem::scope_of(const input::ParameterFile& file,
                                                      const std::vector<double>& results) const {
  auto scope = std::make_shared<input::Scope>(*file.root().scope());
  for (std::size_t i = 0; i < results.size(); ++i) {
    scope->define(result_names_[i], std::make_shared<double>(results[i]));
  }
  return scope;
}

void Problem::check(const Entry& expression) const {
  const std::vector<double> results(result_names_.size(), unknown);
  expression.with_scope(scope_of(file_, results)).expression({}, Range::any);
}

std::vector<Entry> Problem::requirements(double to_beat) const {
  std::vector<Entry> found;
  if (!rejects_early_) return found;
  const input::Section constraints = section().subsection("Constraints");
  for (const Constraint& constraint : constraints_) {
    if (!constraint.is_equality()) found.push_back(constraints[constraint.name]);
  }
  if (terms_.size() == 1 && std::isfinite(to_beat)) {
    const Entry bound = section().find("Objective bound").value_or(terms_[0].expression);
    found.emplace_back("it cannot beat its rivals",
                       fmt::format("({})*({}) <= ({})", terms_[0].factor, bound.text(), to_beat),
                       bound.location(), section().scope());
  }
  return found;
}

Evaluation Problem::failure(const Design& design, const std::string& reason) const {
  Evaluation evaluation;
  evaluation.status = Evaluation::Status::failed;
  evaluation.reason = reason;
  evaluation.violation = std::numeric_limits<double>::infinity();
  evaluation.design = design;
  evaluation.results.assign(result_names_.size(), unknown);
  evaluation.objectives.assign(objectives_.size(), unknown);
  evaluation.excesses.assign(constraints_.size(), unknown);
  evaluation.sizes.assign(constraints_.size(), unknown);
  return evaluation;
}

Evaluation Problem::judge(const Design& design, const input::ParameterFile& file,
                          const Response& response) const {
  const bool stopped = !response.stop_reason.empty();
  Evaluation evaluation = failure(design, response.stop_reason);
  evaluation.status = stopped ? Evaluation::Status::stopped : Evaluation::Status::ok;
  evaluation.violation = stopped ? std::max(least_violation, response.stop_violation) : 0;
  for (const auto& [name, value] : response.results) {
    const auto place = std::find(result_names_.begin(), result_names_.end(), name);
    evaluation.results.at(place - result_names_.begin()) = value;
  }

  const auto scope = scope_of(file, evaluation.results);
  const auto value_of = [&](const Entry& expression, Range range) {
    const auto result = std::find(result_names_.begin(), result_names_.end(), expression.text());
    if (result != result_names_.end()) {  // The usual case, for which no parser need be built.
      const double value = evaluation.results[result - result_names_.begin()];
      if (std::isfinite(value)) return value;
    }
    try {
      return expression.with_scope(scope).number(range);
    } catch (const InputError&) {
      if (!stopped) throw;
      return unknown;
    }
  };
  evaluation.objectives.assign(objectives_.size(), 0);
  for (const Term& term : terms_) {
    evaluation.objectives[term.row] += term.factor * value_of(term.expression, Range::finite);
  }
  for (std::size_t i = 0; i < constraints_.size(); ++i) {
    const double left = value_of(constraints_[i].sides.left, Range::any);
    const double right = value_of(constraints_[i].sides.right, Range::any);
    const double size = constraints_[i].has_fixed_limit ? std::abs(right)
                                                        : std::max(std::abs(left), std::abs(right));
    evaluation.sizes[i] = std::isnormal(size) ? size : 1;
    evaluation.excesses[i] = left == right ? 0 : direction(constraints_[i]) * (left - right);
    evaluation.violation += violation(constraints_[i], evaluation.excesses[i], evaluation.sizes[i]);
  }
  if (!response.gradients.empty()) evaluation.gradients = gradients(file, response);
  return evaluation;
}

double Problem::violation(const Constraint& constraint, double excess, double size) const {
  if (std::isnan(excess)) return 0;
  if (constraint.is_equality()) return std::max(0.0, std::abs(excess) / size - equality_tolerance_);
  if (excess == 0 && !constraint.sides.holds(0, 0)) return least_violation;
  return excess > 0 ? std::max(least_violation, excess / size) : 0;
}

std::vector<double> Problem::gradients(const input::ParameterFile& file,
                                       const Response& response) const {
  input::Differentiator differentiate(file.root().subsection("Constants"), variable_names());
  for (const auto& [name, value] : response.results) {
    const auto known = response.gradients.find(name);
    differentiate.define(name, known == response.gradients.end()
                                   ? std::optional<input::Dual>()
                                   : input::Dual{value, known->second});
  }
  std::vector<Term> terms = terms_;
  for (std::size_t i = 0; i < constraints_.size(); ++i) {
    const Constraint& constraint = constraints_[i];
    terms.push_back({constraint.sides.left, objectives_.size() + i, direction(constraint)});
    terms.push_back({constraint.sides.right, objectives_.size() + i, -direction(constraint)});
  }
  const std::size_t n = variables_.size();
  std::vector<double> rows((objectives_.size() + constraints_.size()) * n);
  for (const Term& term : terms) {
    const std::optional<input::Dual> value = differentiate.try_on(term.expression);
    if (!value) return {};
    for (std::size_t i = 0; i < n; ++i) rows[term.row * n + i] += term.factor * value->slopes[i];
  }
  return rows;
}

}  // namespace coldfield::optimization
