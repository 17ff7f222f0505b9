#pragma once

#include <QPointer>
#include <filesystem>
#include <memory>

#include "app/gui/canvas/zoom_view.hpp"
#include "app/gui/document/document.hpp"

class QMimeData;

namespace gibbsflow::gui {

namespace pfd {
class Artist;
class CanvasActions;
class Editor;
class Gesture;
class Picture;
class TextEntry;
struct Hit;
struct Pointer;
}  // namespace pfd

/// A drag of this type carries the name of a unit type.
inline constexpr const char* unitMimeType = "application/x-gibbsflow-unit";

/// The process flow diagram of a document, and the place to edit it. It paints the picture itself, and keeps no item
/// for each unit, so there is nothing to fall out of step with the document.
class CanvasView : public pfd::ZoomView {
  Q_OBJECT

 public:
  explicit CanvasView(Document& document, QWidget* parent = nullptr);
  ~CanvasView() override;

  // For the window's menus and toolbar, separators included. The canvas owns them.
  QList<QAction*> editActions() const;
  QList<QAction*> viewActions() const;
  QList<QAction*> arrangeActions() const;
  QList<QAction*> exportActions() const;
  QList<QAction*> toolbarActions() const;

  Document& document() const;
  const pfd::Picture& picture() const;

  /// The next click places a unit of this type, or with null no longer does.
  void startPlacing(const UnitType* type);
  /// Places one at once: after the selected unit, or else in the middle of the view.
  void place(const UnitType& type);
  /// These act where the pointer is, if that is over the canvas.
  void paste(const QString& text);
  void addNote();
  void insertRow();
  /// Offers a file or text as the stream's laboratory analysis. False if it is a piece of a project, or nothing.
  bool holdAnalysis(std::size_t stream, const QMimeData& offered);
  /// Opens the name or the note that is selected for typing.
  void editChosenText();
  /// As SVG, PNG or PDF, by the path's suffix. Throws InputError.
  void exportTo(const std::filesystem::path& path) const;

 signals:
  /// Plain text for the status bar: what to do next, or what has been done.
  void hint(const QString& text);
  /// What `startPlacing` began has been done or dropped.
  void placingEnded();

 protected:
  void drawBackground(QPainter* painter, const QRectF& exposed) override;
  void drawForeground(QPainter* painter, const QRectF& exposed) override;
  void changeEvent(QEvent* event) override;
  bool viewportEvent(QEvent* event) override;
  void scrollContentsBy(int dx, int dy) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void contextMenuEvent(QContextMenuEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void keyReleaseEvent(QKeyEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dragMoveEvent(QDragMoveEvent* event) override;
  void dragLeaveEvent(QDragLeaveEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  pfd::Pointer pointerAt(QPointF position, Qt::KeyboardModifiers modifiers = {}) const;
  pfd::Hit hitAt(QPointF position) const;
  void chooseOnPress(const pfd::Hit& hit, bool extend);
  void hover(std::optional<QPointF> position);
  void moveGesture(QPointF position, Qt::KeyboardModifiers modifiers);
  void endGesture(bool finish);
  void editText(const pfd::Hit& hit);
  void editNote(std::size_t index, QPoint at);
  void reveal(const QString& tag);
  void paintHandles(QPainter& painter) const;

  std::unique_ptr<pfd::Editor> editor_;
  std::unique_ptr<pfd::Artist> artist_;
  std::unique_ptr<pfd::CanvasActions> actions_;
  std::unique_ptr<pfd::Gesture> gesture_;
  std::optional<QPoint> press_;  // in the window, while the left button is down
  QPointer<pfd::TextEntry> entry_;
  std::optional<QPointF> pointer_;  // on the sheet, while it is over the canvas
  std::optional<std::size_t> hoveredUnit_;
  std::optional<QPoint> panningFrom_;
  bool spaceHeld_ = false;
};

}  // namespace gibbsflow::gui
