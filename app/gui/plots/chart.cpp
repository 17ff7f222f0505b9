#include "app/gui/plots/chart.hpp"

#include <algorithm>

namespace gibbsflow::gui {
namespace {

QVariant cellAt(const Axis& axis, double position) {
  return axis.categories.empty() ? QVariant(position) : QVariant(axis.categories.value(qRound(position)));
}

Sheet sheetOfMap(const Chart& chart, const HeatMap& map) {
  Sheet sheet{{chart.x.title, chart.y.title, map.scale.title}};
  for (std::size_t i = 0; i < map.values.size(); ++i) {
    sheet.push_back({map.x[i % map.x.size()], map.y[i / map.x.size()], map.values[i]});
  }
  return sheet;
}

}  // namespace

Sheet sheetOf(const Chart& chart) {
  if (chart.map) return sheetOfMap(chart, *chart.map);
  std::size_t rows = 0;
  for (const Series& series : chart.series) rows = std::max(rows, series.x.size());
  Sheet sheet(static_cast<qsizetype>(rows) + 1);
  const auto addColumn = [&](const QString& title, const Axis& axis, const std::vector<double>& values) {
    sheet.front().push_back(title);
    for (std::size_t i = 0; i < rows; ++i)
      sheet[i + 1].push_back(i < values.size() ? cellAt(axis, values[i]) : QVariant());
  };
  const std::vector<double>* lastX = nullptr;
  for (const Series& series : chart.series) {
    if (lastX == nullptr || *lastX != series.x) addColumn(chart.x.title, chart.x, series.x);
    lastX = &series.x;
    const Axis& axis = series.onRightAxis ? chart.right : chart.y;
    addColumn(series.name.isEmpty() ? axis.title : series.name + ": " + axis.title, axis, series.y);
  }
  return sheet;
}

}  // namespace gibbsflow::gui
