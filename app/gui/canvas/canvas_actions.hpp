#pragma once

#include <QAction>

#include "app/gui/canvas/editing/editor.hpp"

namespace gibbsflow::gui {
class CanvasView;
}

namespace gibbsflow::gui::pfd {

/// The canvas's commands, enabled as the selection allows and only while the drawing is in sight. Each has an object
/// name, such as "copy" or "alignTop".
class CanvasActions : public QObject {
  Q_OBJECT

 public:
  CanvasActions(CanvasView& canvas, Editor& editor);

  /// For a right click on the selection, or on the empty sheet. Null stands for a separator.
  QList<QAction*> context() const;

  QList<QAction*> edit;
  QList<QAction*> view;
  QList<QAction*> arrange;
  QList<QAction*> exports;
  QList<QAction*> toolbar;
  QAction* snap = nullptr;
  QAction* grid = nullptr;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  using Enabled = std::function<bool()>;

  QAction* make(const char* name, const QString& text, const QList<QKeySequence>& keys,
                const std::function<void()>& run, const Enabled& enabled = {});
  QAction* named(const char* name) const { return findChild<QAction*>(name); }
  QAction* separator();
  Enabled withUnits(std::size_t count) const;
  void makeEdit();
  void makePlant();
  void updateEnabled();
  void makeView();
  void makeArrange();
  void makeExports();
  void askExport(const QString& filter, const QString& suffix);

  CanvasView& canvas_;
  Editor& editor_;
  std::vector<std::pair<QAction*, Enabled>> conditions_;
  QAction* alignments_ = nullptr;
  QAction* labels_ = nullptr;
  QAction* ownLabels_ = nullptr;
};

}  // namespace gibbsflow::gui::pfd
