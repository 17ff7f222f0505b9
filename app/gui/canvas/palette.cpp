#include "app/gui/canvas/palette.hpp"

#include <QAbstractButton>
#include <QApplication>
#include <QDrag>
#include <QMimeData>
#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>
#include <algorithm>

#include "app/gui/canvas/painting/artist.hpp"
#include "app/gui/text.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int margin = 4;
constexpr int symbolHeight = 28;

}  // namespace

class Palette::Tile : public QAbstractButton {
 public:
  Tile(CanvasView& canvas, const UnitType& type, QWidget* parent)
      : QAbstractButton(parent), canvas_(canvas), type_(type) {
    setObjectName(qt(type.name));
    setText(labelOf(type.name));
    setToolTip(plainTip(qt(type.help)));
    setCheckable(true);
    setFocusPolicy(Qt::TabFocus);
    setAttribute(Qt::WA_Hover);
    setCursor(Qt::OpenHandCursor);
    connect(&canvas, &CanvasView::placingEnded, this, [this] { setChecked(false); });
    connect(this, &Tile::clicked, this, [this](bool checked) {
      canvas_.startPlacing(checked ? &type_ : nullptr);
      canvas_.setFocus();
      setChecked(checked);
    });
  }

 protected:
  void mousePressEvent(QMouseEvent* event) override {
    pressedAt_ = event->pos();
    QAbstractButton::mousePressEvent(event);
  }

  void mouseMoveEvent(QMouseEvent* event) override {
    if (!isDown() || (event->pos() - pressedAt_).manhattanLength() < QApplication::startDragDistance()) return;
    setDown(false);
    auto* contents = new QMimeData;
    contents->setData(unitMimeType, qt(type_.name).toUtf8());
    auto* drag = new QDrag(this);
    drag->setMimeData(contents);
    drag->exec(Qt::CopyAction);
  }

  void mouseDoubleClickEvent(QMouseEvent* /*event*/) override { canvas_.place(type_); }

  void keyPressEvent(QKeyEvent* event) override {
    const bool places =
        event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter || event->key() == Qt::Key_Space;
    places ? canvas_.place(type_) : QAbstractButton::keyPressEvent(event);
  }

  void paintEvent(QPaintEvent* /*event*/) override {
    pfd::Artist artist(pfd::Inks::of(palette()), pfd::Artist::Medium::file);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    if (isChecked() || underMouse() || hasFocus()) artist.paintGlow(painter, pfd::grown(rect(), -5.5));
    painter.setPen(palette().color(QPalette::WindowText));
    painter.drawText(rect().adjusted(0, 0, 0, -margin), Qt::AlignHCenter | Qt::AlignBottom, text());
    const pfd::Shape shape = pfd::Shape::of(pfd::symbolFor(type_.name), {}, false);
    const double scale =
        std::min({0.7, symbolHeight / shape.body.height(), (width() - 4 * margin) / shape.body.width()});
    painter.translate(width() / 2.0, margin + 1 + symbolHeight / 2.0);
    painter.scale(scale, scale);
    painter.translate(-shape.body.center());
    artist.paintShape(painter, shape);
  }

 private:
  CanvasView& canvas_;
  const UnitType& type_;
  QPoint pressedAt_;
};

Palette::Palette(CanvasView& canvas, QWidget* parent) : QWidget(parent), area_(new QScrollArea(this)) {
  setObjectName("palette");
  area_->setFrameShape(QFrame::NoFrame);
  area_->setFocusPolicy(Qt::NoFocus);
  area_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  area_->setWidget(new QWidget);
  for (const UnitType& type : canvas.document().registry()) tiles_.push_back(new Tile(canvas, type, area_->widget()));
}

QSize Palette::tileSize() const {
  int width = symbolHeight;
  for (const Tile* tile : tiles_) width = std::max(width, fontMetrics().horizontalAdvance(tile->text()));
  return {width + 2 * margin, symbolHeight + fontMetrics().height() + 3 * margin};
}

QSize Palette::sizeHint() const {
  return {tileSize().width() + minimumSizeHint().width(),
          static_cast<int>(tiles_.size() + 1) / 2 * tileSize().height() + 2 * margin};
}

QSize Palette::minimumSizeHint() const {
  return tileSize() + QSize(2 * margin + area_->verticalScrollBar()->sizeHint().width(), 2 * margin);
}

void Palette::resizeEvent(QResizeEvent* /*event*/) {
  area_->resize(size());
  const QSize least = tileSize();
  const int count = static_cast<int>(tiles_.size());
  const int columns = std::max(1, (width() - 2 * margin) / least.width());
  const int needed = (count + columns - 1) / columns * least.height() + 2 * margin;
  const int room = width() - (needed > height() ? area_->verticalScrollBar()->sizeHint().width() : 0);
  const QSize tile((room - 2 * margin) / columns, least.height());
  for (int i = 0; i < count; ++i) {
    tiles_[i]->setGeometry({QPoint(margin + i % columns * tile.width(), margin + i / columns * tile.height()), tile});
  }
  area_->widget()->resize(room, needed);
}

}  // namespace gibbsflow::gui
