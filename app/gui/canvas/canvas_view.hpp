#pragma once

#include <QGraphicsView>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// The process flow diagram of a document, and the place to edit it.
class CanvasView : public QGraphicsView {
  Q_OBJECT

 public:
  explicit CanvasView(Document& document, QWidget* parent = nullptr);

  // For the window's menus and toolbar, separators included. The canvas owns them.
  QList<QAction*> editActions() const { return actions(); }
  QList<QAction*> viewActions() const { return actions(); }
  QList<QAction*> arrangeActions() const { return actions(); }
  QList<QAction*> exportActions() const { return actions(); }
  QList<QAction*> toolbarActions() const { return actions(); }

  /// Shows the whole drawing, and keeps doing so as the window is resized, until the user zooms, pans or edits.
  void fit();

 signals:
  /// Plain text for the status bar: what to do next, or what has been done.
  void hint(const QString& text);
};

}  // namespace gibbsflow::gui
