#include "app/gui/canvas/canvas_view.hpp"

#include <QMimeData>
#include <QPainter>

#include "app/gui/canvas/canvas_actions.hpp"
#include "app/gui/canvas/editing/gestures.hpp"
#include "app/gui/canvas/painting/export.hpp"
#include "app/gui/canvas/plant_commands.hpp"
#include "app/gui/canvas/text_entry.hpp"
#include "app/gui/inspector/analysis_commands.hpp"
#include "app/gui/text.hpp"

namespace gibbsflow::gui {

using namespace pfd;

CanvasView::CanvasView(Document& document, QWidget* parent)
    : ZoomView(parent),
      editor_(std::make_unique<Editor>(document, font())),
      artist_(std::make_unique<Artist>(Inks::of(palette()), Artist::Medium::screen)),
      actions_(std::make_unique<CanvasActions>(*this, *editor_)) {
  setAccessibleName(tr("Flowsheet drawing"));
  setAcceptDrops(true);
  viewport()->setMouseTracking(true);
  connect(editor_.get(), &Editor::hint, this, &CanvasView::hint);
  connect(editor_.get(), &Editor::changed, viewport(), qOverload<>(&QWidget::update));
  connect(editor_.get(), &Editor::rebuilt, this, [this] {
    endGesture(false);
    if (entry_ != nullptr) entry_->drop();
    hoveredUnit_.reset();
    setContents(picture().draft().bounds);
  });
  connect(&document, &Document::projectChanged, this, [this](Document::Change change) {
    if (change == Document::Change::everything) fit();
  });
  connect(&document, &Document::revealRequested, this, &CanvasView::reveal);
  setContents(picture().draft().bounds);
}

CanvasView::~CanvasView() {
  removeEventFilter(actions_.get());
  delete entry_;  // before it loses the focus, and submits to an editor that has gone
}

QList<QAction*> CanvasView::editActions() const {
  return actions_->edit;
}

QList<QAction*> CanvasView::viewActions() const {
  return actions_->view;
}

QList<QAction*> CanvasView::arrangeActions() const {
  return actions_->arrange;
}

QList<QAction*> CanvasView::exportActions() const {
  return actions_->exports;
}

QList<QAction*> CanvasView::toolbarActions() const {
  return actions_->toolbar;
}

Document& CanvasView::document() const {
  return editor_->document();
}

const Picture& CanvasView::picture() const {
  return editor_->picture();
}

void CanvasView::startPlacing(const UnitType* type) {
  endGesture(false);
  if (type == nullptr) return;
  gesture_ = placing(*editor_, *type);
  viewport()->setCursor(Qt::CrossCursor);
  emit hint(tr("Click where it should go, or on a stream to insert it. Escape cancels."));
}

void CanvasView::place(const UnitType& type) {
  constexpr int pitch = 150;
  QPointF at = visibleBox().center();
  if (const std::set<std::size_t>& chosen = editor_->chosen().units; chosen.size() == 1) {
    const pfd::Shape& last = picture().draft().units[*chosen.begin()].shape;
    at = last.place.at + QPoint(last.facing() * pitch, 0);
  }
  endGesture(false);
  stopFitting();
  editor_->addAt(type, snapped(at));
  if (!document().selection().empty()) reveal(document().selection().front());
}

void CanvasView::paste(const QString& text) {
  stopFitting();
  editor_->paste(text, pointer_.value_or(visibleBox().center()));
}

void CanvasView::addNote() {
  editNote(picture().notes().size(), snapped(pointer_.value_or(visibleBox().center())));
}

void CanvasView::insertRow() {
  askForRow(this, *editor_, snapped(pointer_.value_or(visibleBox().center())), [this] {
    const auto inSight = [this](std::size_t unit) {
      return visibleBox().contains(picture().draft().units[unit].shape.body);
    };
    if (!std::ranges::all_of(editor_->chosen().units, inSight)) fit();
  });
}

bool CanvasView::holdAnalysis(std::size_t stream, const QMimeData& offered) {
  if (!offered.hasUrls() && (offered.text().trimmed().isEmpty() || offered.text().trimmed().startsWith('{')))
    return false;
  const Diagram::Stream& drawn = picture().diagram().streams[stream];
  if (drawn.declared) askForAnalysis(this, document(), qt(drawn.name), &offered);
  if (!drawn.declared) emit hint(tr("Name this stream first (F2), so that it can keep an analysis."));
  return true;
}

void CanvasView::editChosenText() {
  const Chosen& chosen = editor_->chosen();
  if (!chosen.units.empty()) return editText({Hit::Part::unit, *chosen.units.begin()});
  if (!chosen.streams.empty()) return editText({Hit::Part::line, *chosen.streams.begin()});
  if (!chosen.notes.empty()) editText({Hit::Part::note, *chosen.notes.begin()});
}

void CanvasView::editText(const Hit& hit) {
  if (hit.part == Hit::Part::note) return editNote(hit.index, picture().notes()[hit.index].at);
  const Draft& draft = picture().draft();
  QRectF box = hit.onUnit() ? draft.units[hit.index].label : draft.streams[hit.index].label.box;
  if (box.isEmpty()) box = picture().streamBadge(hit.index);
  const QString name = hit.onUnit() ? qt(picture().diagram().units[hit.index].name)
                       : picture().diagram().streams[hit.index].declared
                           ? qt(picture().diagram().streams[hit.index].name)
                           : QString();
  const QRect over = mapFromScene(box).boundingRect().translated(0, -4);
  entry_ = new TextEntry(this, TextEntry::Kind::name, name, over,
                         [this, hit, name](const QString& text) { return text == name || editor_->rename(hit, text); });
}

void CanvasView::editNote(std::size_t index, QPoint at) {
  const bool exists = index < picture().notes().size();
  const QRect over = mapFromScene(exists ? picture().noteBox(index) : QRectF(at, at)).boundingRect();
  const QString written = exists ? picture().notes()[index].text : QString();
  stopFitting();
  entry_ = new TextEntry(this, TextEntry::Kind::note, written, over, [this, index, at](const QString& text) {
    editor_->writeNote(index, {at, text});
    return true;
  });
}

void CanvasView::exportTo(const std::filesystem::path& path) const {
  exportPicture(picture(), qt(document().flowsheet()->title()), path);
}

void CanvasView::reveal(const QString& tag) {
  const std::string name = tag.section('.', 0, 0).toStdString();
  QRectF box;
  if (const auto unit = document().flowsheet()->findUnit(name)) box = picture().draft().units[*unit].shape.body;
  if (const auto stream = document().flowsheet()->findStream(name)) box = picture().streamBadge(*stream);
  if (box.isNull() || visibleBox().contains(box)) return;
  panBy(viewport()->rect().center() - mapFromScene(box.center()));
}

void CanvasView::changeEvent(QEvent* event) {
  ZoomView::changeEvent(event);
  if (actions_ == nullptr) return;  // still being made
  if (event->type() == QEvent::PaletteChange) *artist_ = Artist(Inks::of(palette()), Artist::Medium::screen);
  if (event->type() == QEvent::FontChange) editor_->setFont(font());
}

void CanvasView::scrollContentsBy(int dx, int dy) {
  ZoomView::scrollContentsBy(dx, dy);
  if (entry_ != nullptr) entry_->move(entry_->pos() + QPoint(dx, dy));
  if (picture().draft().bounds.isEmpty()) viewport()->update();  // the invitation stays in the middle
}

void CanvasView::drawBackground(QPainter* painter, const QRectF& exposed) {
  constexpr int dotPitch = 2 * gridStep;
  constexpr double leastZoomForDots = 0.7;
  painter->fillRect(grown(exposed, 1 / zoom()), artist_->inks().paper);
  if (!actions_->grid->isChecked() || zoom() < leastZoomForDots) return;
  QPolygon dots;
  const QPoint first = QPoint(qFloor(exposed.left() / dotPitch), qFloor(exposed.top() / dotPitch)) * dotPitch;
  for (int y = first.y(); y <= exposed.bottom(); y += dotPitch) {
    for (int x = first.x(); x <= exposed.right(); x += dotPitch) dots.push_back({x, y});
  }
  painter->setPen(QPen(artist_->inks().faint, 0));
  painter->drawPoints(dots);
}

void CanvasView::drawForeground(QPainter* painter, const QRectF& exposed) {
  artist_->paint(*painter, picture(), exposed, editor_->chosen());
  artist_->paintBadges(*painter, picture(), exposed);
  if (gesture_ != nullptr) return gesture_->paint(*painter, *artist_);
  paintHandles(*painter);
  if (!picture().draft().bounds.isEmpty()) return;
  painter->resetTransform();
  painter->setFont(picture().lettering().font(Lettering::Style::note));
  painter->setPen(artist_->inks().muted);
  painter->drawText(viewport()->rect(), Qt::AlignCenter | Qt::TextWordWrap,
                    tr("Drag a feed and some equipment here from the palette.\n"
                       "Then drag from each outlet to the next unit."));
}

/// Rings on the outlets of the unit under the pointer, and on the ends of the selected streams, show where to drag.
void CanvasView::paintHandles(QPainter& painter) const {
  const double radius = 3.5 / std::max(zoom(), 0.7);
  painter.setPen(QPen(artist_->inks().accent, radius / 2.5));
  painter.setBrush(artist_->inks().paper);
  const Draft& draft = picture().draft();
  if (hoveredUnit_) {
    for (const Nozzle& outlet : draft.units[*hoveredUnit_].shape.outlets)
      painter.drawEllipse(QPointF(outlet.at), radius, radius);
  }
  for (const std::size_t stream : editor_->chosen().streams) {
    painter.drawEllipse(QPointF(draft.streams[stream].ownRoute().back()), radius, radius);
  }
}

}  // namespace gibbsflow::gui
