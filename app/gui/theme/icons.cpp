#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>
#include <optional>

#include "app/gui/theme/theme.hpp"

namespace gibbsflow::gui {
namespace {

class TintedIcon : public QIconEngine {
 public:
  explicit TintedIcon(QString name, std::optional<Severity> severity = {})
      : name_(std::move(name)), severity_(severity) {}

  QIconEngine* clone() const override { return new TintedIcon(name_, severity_); }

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
    if (severity_) return severityColour(*severity_);
    if (mode == QIcon::Disabled) return palette.color(QPalette::Disabled, QPalette::Text);
    return palette.color(state == QIcon::On ? QPalette::Link : QPalette::Text);
  }

  QString name_;
  std::optional<Severity> severity_;
};

}  // namespace

QIcon icon(const QString& name) {
  return QIcon(new TintedIcon(name));
}

QIcon severityIcon(Severity severity) {
  return QIcon(new TintedIcon(severityName(severity), severity));
}

}  // namespace gibbsflow::gui
