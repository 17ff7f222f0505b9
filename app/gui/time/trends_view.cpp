#include "app/gui/time/trends_view.hpp"

#include <QGridLayout>
#include <algorithm>
#include <cmath>

#include "app/gui/document/document.hpp"
#include "app/gui/text.hpp"
#include "app/gui/time/time_plot.hpp"
#include "core/model/flowsheet/tag_labels.hpp"

namespace gibbsflow::gui {
namespace {

/// Of each kind, in the order of the first.
std::vector<std::vector<Tag>> tagsByKind(const std::vector<std::string>& texts, std::span<const Frame> frames) {
  const auto kindOf = [](const Tag& tag) { return tag.text.substr(tag.text.find('.') + 1); };
  std::vector<std::vector<Tag>> kinds;
  for (const std::string& text : texts) {
    std::optional<Tag> tag = lookUp(*frames.front().state->flowsheet, text);
    if (!tag) continue;
    const auto found = std::ranges::find_if(kinds, [&](const std::vector<Tag>& kind) {
      return kindOf(kind.front()) == kindOf(*tag) && kind.front().dimension == tag->dimension;
    });
    std::vector<Tag>& kind = found != kinds.end() ? *found : kinds.emplace_back();
    if (std::ranges::count(kind, tag->text, &Tag::text) == 0) kind.push_back(std::move(*tag));
  }
  return kinds;
}

/// The curves come first, each with a point for each frame.
Chart trendChart(const std::vector<Tag>& tags, std::span<const Frame> frames, std::span<const Observation> measured,
                 const TimeScale& scale, const ShownUnit& unit) {
  const QString first = qt(humanName(tags.front()));
  const bool several = tags.size() > 1;
  Chart chart{.title = withUnit(several ? labelOf(splitTag(tags.front().text).path) : first, unit)};
  std::vector<Series> points;
  for (int colour = 0; colour < std::ssize(tags); ++colour) {
    const std::string& tag = tags[colour].text;
    Series& curve = chart.series.emplace_back(
        Series{.name = several ? qt(splitTag(tag).name) : first, .colour = colour, .inLegend = several});
    for (const Frame& frame : frames) {
      curve.x.push_back(scale.shown(frame.time));
      curve.y.push_back(unit.fromDefault(resultIn(frame.state.get(), tag).value_or(NAN)));
    }
    Series dots{.name = several ? QObject::tr("%1, measured").arg(curve.name) : QObject::tr("measured"),
                .style = Series::Style::points,
                .colour = several ? colour : 1,
                .inLegend = !several};
    for (const Observation& each : measured) {
      if (each.result.text != tag) continue;
      dots.x.push_back(scale.shown(each.time.value_or(0)));
      dots.y.push_back(unit.fromDefault(each.goal.value));
    }
    if (!dots.x.empty()) points.push_back(std::move(dots));
  }
  std::ranges::move(points, std::back_inserter(chart.series));
  return chart;
}

}  // namespace

TrendsView::TrendsView() {
  setWidgetResizable(true);
  setWidget(new QWidget);
  widget()->setBackgroundRole(QPalette::Base);
  grid_ = new QGridLayout(widget());
  grid_->setContentsMargins({});
  grid_->setSpacing(0);
}

void TrendsView::showTrends(std::span<const Frame> frames, std::vector<std::string> tags,
                            std::span<const Observation> measured, const TimeScale& scale, const DisplayUnits& units) {
  for (const Observation& each : measured) {
    if (each.series == each.result.text && std::ranges::count(tags, each.series) == 0) tags.push_back(each.series);
  }
  const std::vector<std::vector<Tag>> kinds = tagsByKind(tags, frames);
  if (kinds.size() != plots_.size()) {
    for (; plots_.size() > kinds.size(); plots_.pop_back()) delete plots_.back();
    while (plots_.size() < kinds.size()) {
      TimePlot* plot = plots_.emplace_back(new TimePlot);
      plot->setObjectName("trend");
      plot->setMinimumHeight(smallestPlot.height());
      connect(plot, &TimePlot::cursorMoved, this, &TrendsView::cursorMoved);
    }
    arrange();
  }
  for (std::size_t i = 0; i < kinds.size(); ++i)
    plots_[i]->setCourse(trendChart(kinds[i], frames, measured, scale, units.of(*kinds[i].front().dimension)), scale);
}

void TrendsView::showCursor(std::size_t frame, double hours) {
  for (TimePlot* plot : plots_) {
    QStringList values;
    for (const Series& series : plot->chart().series) {
      if (series.style != Series::Style::line || frame >= series.y.size()) continue;
      values << shortNumber(std::isfinite(series.y[frame]) ? std::optional(series.y[frame]) : std::nullopt);
    }
    plot->showCursor(hours, values.join(" · "));
  }
}

/// In as few rows as the width allows, filled evenly.
void TrendsView::arrange() {
  const int count = static_cast<int>(plots_.size());
  const int most = std::clamp(width() / smallestPlot.width(), 1, 4);
  const int rows = std::max((count + most - 1) / most, 1);
  const int across = (count + rows - 1) / rows;
  for (int column = 0; column < std::max(grid_->columnCount(), across); ++column)
    grid_->setColumnStretch(column, column < across ? 1 : 0);
  for (int i = 0; i < count; ++i) {
    if (const QLayoutItem* there = grid_->itemAtPosition(i / across, i % across);
        there != nullptr && there->widget() == plots_[i])
      continue;
    grid_->removeWidget(plots_[i]);
    grid_->addWidget(plots_[i], i / across, i % across);
  }
}

void TrendsView::resizeEvent(QResizeEvent* event) {
  arrange();
  QScrollArea::resizeEvent(event);
}

}  // namespace gibbsflow::gui
