#include "waveforms.h"

#include <algorithm>

namespace coldfield::magnetics {

Waveforms::Waveforms(const Discretization& problem, double span) : problem_(problem) {
  const Settings& settings = problem.model().settings;
  // A run with no frequency may have a pulse that is far shorter than its longest step.
  const double per_step = settings.period ? 4 : 400;
  const int n_gaps =
      2 * static_cast<int>(std::clamp(per_step * span / settings.longest_step / 2, 8.0, 5e4));
  spacing_ = span / n_gaps;

  std::vector<Vector> all(problem.drives(0).size());
  for (int i = 0; i <= n_gaps; ++i) {
    const Vector drives = problem.drives(i * spacing_);
    for (std::size_t column = 0; column < all.size(); ++column)
      all[column].push_back(drives[column]);
  }
  const auto& regions = problem.model().regions;
  const bool has_magnets = std::any_of(regions.begin(), regions.end(), [](const Region& region) {
    return region.magnetic.is_magnet();
  });
  for (int column = 0; column < static_cast<int>(all.size()); ++column) {
    double peak = 0;
    for (const double sample : all[column]) peak = std::max(peak, std::abs(sample));
    if (peak == 0 || (column == source::magnets && !has_magnets)) continue;
    for (double& sample : all[column]) sample /= peak;
    columns_.push_back(column);
    peaks_.push_back(peak);
    samples_.push_back(std::move(all[column]));
  }
}

double Waveforms::bend(double from, double to) const {
  const Vector start = problem_.drives(from);
  const Vector end = problem_.drives(to);
  double bend = 0;
  // Heat goes with the square of a drive, which bends even on a ramp. Steps per cycle see to that.
  for (std::size_t drive = 0; drive < columns_.size() && !problem_.model().settings.period;
       ++drive) {
    bend = std::max(bend,
                    std::pow((end[columns_[drive]] - start[columns_[drive]]) / peaks_[drive], 2));
  }
  for (auto i = static_cast<long>(from / spacing_) + 1; static_cast<double>(i) * spacing_ < to;
       ++i) {
    const double time = static_cast<double>(i) * spacing_;
    const Vector drives = problem_.drives(time);
    for (std::size_t drive = 0; drive < columns_.size(); ++drive) {
      const int column = columns_[drive];
      const double straight =
          start[column] + (end[column] - start[column]) * (time - from) / (to - from);
      bend = std::max(bend, std::abs(drives[column] - straight) / peaks_[drive]);
    }
  }
  return bend;
}

double Waveforms::share_of_peak(const Vector& drives) const {
  double share = columns_.empty() ? 1 : 0;
  for (std::size_t drive = 0; drive < columns_.size(); ++drive) {
    share = std::max(share, std::abs(drives[columns_[drive]]) / peaks_[drive]);
  }
  return std::min(share, 1.0);
}

bool Waveforms::start_from_zero() const {
  return std::all_of(samples_.begin(), samples_.end(),
                     [](const Vector& samples) { return std::abs(samples[0]) < 1e-6; });
}

bool Waveforms::alternate() const {
  for (const Vector& samples : samples_) {
    const std::size_t half = (samples.size() - 1) / 2;
    for (std::size_t i = 0; i <= half; ++i) {
      if (std::abs(samples[i] + samples[i + half]) > 1e-6) return false;
    }
  }
  return true;
}

}  // namespace coldfield::magnetics
