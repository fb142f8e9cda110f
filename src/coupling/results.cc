#include "results.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "coldfield/input/text.h"

namespace coldfield::coupling {
namespace {

bool starts_name(const std::string& text, std::size_t i) {
  return i < text.size() && std::isalpha(static_cast<unsigned char>(text[i])) != 0;
}

std::size_t end_of_word(const std::string& text, std::size_t i) {
  while (i < text.size() && input::is_name_character(text[i])) ++i;
  return i;
}

std::size_t closing_parenthesis(const input::Entry& entry, std::size_t opening) {
  int depth = 0;
  for (std::size_t i = opening; i < entry.text().size(); ++i) {
    if (entry.text()[i] == '(') ++depth;
    if (entry.text()[i] == ')' && --depth == 0) return i;
  }
  entry.fail("a ')' is missing");
}

}  // namespace

Results::Results(const input::Section& section, std::vector<MeasureSource> sources)
    : sources_(std::move(sources)), scope_(*section.scope()) {
  for (const input::Entry& entry : section.entries()) {
    entry.check_user_name();
    results_.push_back({compile(entry), std::make_shared<double>()});
    names_.push_back(entry.name());
    scope_.define(entry.name(), results_.back().value);
  }
}

bool Results::mention(const std::string& source) const {
  return std::any_of(results_.begin(), results_.end(), [&](const Result& result) {
    return result.quantity.sources.count(source) > 0;
  });
}

Quantity Results::compile(const input::Entry& entry) const {
  Quantity quantity;
  const auto scope = std::make_shared<input::Scope>(scope_);
  const input::Entry scoped = entry.with_scope(scope);
  const std::string text = replace_measures(scoped, scope, quantity);
  quantity.expression = scoped.with_text(text).expression({input::Var::t}, input::Range::any);
  return quantity;
}

// Gives each measure a name of its own in the scope, and returns the text with those names.
std::string Results::replace_measures(const input::Entry& entry,
                                      const std::shared_ptr<input::Scope>& scope,
                                      Quantity& quantity) const {
  const std::string& text = entry.text();
  std::string replaced;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    end = std::max(start + 1, end_of_word(text, start));
    const std::string word = text.substr(start, end - start);
    if (!starts_name(text, start) || text[end] != '.' || !starts_name(text, end + 1)) {
      replaced += word;
      if (const auto found = std::find(names_.begin(), names_.end(), word); found != names_.end()) {
        quantity.results.push_back(found - names_.begin());
        const auto& inherited = results_[quantity.results.back()].quantity.sources;
        quantity.sources.insert(inherited.begin(), inherited.end());
      }
      continue;
    }

    const std::size_t name_start = end + 1;
    end = end_of_word(text, name_start);
    fem::MeasureCall call{entry, text.substr(name_start, end - name_start), {}};
    if (const std::size_t opening = text.find_first_not_of(" \t", end);
        opening != std::string::npos && text[opening] == '(') {
      end = closing_parenthesis(entry, opening) + 1;
      const auto inside = entry.with_text(input::trim(text.substr(opening + 1, end - opening - 2)));
      call.arguments = entry.with_text(replace_measures(inside, scope, quantity)).list();
    }
    call.whole = entry.with_text(text.substr(start, end - start));
    quantity.terms.push_back({measure(word, call), std::make_shared<double>()});
    quantity.sources.insert(word);
    const std::string name = fmt::format("{}__{}__{}", word, call.name, quantity.terms.size());
    scope->define(name, quantity.terms.back().value);
    replaced += name;
  }
  return replaced;
}

fem::Measure Results::measure(const std::string& source, const fem::MeasureCall& call) const {
  std::vector<std::string> valid;
  for (const MeasureSource& known : sources_) {
    if (known.name == source) return known.measure(call);
    valid.push_back(known.name);
  }
  call.whole.fail(fmt::format("the file has no physics '{}' to measure{}", source,
                              input::suggest(source, valid)));
}

void Results::move_to(double time) {
  moment_[input::Var::t] = time;
  for (Result& result : results_) result.is_current = false;
}

std::optional<double> Results::value(const Quantity& quantity) {
  for (const std::size_t result : quantity.results) {
    if (!value(result)) return std::nullopt;
  }
  for (const Quantity::Term& term : quantity.terms) {
    const std::optional<double> measured = term.measure();
    if (!measured) return std::nullopt;
    *term.value = *measured;
  }
  return (*quantity.expression)(moment_);
}

std::optional<double> Results::value(std::size_t index) {
  Result& result = results_[index];
  if (!result.is_current) {
    const std::optional<double> found = value(result.quantity);
    if (!found) return std::nullopt;
    *result.value = *found;
    result.is_current = true;
  }
  return *result.value;
}

}  // namespace coldfield::coupling
