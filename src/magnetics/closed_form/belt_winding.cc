// A layer of current J sin kθ at the radius s has the potential
//   A = μ0 J s ds/(2k) [(r</r>)^k + sign (r s/R²)^k] sin kθ
// within a screen of radius R. Everything here is an integral of that, written in ratios below one
// so that no power overflows.

#include "belt_winding.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "coldfield/input/builtins.h"

namespace coldfield::magnetics::closed_form {
namespace {

using input::Range;

// ∫ s (s/radius)^k ds
double inward(int k, double from, double to, double radius) {
  if (to <= from) return 0;
  return (to * to * std::pow(to / radius, k) - from * from * std::pow(from / radius, k)) / (k + 2);
}

// ∫ s (radius/s)^k ds
double outward(int k, double from, double to, double radius) {
  if (to <= from) return 0;
  if (k == 2) return radius * radius * std::log(to / from);
  return (to * to * std::pow(radius / to, k) - from * from * std::pow(radius / from, k)) / (2 - k);
}

}  // namespace

BeltWinding::BeltWinding(const input::Section& section, std::string name, const Screen& screen,
                         int highest_order)
    : name_(std::move(name)),
      screen_(screen),
      pole_pairs_(section["Poles"].integer(2) / 2),
      inner_(section["Inner radius"].number(Range::positive)),
      outer_(section["Outer radius"].number(Range::positive)),
      axis_(section["Axis"].number()),
      turns_(section["Turns"].number(Range::positive)),
      current_(section["Current"].number()),
      is_sheet_(section.choice("Model") == "current sheet") {
  if (section["Poles"].integer(2) % 2 != 0 || pole_pairs_ > 500)
    section["Poles"].fail("must be even, and at most 1000");
  if (outer_ <= inner_) section["Outer radius"].fail("must exceed the Inner radius");
  if (outer_ > screen.radius) section["Outer radius"].fail("must not exceed the Screen radius");
  const double spread = section["Spread"].number(Range::positive);
  if (spread > pi * (1 + 1e-12))
    section["Spread"].fail("must not exceed a pole pitch; for degrees, write 120*deg");
  const int slots = section["Slots"].integer(1);
  if (slots > 1000) section["Slots"].fail("must not exceed 1000");
  const double teeth = section["Tooth ratio"].number(Range::non_negative);
  slot_width_ = spread / (slots + (slots - 1) * teeth);
  for (int slot = 0; slot < slots; ++slot)
    offsets_.push_back((slot - (slots - 1) / 2.0) * slot_width_ * (1 + teeth));
  density_ = 2 * turns_ / (slots * slot_width_ * (outer_ * outer_ - inner_ * inner_));
  for (int n = 1; n <= highest_order; n += 2) {
    double sum = 0;
    for (const double offset : offsets_) sum += std::cos(n * offset);
    terms_.push_back(density_ * 4 / (n * pi) * std::sin(n * slot_width_ / 2) * sum *
                     (n % 4 == 1 ? 1 : -1));
  }
}

std::vector<double> BeltWinding::edges() const {
  std::vector<double> edges;
  for (int belt = 0; belt < 2 * pole_pairs_; ++belt) {
    for (const double offset : offsets_) {
      for (const double side : {-0.5, 0.5})
        edges.push_back(axis_ + ((belt + 0.5) * pi + offset + side * slot_width_) / pole_pairs_);
    }
  }
  return edges;
}

bool BeltWinding::holds(double radius, double angle) const {
  const double within = std::remainder(pole_pairs_ * (angle - axis_) - pi / 2, pi);
  const auto is_in = [&](double offset) { return std::abs(within - offset) < slot_width_ / 2; };
  return radius > inner_ && radius < outer_ && std::any_of(offsets_.begin(), offsets_.end(), is_in);
}

double BeltWinding::current_density(double radius, double angle) const {
  if (is_sheet_ || !holds(radius, angle)) return 0;
  return current_ * std::copysign(density_, std::sin(pole_pairs_ * (angle - axis_)));
}

BeltWinding::Moments BeltWinding::moments(int k, double r) const {
  const double mirror = screen_.sign == 0 ? 0 : screen_.sign * std::pow(r / screen_.radius, k);
  if (!is_sheet_) {
    const double split = std::clamp(r, inner_, outer_);
    return {inward(k, inner_, split, r), outward(k, split, outer_, r),
            mirror == 0 ? 0 : mirror * inward(k, inner_, outer_, screen_.radius)};
  }
  const double middle = (inner_ + outer_) / 2;
  const double weight = middle * (outer_ - inner_);
  const double direct = weight * std::pow(std::min(r, middle) / std::max(r, middle), k);
  const double within = std::abs(r - middle) < 1e-9 * middle ? 0.5 : r > middle ? 1 : 0;
  return {within * direct, (1 - within) * direct,
          mirror * weight * std::pow(middle / screen_.radius, k)};
}

PolarField BeltWinding::field(double radius, double angle) const {
  const double r = std::max(radius, 1e-12 * inner_);
  PolarField sum;
  double first = 0;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const int k = (2 * static_cast<int>(i) + 1) * pole_pairs_;
    const auto [inner, outer, image] = moments(k, r);
    if (i == 0) first = inner + outer;
    if (inner + outer <= 1e-13 * first) break;
    const double size = mu0 / 2 * current_ * terms_[i];
    const double sine = std::sin(k * (angle - axis_));
    sum.potential += size / k * (inner + outer + image) * sine;
    sum.radial += size / r * (inner + outer + image) * std::cos(k * (angle - axis_));
    sum.tangential += size / r * (inner - outer - image) * sine;
  }
  return sum;
}

double BeltWinding::term(int k) const {
  const bool has_it = k % (2 * pole_pairs_) == pole_pairs_;
  const std::size_t index = k / (2 * pole_pairs_);
  return has_it && index < terms_.size() ? terms_[index] : 0;
}

std::pair<double, double> BeltWinding::harmonic(int order, double radius) const {
  if (term(order) == 0) return {0, axis_};
  const auto [inner, outer, image] = moments(order, radius);
  return {mu0 / 2 * current_ * term(order) / radius * (inner + outer + image), axis_};
}

// ∫∫ [(r</r>)^k + sign (r s/R²)^k] r dr s ds over the two windings.
double BeltWinding::overlap(int k, const BeltWinding& other) const {
  if (other.is_sheet_) {
    const double middle = (other.inner_ + other.outer_) / 2;
    const auto [inner, outer, image] = moments(k, middle);
    return middle * (other.outer_ - other.inner_) * (inner + outer + image);
  }
  if (is_sheet_) return other.overlap(k, *this);
  double sum = screen_.sign == 0 ? 0
                                 : screen_.sign * inward(k, inner_, outer_, screen_.radius) *
                                       inward(k, other.inner_, other.outer_, screen_.radius);
  std::array cuts{inner_, outer_, other.inner_, other.outer_};
  std::sort(cuts.begin(), cuts.end());
  for (int i = 0; i < 3; ++i) {
    const double a = cuts[i];
    const double b = cuts[i + 1];
    if (a < inner_ || b > outer_) continue;
    sum += inward(k, other.inner_, std::min(a, other.outer_), a) * outward(k, a, b, a) +
           inward(k, a, b, b) * outward(k, std::max(b, other.inner_), other.outer_, b);
    if (a >= other.inner_ && b <= other.outer_)
      sum += 2 * ((std::pow(b, 4) - std::pow(a, 4)) / 4 - a * a * outward(k, a, b, a)) / (k + 2);
  }
  return sum;
}

// M = ∫ A J dS over the two currents.
std::pair<double, double> BeltWinding::mutual_inductance(const BeltWinding& other) const {
  std::pair<double, double> sum;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const int k = (2 * static_cast<int>(i) + 1) * pole_pairs_;
    if (other.term(k) == 0) continue;
    const double size = pi * mu0 / (2 * k) * terms_[i] * other.term(k) * overlap(k, other);
    sum.first += size * std::cos(k * (axis_ - other.axis_));
    sum.second -= size * k * std::sin(k * (axis_ - other.axis_));
  }
  return sum;
}

std::string BeltWinding::description() const {
  return fmt::format(
      "  {}: {} poles, {:g} turns of {:.5g} A from r = {:.4g} to {:.4g} m, {}\n", name_,
      2 * pole_pairs_, turns_, current_, inner_, outer_,
      is_sheet_ ? "as a current sheet" : fmt::format("{:.4g} A/m²", density_ * current_));
}

}  // namespace coldfield::magnetics::closed_form
