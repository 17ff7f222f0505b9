#pragma once

#include <QWidget>

#include "app/gui/plots/chart.hpp"

class QCustomPlot;
class QLabel;
class QToolButton;

namespace gibbsflow::gui {

/// Shows a Chart in the theme's colours, with a read-out under the pointer and a menu to copy or export it.
class Plot : public QWidget {
  Q_OBJECT

 public:
  explicit Plot(QWidget* parent = nullptr);

  void setChart(Chart chart);
  const Chart& chart() const { return chart_; }
  /// Where a point of the left and bottom axes lies in this widget.
  QPoint positionOf(double x, double y) const;
  /// The box that the axes span, as last drawn.
  QRect area() const;
  /// The text shown for the point under the pointer; empty if there is none.
  QString readout() const;

  /// A picture if the name ends in .png, .svg or .pdf, and the data if in .csv. Throws InputError.
  void exportTo(const QString& path);

 signals:
  /// `series` is −1 for the heat map, whose `index` is into its values.
  void pointClicked(int series, int index);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void changeEvent(QEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  struct Hit {
    int series;
    int index;
    QPointF position;
    QString text;
  };

  void redraw();
  std::optional<Hit> hitAt(const QPointF& pointer) const;
  std::optional<Hit> hitOnMap(const QPointF& pointer) const;
  void showReadout(const std::optional<Hit>& hit);
  void addExportMenu();

  Chart chart_;
  QCustomPlot* canvas_;
  QLabel* placeholder_;
  QLabel* readout_;
  QWidget* marker_;
  QToolButton* exportButton_;
};

}  // namespace gibbsflow::gui
