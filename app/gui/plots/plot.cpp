#include "app/gui/plots/plot.hpp"

#include <qcustomplot.h>

#include <QBuffer>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <algorithm>

#include "app/gui/paths.hpp"
#include "app/gui/plots/drawing.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "core/base/messages/message.hpp"
#include "core/base/text/files.hpp"

namespace gibbsflow::gui {
namespace {

QString describe(const Axis& axis, double value) {
  return (axis.title.isEmpty() ? "" : axis.title + ": ") +
         (axis.categories.empty() ? shortNumber(value) : axis.categories.value(qRound(value)));
}

void paintOn(QPaintDevice& device, QCustomPlot& canvas) {
  QCPPainter painter(&device);
  painter.setMode(QCPPainter::pmVectorized);
  canvas.toPainter(&painter);
}

QByteArray pictureOf(QCustomPlot& canvas, const QString& format) {
  QBuffer bytes;
  bytes.open(QBuffer::WriteOnly);
  if (format == "svg") {
    QSvgGenerator svg;
    svg.setOutputDevice(&bytes);
    svg.setViewBox(canvas.rect());
    svg.setResolution(canvas.logicalDpiX());
    paintOn(svg, canvas);
  } else if (format == "pdf") {
    QPdfWriter pdf(&bytes);
    pdf.setResolution(canvas.logicalDpiX());
    pdf.setPageSize(
        QPageSize(QSizeF(canvas.size()) / canvas.logicalDpiX(), QPageSize::Inch, {}, QPageSize::ExactMatch));
    pdf.setPageMargins({});
    paintOn(pdf, canvas);
  } else {
    canvas.toPixmap(0, 0, 3).save(&bytes, "PNG");
  }
  return bytes.data();
}

}  // namespace

Plot::Plot(QWidget* parent)
    : QWidget(parent),
      canvas_(new QCustomPlot(this)),
      placeholder_(makeParagraph({}, "muted")),
      readout_(makeLabel()),
      marker_(new QFrame(this)),
      exportButton_(makeButton("export", tr("Copy or export this plot"))) {
  setMinimumSize(160, 120);
  placeholder_->setAlignment(Qt::AlignCenter);
  makeColumn(this, 16)->addWidget(placeholder_);
  readout_->setParent(this);
  readout_->setProperty("role", "readout");
  marker_->setProperty("role", "marker");
  marker_->resize(10, 10);
  for (QWidget* overlay : {marker_, static_cast<QWidget*>(readout_)})
    overlay->setAttribute(Qt::WA_TransparentForMouseEvents);
  canvas_->installEventFilter(this);
  addExportMenu();
  setBackgroundRole(QPalette::Base);  // this redraws, so every part must have its parent by now
  setAutoFillBackground(true);
  redraw();
}

void Plot::addExportMenu() {
  auto* menu = new QMenu(this);
  menu->addAction(tr("Copy picture"), this,
                  [this] { QApplication::clipboard()->setPixmap(canvas_->toPixmap(0, 0, 2)); });
  menu->addAction(tr("Copy data"), this, [this] { copyToClipboard(sheetOf(chart_)); });
  const auto addExport = [&](const QString& title, const QString& filter) {
    menu->addAction(title + "…", this, [this, title, filter] {
      const QString path = askSavePath(this, title, filter, {});
      if (!path.isEmpty()) reportingFailure(this, title, [&] { exportTo(path); });
    });
  };
  addExport(tr("Export picture"), tr("PNG picture (*.png);;SVG drawing (*.svg);;PDF document (*.pdf)"));
  addExport(tr("Export data"), tr("CSV table (*.csv)"));
  exportButton_->setParent(this);
  exportButton_->setMenu(menu);
  exportButton_->setPopupMode(QToolButton::InstantPopup);
  exportButton_->setIconSize({14, 14});
  exportButton_->resize(22, 22);
  canvas_->setContextMenuPolicy(Qt::ActionsContextMenu);
  canvas_->addActions(menu->actions());
}

void Plot::setChart(Chart chart) {
  if (chart == chart_) return;
  chart_ = std::move(chart);
  redraw();
}

void Plot::redraw() {
  const bool empty = chart_.series.empty() && !chart_.map;
  placeholder_->setText(chart_.placeholder);
  placeholder_->setVisible(empty);
  canvas_->setVisible(!empty);
  exportButton_->setVisible(!empty);
  showReadout({});
  canvas_->setGeometry(rect());
  canvas_->setViewport(rect());
  drawChart(*canvas_, chart_);
  canvas_->replot(QCustomPlot::rpQueuedReplot);
}

QPoint Plot::positionOf(double x, double y) const {
  return QPointF(canvas_->xAxis->coordToPixel(x), canvas_->yAxis->coordToPixel(y)).toPoint();
}

QRect Plot::area() const {
  return canvas_->axisRect()->rect();
}

QString Plot::readout() const {
  return readout_->text();
}

void Plot::exportTo(const QString& path) {
  const QString format = QFileInfo(path).suffix().toLower();
  if (!QStringList{"png", "svg", "pdf", "csv"}.contains(format)) {
    throw InputError("", "the name of an exported plot ends in .png, .svg, .pdf or .csv", {path.toStdString()});
  }
  const QByteArray bytes = format == "csv" ? csvOf(sheetOf(chart_)).toUtf8() : pictureOf(*canvas_, format);
  writeFileAtomically(pathOf(path), bytes.toStdString());
}

std::optional<Plot::Hit> Plot::hitOnMap(const QPointF& pointer) const {
  const HeatMap& map = *chart_.map;
  if (map.values.empty() || !canvas_->axisRect()->rect().contains(pointer.toPoint())) return std::nullopt;
  const auto nearest = [](const std::vector<double>& points, const QCPAxis* axis, double pixel) {
    return std::ranges::min_element(points, {},
                                    [=](double point) { return std::abs(axis->coordToPixel(point) - pixel); });
  };
  const auto x = nearest(map.x, canvas_->xAxis, pointer.x());
  const auto y = nearest(map.y, canvas_->yAxis, pointer.y());
  const auto index = (y - map.y.begin()) * std::ssize(map.x) + (x - map.x.begin());
  return Hit{
      -1, static_cast<int>(index), positionOf(*x, *y),
      QStringList{describe(chart_.x, *x), describe(chart_.y, *y), describe(map.scale, map.values[index])}.join('\n')};
}

std::optional<Plot::Hit> Plot::hitAt(const QPointF& pointer) const {
  if (chart_.map) return hitOnMap(pointer);
  double reach = 60;
  std::optional<Hit> hit;
  for (int s = 0; s < std::ssize(chart_.series); ++s) {
    const Series& series = chart_.series[s];
    const QCPAxis* vertical = series.onRightAxis ? canvas_->yAxis2 : canvas_->yAxis;
    for (int i = 0; i < std::ssize(series.x); ++i) {
      if (!std::isfinite(series.y[i])) continue;
      const QPointF position(canvas_->xAxis->coordToPixel(series.x[i]), vertical->coordToPixel(series.y[i]));
      const double distance = QLineF(position, pointer).length();
      if (distance >= reach) continue;
      reach = distance;
      hit = Hit{s, i, position};
    }
  }
  if (!hit) return hit;
  const Series& series = chart_.series[hit->series];
  hit->text = (series.pointNames.value(hit->index, series.name) + '\n' + describe(chart_.x, series.x[hit->index]) +
               '\n' + describe(series.onRightAxis ? chart_.right : chart_.y, series.y[hit->index]))
                  .trimmed();
  return hit;
}

void Plot::showReadout(const std::optional<Hit>& hit) {
  readout_->setText(hit ? hit->text : QString());
  readout_->setVisible(hit.has_value());
  marker_->setVisible(hit.has_value());
  if (!hit) return;
  constexpr int gap = 10;
  const QPoint at = hit->position.toPoint();
  marker_->move(at - QPoint(5, 5));
  readout_->adjustSize();
  const int left = at.x() + gap + readout_->width() <= width() ? at.x() + gap : at.x() - gap - readout_->width();
  const int top = at.y() - gap - readout_->height() >= 0 ? at.y() - gap - readout_->height() : at.y() + gap;
  readout_->move(std::max(left, 0), top);
}

bool Plot::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Leave) showReadout({});
  if (event->type() != QEvent::MouseMove && event->type() != QEvent::MouseButtonRelease) return false;
  const auto& mouse = static_cast<const QMouseEvent&>(*event);
  const std::optional<Hit> hit = hitAt(mouse.position());
  showReadout(hit);
  if (hit && mouse.button() == Qt::LeftButton) emit pointClicked(hit->series, hit->index);
  return false;
}

void Plot::changeEvent(QEvent* event) {
  if (event->type() == QEvent::PaletteChange) redraw();
}

void Plot::resizeEvent(QResizeEvent* /*event*/) {
  exportButton_->move(width() - exportButton_->width() - 4, 2);
  redraw();
}

}  // namespace gibbsflow::gui
