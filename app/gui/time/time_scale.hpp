#pragma once

#include <QString>
#include <vector>

#include "core/base/value.hpp"

namespace gibbsflow::gui {

/// The times of a run, in a unit that suits its length. Arguments are in hours.
class TimeScale {
 public:
  explicit TimeScale(double end = 1);

  double end() const { return end_; }
  /// "Time (d)"
  QString title() const;
  double shown(double hours) const { return hours / hoursInUnit_; }
  /// "12.5 d"
  QString text(double hours) const;
  /// At a round time near this one, as a study holds it: "12 d".
  Value written(double hours) const;
  /// Round times from 0 to the end, no more than so many.
  std::vector<double> ticks(int most) const;

  bool operator==(const TimeScale&) const = default;

 private:
  double end_;
  double hoursInUnit_ = 1;
  QString unit_ = "h";
};

/// The least of 1, 2 or 5 times a power of ten that is not under the value.
double roundedUpToStep(double value);

}  // namespace gibbsflow::gui
