#pragma once

#include <QGraphicsView>
#include <optional>

namespace gibbsflow::gui::pfd {

/// A view of an endless sheet that zooms at the pointer and pans.
class ZoomView : public QGraphicsView {
  Q_OBJECT

 public:
  explicit ZoomView(QWidget* parent);

  double zoom() const { return transform().m11(); }
  /// Keeps the point under `anchor` in place, or else the middle.
  void setZoom(double zoom, std::optional<QPointF> anchor = {});
  /// Shows the whole drawing, and keeps doing so as the window is resized, until the user zooms, pans or edits.
  void fit();
  QRectF visibleBox() const;

 protected:
  QPointF toSheet(QPointF position) const { return viewportTransform().inverted().map(position); }
  void setContents(const QRectF& bounds);
  void stopFitting() { fitting_ = false; }
  void panBy(QPoint pixels);

  void wheelEvent(QWheelEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  bool viewportEvent(QEvent* event) override;

 private:
  /// Leaves a window's worth of room all round, and takes in `shown` wherever that is.
  void extendSheet(const QRectF& shown);

  QRectF contents_;
  bool fitting_ = true;
};

}  // namespace gibbsflow::gui::pfd
