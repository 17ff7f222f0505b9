#pragma once

#include <QPalette>
#include <QPixmap>
#include <map>
#include <memory>

#include "app/gui/canvas/geometry/arranging.hpp"
#include "app/gui/canvas/painting/picture.hpp"

class QSvgRenderer;

namespace gibbsflow::gui::pfd {

struct Inks {
  /// Dark on white, whatever the window's palette.
  static Inks forPrint();
  static Inks of(const QPalette& palette);

  QColor paper;
  QColor line;
  QColor muted;
  QColor faint;
  QColor steel;   ///< the inside of equipment
  QColor slurry;  ///< its contents
  QColor recycle;
  QColor result;
  QColor accent;
};

/// What is selected.
struct Chosen : Group {
  std::set<std::size_t> streams;
};

/// Paints pictures and symbols in one set of inks.
class Artist {
 public:
  /// On a screen, detail too small to see is left out.
  enum class Medium { screen, file };

  Artist(const Inks& inks, Medium medium) : inks_(inks), medium_(medium) {}

  const Inks& inks() const { return inks_; }
  void paint(QPainter& painter, const Picture& picture, const QRectF& exposed, const Chosen& chosen = {});
  void paintShape(QPainter& painter, const Shape& shape);
  void paintGhost(QPainter& painter, const Shape& shape);
  void paintBadges(QPainter& painter, const Picture& picture, const QRectF& exposed) const;
  /// A band of the accent colour along a route, or behind a box.
  void paintGlow(QPainter& painter, const Route& route) const;
  void paintGlow(QPainter& painter, const QRectF& box) const;
  void paintArrowhead(QPainter& painter, QPointF tip, QPointF heading, const QColor& colour) const;

 private:
  QSvgRenderer& rendererOf(const Symbol& symbol);
  const QPixmap& miniatureOf(const Symbol& symbol, double scale);
  void paintStream(QPainter& painter, const Diagram::Stream& stream, const Draft::Stream& drawn) const;
  void paintExit(QPainter& painter, const Route& route) const;
  void paintLabel(QPainter& painter, const Picture& picture, const Picture::Item& item, const StreamLabel& label,
                  Qt::Alignment alignment) const;
  void paintNote(QPainter& painter, const Picture& picture, std::size_t note) const;
  void paintText(QPainter& painter, const Picture& picture, const QRectF& exposed) const;

  Inks inks_;
  Medium medium_;
  std::map<const Symbol*, std::shared_ptr<QSvgRenderer>> renderers_;
  std::map<const Symbol*, QPixmap> miniatures_;
  double miniatureScale_ = 0;
};

}  // namespace gibbsflow::gui::pfd
