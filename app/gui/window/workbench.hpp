#pragma once

#include <QMainWindow>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

class CanvasView;
class Outline;
class ResultsPanel;

/// The canvas with its panels around it.
class Workbench : public QMainWindow {
  Q_OBJECT

 public:
  explicit Workbench(Document& document);

  CanvasView& canvas() const { return *canvas_; }
  Outline& outline() const { return *outline_; }
  ResultsPanel& results() const { return *results_; }
  /// Those that show and hide each panel.
  QList<QAction*> panelActions() const;

  void showMessages();
  void resetLayout();
  void rememberLayout() const;

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  QDockWidget* makeDock(const QString& title, const char* name, QWidget* panel);

  CanvasView* canvas_;
  Outline* outline_;
  ResultsPanel* results_;
  QDockWidget* sideDock_;
  QDockWidget* inspectorDock_;
  QDockWidget* pinsDock_;
  QDockWidget* resultsDock_;
  bool laidOut_ = false;
};

}  // namespace gibbsflow::gui
