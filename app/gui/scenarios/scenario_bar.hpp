#pragma once

#include <QFrame>

#include "app/gui/document/document.hpp"

class QLabel;
class QTabBar;

namespace gibbsflow::gui {

/// A tab for the base and each scenario, which shows only while the project has scenarios.
class ScenarioBar : public QFrame {
 public:
  explicit ScenarioBar(Document& document);

  /// New, rename and delete, for a menu.
  const QList<QAction*>& commands() const { return commands_; }

 private:
  void refresh();
  void askName(const QString& title, const QString& suggestion, bool (*use)(Document&, const QString&));

  Document* document_;
  QTabBar* tabs_;
  QLabel* note_;
  QList<QAction*> commands_;
};

/// The base and the scenarios side by side.
QWidget* makeComparisonPage(Document& document, QAction* newScenario);

}  // namespace gibbsflow::gui
