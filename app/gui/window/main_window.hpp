#pragma once

#include <QMainWindow>

#include "app/gui/window/project_files.hpp"
#include "app/gui/window/recovery.hpp"

class QActionGroup;
class QBoxLayout;
class QStackedWidget;

namespace gibbsflow::gui {

class Manual;
class ScenarioBar;
class Workbench;

/// One project's window: its menus and toolbar, and a page for each kind of work.
class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  explicit MainWindow(const Registry& registry);
  ~MainWindow() override;

  Document& document() { return document_; }
  ProjectFiles& files() { return files_; }
  /// Shows a bar with any unsaved work that a program left behind.
  void offerRecovery();

 protected:
  void closeEvent(QCloseEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void addPages();
  /// A page fills the window, and has its button on the toolbar and its entry in the View menu. `name` is
  /// that of its icon, and of its page in the manual.
  QAction* addPage(const QString& name, const QString& title, QWidget* page);
  void showFlowsheet();
  void showTitle();
  void say(const QString& text);

  // In menus.cpp.
  void addFileMenu();
  void addEditMenu();
  void addViewMenu();
  void addSolveMenu();
  void addScenarioMenu();
  void addHelpMenu();
  void showManual();
  void addPageButtons();
  void fitToolbar();

  Document document_;
  ProjectFiles files_;
  Recovery recovery_;
  QBoxLayout* centre_;
  QStackedWidget* pages_;
  QActionGroup* pageActions_;
  Workbench* workbench_;
  ScenarioBar* scenarios_;
  QToolBar* toolbar_;
  Manual* manual_ = nullptr;
};

/// Names the application, and gives it the theme that the user last chose.
void setUpApplication();

}  // namespace gibbsflow::gui
