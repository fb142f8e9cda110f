#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "coldfield/fem/measure.h"
#include "coldfield/input/section.h"

namespace coldfield::coupling {

/// Something that answers measures under a name, such as `heat`.
struct MeasureSource {
  std::string name;
  std::function<fem::Measure(const fem::MeasureCall&)> measure;
};

/// An expression over constants, results, measures and the time.
struct Quantity {
  struct Term {
    fem::Measure measure;
    input::Scope::LiveValue value;
  };

  std::vector<std::size_t> results;  ///< Those that it mentions.
  std::vector<Term> terms;           ///< A measure comes after those in its arguments.
  std::set<std::string> sources;     ///< Of its measures, and of those of its results.
  std::optional<input::Expression> expression;
};

/// The `Results` section. A result is worked out when it is asked for, once for each moment.
class Results {
 public:
  Results(const input::Section& section, std::vector<MeasureSource> sources);

  const std::vector<std::string>& names() const { return names_; }
  bool mention(const std::string& source) const;

  /// The entry may mention every result.
  Quantity compile(const input::Entry& entry) const;

  /// Forgets the values, since the solution has changed.
  void move_to(double time);

  /// Nothing while a measure is not yet known. Every rank must ask.
  std::optional<double> value(const Quantity& quantity);
  std::optional<double> value(std::size_t index);

  /// `SOURCE.NAME(ARGUMENTS)`, where `whole` is blamed for its faults.
  fem::Measure measure(const std::string& source, const fem::MeasureCall& call) const;

 private:
  struct Result {
    Quantity quantity;
    input::Scope::LiveValue value;
    bool is_current = false;
  };

  std::string replace_measures(const input::Entry& entry,
                               const std::shared_ptr<input::Scope>& scope,
                               Quantity& quantity) const;

  std::vector<MeasureSource> sources_;
  input::Scope scope_;
  std::vector<std::string> names_;
  std::vector<Result> results_;
  input::FieldValues moment_;
};

}  // namespace coldfield::coupling
