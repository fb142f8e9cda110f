#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "coldfield/fem/measure.h"
#include "input/derivatives.h"
#include "magnetics/coils/biot_savart.h"

namespace coldfield::magnetics::coils {

using input::Dual;
using Fields = input::Differentiator::Fields;

/// Gives an expression's value at some fields, with or without derivatives.
using Quantity = std::function<Dual(const Fields&)>;

/// Checks an entry that may mention these variables, and prepares it.
using Compiler = std::function<Quantity(const input::Entry&, const input::VarSet&, input::Range)>;

struct Coil {
  std::string name;
  std::array<Dual, 4> bounds;
  Dual turns;
  Dual current_density;

  Bounds plain_bounds() const;
  bool contains(double x, double y) const;
  Dual area() const;
};

/// The `Coil` sections of a file, in free space. Everything has derivatives if the compiler has.
class CoilSet {
 public:
  CoilSet(const input::Section& magnetics, Compiler compile);

  const std::vector<Coil>& coils() const { return coils_; }
  std::size_t index_of(const input::Entry& name) const;

  static input::VarSet variables();
  Fields fields_at(const Dual& x, const Dual& y) const;
  Dual energy() const;

  /// Empty unless the call is one of those that need no mesh. The set must outlive the measure.
  std::function<Dual()> measure(const fem::MeasureCall& call) const;
  static std::vector<std::string> measure_names();

 private:
  Coil read(const input::Section& section, const std::string& name) const;
  Dual linkage_of(std::size_t i, std::size_t j) const;
  Dual inductance(std::size_t i, std::size_t j) const;
  Dual flux_linkage(std::size_t i) const;
  std::function<Dual()> point_measure(const fem::MeasureCall& call) const;

  Compiler compile_;
  std::vector<Coil> coils_;
};

}  // namespace coldfield::magnetics::coils
