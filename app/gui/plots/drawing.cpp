#include "app/gui/plots/drawing.hpp"

#include <qcustomplot.h>

#include <QApplication>
#include <algorithm>
#include <cmath>

#include "app/gui/theme/theme.hpp"

namespace gibbsflow::gui {
namespace {

using Style = Series::Style;

QColor colourOf(QPalette::ColorRole role) {
  return QApplication::palette().color(role);
}

/// The span of the values that an axis can show.
class Extent {
 public:
  explicit Extent(const Axis& axis) : axis_(axis) {}

  void add(const std::vector<double>& values) {
    for (const double value : values) {
      if (!std::isfinite(value) || (axis_.logarithmic && value <= 0)) continue;
      low_ = std::min(low_, value);
      high_ = std::max(high_, value);
    }
  }

  QCPRange range(double margin) const {
    if (!axis_.categories.empty()) return {-0.5, static_cast<double>(axis_.categories.size()) - 0.5};
    const auto straight = [this](double value) { return axis_.logarithmic ? std::log(value) : value; };
    const auto back = [this](double value) { return axis_.logarithmic ? std::exp(value) : value; };
    const double low = straight(axis_.low.value_or(low_ <= high_ ? low_ : 1));
    const double high = straight(axis_.high.value_or(low_ <= high_ ? high_ : 1));
    // A flat line is not magnified until its rounding errors look like a trend.
    const bool flat = high - low <= 1e-6 * std::abs(high);
    const double pad = flat ? (high == 0 ? 1 : 0.05 * std::abs(high)) : margin * (high - low);
    return {axis_.low.value_or(back(low - pad)), axis_.high.value_or(back(high + pad))};
  }

 private:
  const Axis& axis_;
  double low_ = std::numeric_limits<double>::infinity();
  double high_ = -std::numeric_limits<double>::infinity();
};

/// Ticks at 1, 2 and 5 times the powers of ten, where the powers alone would be too few.
class DecadeTicker : public QCPAxisTickerLog {
 protected:
  QVector<double> createTickVector(double step, const QCPRange& range) override {
    const double decades = std::log10(range.upper / range.lower);
    if (decades < 1) return QCPAxisTicker::createTickVector(step, range);  // NOLINT(bugprone-parent-virtual-call)
    if (decades > 0.6 * tickCount()) return QCPAxisTickerLog::createTickVector(step, range);
    QVector<double> ticks;
    for (double power = std::pow(10, std::floor(std::log10(range.lower))); power <= range.upper; power *= 10) {
      ticks << power << 2 * power << 5 * power;
    }
    return ticks;
  }
};

void setTicks(QCPAxis& drawn, const Axis& axis, int length) {
  const QFontMetrics metrics(QApplication::font());
  const bool across = drawn.orientation() == Qt::Horizontal;
  QSharedPointer<QCPAxisTicker> ticker(axis.logarithmic ? new DecadeTicker : new QCPAxisTicker);
  bool slanted = false;
  if (!axis.categories.empty()) {
    const auto names = QSharedPointer<QCPAxisTickerText>::create();
    const int count = static_cast<int>(axis.categories.size());
    const int stride = 1 + count * metrics.height() / std::max(length, 1);
    for (int i = 0; i < count; i += stride) {
      names->addTick(i, axis.categories[i]);
      slanted = slanted || (across && (metrics.horizontalAdvance(axis.categories[i]) + 3) * count > length);
    }
    ticker = names;
  }
  if (axis.whole) {
    const auto fixed = QSharedPointer<QCPAxisTickerFixed>::create();
    fixed->setScaleStrategy(QCPAxisTickerFixed::ssMultiples);
    ticker = fixed;
  }
  ticker->setTickCount(std::clamp(length / (across ? 70 : 38), across && length < 150 ? 2 : 3, 9));
  drawn.setTicker(ticker);
  drawn.setTickLabelRotation(slanted ? -60 : 0);
}

void setUp(QCPAxis& drawn, const Axis& axis, int length) {
  const bool fits = QFontMetrics(QApplication::font()).horizontalAdvance(axis.title) <= length + 20;
  drawn.setLabel(fits ? axis.title : QString(axis.title).replace(" (", "\n("));
  drawn.setLabelFont(QApplication::font());
  drawn.setTickLabelFont(QApplication::font());
  drawn.setLabelColor(colourOf(QPalette::Text));
  drawn.setTickLabelColor(colourOf(QPalette::PlaceholderText));
  drawn.setBasePen(colourOf(QPalette::Mid));
  drawn.setTickPen(colourOf(QPalette::Mid));
  drawn.setTickLength(0, 3);
  drawn.setSubTicks(false);
  drawn.grid()->setPen(QPen(colourOf(QPalette::Midlight), 0));
  drawn.grid()->setZeroLinePen(QPen(colourOf(QPalette::Mid), 0));
  drawn.setScaleType(axis.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
  drawn.setNumberFormat("gb");
  setTicks(drawn, axis, length);
}

QCPAbstractPlottable* addBars(QCustomPlot& canvas, const Series& series, QCPAxis* vertical) {
  const QVector<double> x(series.x.begin(), series.x.end());
  const QVector<double> y(series.y.begin(), series.y.end());
  const bool upright = series.style == Style::bars;
  auto* bars = upright ? new QCPBars(canvas.xAxis, vertical) : new QCPBars(vertical, canvas.xAxis);
  bars->setData(upright ? x : y, upright ? y : x);
  bars->setWidth(0.65);
  bars->setPen(Qt::NoPen);
  bars->setBrush(seriesColour(series.colour));
  return bars;
}

QCPAbstractPlottable* addCurve(QCustomPlot& canvas, const Series& series, QCPAxis* vertical) {
  QCPGraph* graph = canvas.addGraph(canvas.xAxis, vertical);
  graph->setData({series.x.begin(), series.x.end()}, {series.y.begin(), series.y.end()});
  const QColor colour = seriesColour(series.colour);
  graph->setPen(series.style == Style::dashed ? QPen(colour, 1.3, Qt::DashLine) : QPen(colour, 2));
  if (series.style == Style::points) graph->setLineStyle(QCPGraph::lsNone);
  if (series.style == Style::points || series.style == Style::linePoints) {
    graph->setScatterStyle({QCPScatterStyle::ssCircle, colour, colour, series.x.size() > 20 ? 3.5 : 5});
  }
  return graph;
}

/// Bilinear, at a position counted in the map's own points.
double interpolate(const HeatMap& map, double x, double y) {
  const auto at = [&map](double column, double row) {
    return map.values[static_cast<std::size_t>(row) * map.x.size() + static_cast<std::size_t>(column)];
  };
  const auto along = [&](double row) {
    return std::lerp(at(std::floor(x), row), at(std::ceil(x), row), x - std::floor(x));
  };
  return std::lerp(along(std::floor(y)), along(std::ceil(y)), y - std::floor(y));
}

void addMap(QCustomPlot& canvas, const HeatMap& map) {
  constexpr int smoothPoints = 240;
  const int columns = map.contours ? smoothPoints : static_cast<int>(map.x.size());
  const int rows = map.contours ? smoothPoints : static_cast<int>(map.y.size());
  auto* drawn = new QCPColorMap(canvas.xAxis, canvas.yAxis);
  drawn->removeFromLegend();
  drawn->setInterpolate(false);
  drawn->data()->setSize(columns, rows);
  drawn->data()->setRange({map.x.front(), map.x.back()}, {map.y.front(), map.y.back()});
  const auto position = [](int index, int count, const std::vector<double>& points) {
    return count > 1 ? index * static_cast<double>(points.size() - 1) / (count - 1) : 0;
  };
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const double value = interpolate(map, position(column, columns, map.x), position(row, rows, map.y));
      drawn->data()->setCell(column, row, map.scale.logarithmic && value <= 0 ? qQNaN() : value);
    }
  }

  QCPColorGradient gradient;
  gradient.setColorStops({{0, QColor(0x440154)},
                          {0.25, QColor(0x3b528b)},
                          {0.5, QColor(0x21918c)},
                          {0.75, QColor(0x5ec962)},
                          {1, QColor(0xfde725)}});
  gradient.setNanHandling(QCPColorGradient::nhTransparent);
  if (map.contours) gradient.setLevelCount(12);
  auto* scale = new QCPColorScale(&canvas);
  canvas.plotLayout()->addElement(1, 1, scale);
  scale->setBarWidth(12);
  scale->setRangeDrag(false);
  scale->setRangeZoom(false);
  scale->setMarginGroup(QCP::msTop | QCP::msBottom, canvas.findChild<QCPMarginGroup*>());
  drawn->setColorScale(scale);
  drawn->setGradient(gradient);
  Extent extent(map.scale);
  extent.add(map.values);
  drawn->setDataRange(extent.range(0));
  drawn->setDataScaleType(map.scale.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
  setUp(*scale->axis(), map.scale, canvas.height());
}

void clear(QCustomPlot& canvas) {
  canvas.clearPlottables();
  QCPLayoutGrid& layout = *canvas.plotLayout();
  if (layout.rowCount() == 1) {
    layout.insertRow(0);
    layout.addElement(0, 0, new QCPTextElement(&canvas));
    layout.setRowSpacing(0);
    layout.setRowStretchFactor(0, 0.001);
    canvas.axisRect()->setMarginGroup(QCP::msTop | QCP::msBottom, new QCPMarginGroup(&canvas));
  }
  if (layout.hasElement(1, 1)) layout.remove(layout.element(1, 1));
  layout.simplify();
}

void setTitle(QCustomPlot& canvas, const QString& text) {
  auto* title = static_cast<QCPTextElement*>(canvas.plotLayout()->element(0, 0));
  QFont font = QApplication::font();
  font.setWeight(QFont::DemiBold);
  title->setFont(font);
  title->setText(text);
  title->setTextColor(colourOf(QPalette::Text));
  title->setTextFlags(Qt::AlignLeft | Qt::AlignVCenter);
  title->setMargins({10, 5, 0, 0});
  canvas.axisRect()->setMinimumMargins({8, 8, 14, 4});
}

/// Puts the legend in the corner where it hides the fewest points.
void placeLegend(QCustomPlot& canvas, const Chart& chart) {
  QCPLegend& legend = *canvas.legend;
  legend.setVisible(legend.itemCount() > 0);
  if (!legend.visible()) return;
  QColor veil = colourOf(QPalette::Base);
  veil.setAlphaF(0.8F);
  legend.setBrush(veil);
  legend.setBorderPen(Qt::NoPen);
  legend.setFont(QApplication::font());
  legend.setTextColor(colourOf(QPalette::Text));
  legend.setIconSize(18, QFontMetrics(QApplication::font()).height());
  legend.setRowSpacing(0);
  legend.setMargins({4, 2, 4, 2});
  legend.setWrap(std::max(3, (canvas.height() - 90) / (QFontMetrics(QApplication::font()).height() + 1)));
  legend.setFillOrder(QCPLayoutGrid::foRowsFirst);
  canvas.axisRect()->insetLayout()->setMargins({4, 2, 4, 4});
  canvas.plotLayout()->setOuterRect(canvas.viewport());
  for (const auto phase : {QCPLayoutElement::upPreparation, QCPLayoutElement::upMargins, QCPLayoutElement::upLayout}) {
    canvas.plotLayout()->update(phase);
  }
  const auto hidden = [&](Qt::Alignment corner) {
    const QRectF box = QStyle::alignedRect(Qt::LeftToRight, corner, legend.minimumOuterSizeHint() + QSize(8, 8),
                                           canvas.axisRect()->rect());
    int count = 0;
    for (const Series& series : chart.series) {
      const QCPAxis* vertical = series.onRightAxis ? canvas.yAxis2 : canvas.yAxis;
      const auto pixelOf = [&](std::size_t i) {
        return QPointF(canvas.xAxis->coordToPixel(series.x[i]), vertical->coordToPixel(series.y[i]));
      };
      const int steps =
          series.style != Style::points && series.x.size() < 30 ? 8 : 1;  // along each line between two points
      for (std::size_t i = 0; i < series.x.size(); ++i) {
        const QPointF from = pixelOf(i);
        const QPointF span = steps > 1 && i + 1 < series.x.size() ? pixelOf(i + 1) - from : QPointF();
        for (int step = 0; step < steps && std::isfinite(from.y() + span.y()); ++step)
          count += box.contains(from + span * step / steps);
      }
    }
    return count;
  };
  const Qt::Alignment corners[]{Qt::AlignTop | Qt::AlignLeft,     Qt::AlignTop | Qt::AlignRight,
                                Qt::AlignBottom | Qt::AlignRight, Qt::AlignBottom | Qt::AlignLeft,
                                Qt::AlignTop | Qt::AlignHCenter,  Qt::AlignVCenter | Qt::AlignLeft};
  canvas.axisRect()->insetLayout()->setInsetAlignment(0, *std::ranges::min_element(corners, {}, hidden));
}

}  // namespace

void drawChart(QCustomPlot& canvas, const Chart& chart) {
  clear(canvas);
  canvas.setBackground(colourOf(QPalette::Base));
  setTitle(canvas, chart.title);
  Extent x(chart.x);
  Extent y(chart.y);
  Extent right(chart.right);
  for (const Series& series : chart.series) {
    QCPAxis* vertical = series.onRightAxis ? canvas.yAxis2 : canvas.yAxis;
    const bool bars = series.style == Style::bars || series.style == Style::horizontalBars;
    QCPAbstractPlottable* drawn = bars ? addBars(canvas, series, vertical) : addCurve(canvas, series, vertical);
    drawn->setName(series.name);
    if (series.name.isEmpty() || !series.inLegend) drawn->removeFromLegend();
    Extent& up = series.onRightAxis ? right : y;
    x.add(series.x);
    up.add(series.y);
    if (bars) (series.style == Style::bars ? up : x).add({0});
  }
  if (chart.map && !chart.map->values.empty()) {
    addMap(canvas, *chart.map);
    x.add(chart.map->x);
    y.add(chart.map->y);
  }
  constexpr int roomForLabels = 75;
  setUp(*canvas.xAxis, chart.x, canvas.width() - roomForLabels);
  setUp(*canvas.yAxis, chart.y, canvas.height() - roomForLabels);
  setUp(*canvas.yAxis2, chart.right, canvas.height() - roomForLabels);
  canvas.xAxis->setRange(x.range(chart.map ? 0 : 0.03));
  canvas.yAxis->setRange(y.range(chart.map ? 0 : 0.06));
  canvas.yAxis2->setRange(right.range(0.06));
  canvas.yAxis2->setVisible(std::ranges::any_of(chart.series, &Series::onRightAxis));
  placeLegend(canvas, chart);
}

}  // namespace gibbsflow::gui
