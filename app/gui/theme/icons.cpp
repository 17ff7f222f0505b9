#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>
#include <functional>

#include "app/gui/theme/theme.hpp"

namespace gibbsflow::gui {
namespace {

class TintedIcon : public QIconEngine {
 public:
  explicit TintedIcon(QString name, std::function<QColor()> tint = {})
      : name_(std::move(name)), tint_(std::move(tint)) {}

  QIconEngine* clone() const override { return new TintedIcon(name_, tint_); }

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
    QFile file(":/resources/icons/actions/" + name_ + ".svg");
    if (!file.open(QFile::ReadOnly)) return;
    QSvgRenderer(file.readAll().replace("currentColor", colour(mode, state).name().toLatin1())).render(painter, rect);
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap picture(size);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    paint(&painter, picture.rect(), mode, state);
    return picture;
  }

 private:
  QColor colour(QIcon::Mode mode, QIcon::State state) const {
    const QPalette palette = QApplication::palette();
    if (tint_) return tint_();
    if (mode == QIcon::Disabled) return palette.color(QPalette::Disabled, QPalette::Text);
    return palette.color(state == QIcon::On ? QPalette::Link : QPalette::Text);
  }

  QString name_;
  std::function<QColor()> tint_;
};

}  // namespace

QIcon icon(const QString& name) {
  return QIcon(new TintedIcon(name));
}

QIcon severityIcon(Severity severity) {
  return QIcon(new TintedIcon(severityName(severity), [severity] { return severityColour(severity); }));
}

QIcon successIcon() {
  return QIcon(new TintedIcon("success", successColour));
}

}  // namespace gibbsflow::gui
