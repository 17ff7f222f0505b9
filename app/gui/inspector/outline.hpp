#pragma once

#include "app/gui/widgets/document_view.hpp"

class QLineEdit;
class QMenu;
class QTreeWidget;

namespace gibbsflow::gui {

/// Everything that the project names, to find and select. Presets, variables and controllers are added here.
class Outline : public DocumentView {
  Q_OBJECT

 public:
  explicit Outline(Document& document);
  QMenu* addMenu() const { return addMenu_; }

 protected:
  void refresh() override;

 private:
  void listNames();
  void filter();

  QLineEdit* search_;
  QTreeWidget* tree_;
  QMenu* addMenu_;
  QList<QStringList> listed_;
};

}  // namespace gibbsflow::gui
