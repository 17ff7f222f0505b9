#include "app/gui/time/time_scale.hpp"

#include <QObject>
#include <algorithm>
#include <cmath>

namespace gibbsflow::gui {

TimeScale::TimeScale(double end) : end_(end > 0 ? end : 1) {
  constexpr double mostHours = 96;
  if (end_ > mostHours) {
    hoursInUnit_ = 24;
    unit_ = "d";
  } else if (end_ < 1) {
    hoursInUnit_ = 1.0 / 60;
    unit_ = "min";
  }
}

QString TimeScale::title() const {
  return QObject::tr("Time (%1)").arg(unit_);
}

QString TimeScale::text(double hours) const {
  return QString::number(shown(hours), 'g', 4) + ' ' + unit_;
}

Value TimeScale::written(double hours) const {
  constexpr int mostPlaces = 120;
  const double step = roundedUpToStep(shown(end_) / mostPlaces);
  const double steps = std::min(std::round(shown(hours) / step), std::floor(shown(end_) / step * (1 + 1e-12)));
  return (QString::number(steps * step, 'g', 10) + ' ' + unit_).toStdString();
}

std::vector<double> TimeScale::ticks(int most) const {
  const double step = roundedUpToStep(shown(end_) / std::max(most, 1)) * hoursInUnit_;
  std::vector<double> all;
  for (int i = 0; i * step <= end_ * (1 + 1e-12); ++i) all.push_back(i * step);
  return all;
}

double roundedUpToStep(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  const double lead = value / power * (1 - 1e-12);
  return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

}  // namespace gibbsflow::gui
