#include <QActionGroup>
#include <QApplication>
#include <QLayout>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>
#include <QStackedWidget>
#include <QToolBar>
#include <QToolButton>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/inspector/outline.hpp"
#include "app/gui/results/results_panel.hpp"
#include "app/gui/scenarios/scenario_bar.hpp"
#include "app/gui/studies/results_pane.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/window/main_window.hpp"
#include "app/gui/window/manual.hpp"
#include "app/gui/window/units_menu.hpp"
#include "app/gui/window/workbench.hpp"
#include "core/results/reports/solution_report.hpp"

namespace gibbsflow::gui {
namespace {

QString menuText(QString text) {
  return text.replace('&', "&&");
}

void addWithText(QToolBar& toolbar, QAction* action) {
  toolbar.addAction(action);
  qobject_cast<QToolButton*>(toolbar.widgetForAction(action))->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
}

QAction* addSwitch(QMenu& menu, const QString& text, bool on, const std::function<void(bool)>& change) {
  QAction* action = menu.addAction(text);
  action->setCheckable(true);
  action->setChecked(on);
  action->setIconVisibleInMenu(false);
  QObject::connect(action, &QAction::triggered, &menu, change);
  return action;
}

}  // namespace

void MainWindow::addFileMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&File"));
  toolbar_->addAction(menu->addAction(icon("new"), tr("&New"), QKeySequence::New, &files_, &ProjectFiles::startNew));
  QMenu* starts = menu->addMenu(tr("New from a &template"));
  for (const Example& start : templates()) {
    starts->addAction(menuText(start.title), this, [this, start] { files_.openExample(start); });
  }
  menu->addAction(tr("New &window"), tr("Ctrl+Shift+N"), this, [this] {
    auto* other = new MainWindow(document_.registry());
    other->setAttribute(Qt::WA_DeleteOnClose);
    other->show();
  });
  toolbar_->addAction(menu->addAction(icon("open"), tr("&Open…"), QKeySequence::Open, &files_, &ProjectFiles::open));
  QMenu* recent = menu->addMenu(tr("Open &recent"));
  connect(menu, &QMenu::aboutToShow, this, [this, recent] {
    recent->clear();
    for (const QString& path : ProjectFiles::recentFiles()) {
      recent->addAction(menuText(path), this, [this, path] { files_.openFile(path); });
    }
    recent->setEnabled(!recent->isEmpty());
  });
  QMenu* samples = menu->addMenu(tr("Open e&xample"));
  for (const Example& example : examples()) {
    samples->addAction(menuText(example.title), this, [this, example] { files_.openExample(example); });
  }
  menu->addSeparator();
  toolbar_->addAction(menu->addAction(icon("save"), tr("&Save"), QKeySequence::Save, &files_, &ProjectFiles::save));
  menu->addAction(tr("Save &as…"), tr("Ctrl+Shift+S"), &files_, &ProjectFiles::saveAs);
  menu->addSeparator();
  menu->addMenu(icon("export"), tr("Export &drawing"))->addActions(workbench_->canvas().exportActions());
  QAction* report = menu->addAction(tr("Export re&port…"), this, [this] {
    saveReport(this, document_, files_.displayName().section(".json", 0, 0),
               [solution = document_.solution()](const std::filesystem::path& path) {
                 return solutionReportFor(*solution, path);
               });
  });
  report->setEnabled(false);
  connect(&document_, &Document::solutionChanged, report,
          [this, report] { report->setEnabled(document_.state() == Document::State::solved); });
  menu->addSeparator();
  menu->addAction(tr("&Close window"), tr("Ctrl+W"), this, &QWidget::close);
  menu->addAction(tr("&Quit"), tr("Ctrl+Q"), this, &QApplication::closeAllWindows);
}

void MainWindow::addEditMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&Edit"));
  QAction* undo = document_.undoStack().createUndoAction(this, tr("&Undo"));
  undo->setIcon(icon("undo"));
  undo->setShortcut(QKeySequence::Undo);
  QAction* redo = document_.undoStack().createRedoAction(this, tr("&Redo"));
  redo->setIcon(icon("redo"));
  redo->setShortcuts({tr("Ctrl+Shift+Z"), tr("Ctrl+Y")});
  for (QAction* action : {undo, redo}) action->setToolTip(action->text().remove('&'));  // a step's name is user's text
  menu->addActions({undo, redo});
  menu->addSeparator();
  menu->addActions(workbench_->canvas().editActions());
  menu->addSeparator();
  menu->addMenu(workbench_->outline().addMenu());
  menu->addAction(tr("Project settin&gs"), tr("Ctrl+,"), this, [this] {
    document_.setSelection({});
    emit document_.revealRequested("size_grid.min");
  });
  toolbar_->addSeparator();
  toolbar_->addActions({undo, redo});
  toolbar_->addSeparator();
  toolbar_->addActions(workbench_->canvas().toolbarActions());
  for (QToolButton* button : toolbar_->findChildren<QToolButton*>()) button->setPopupMode(QToolButton::InstantPopup);
}

void MainWindow::addViewMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&View"));
  menu->addActions(pageActions_->actions());
  menu->addSeparator();
  menu->addActions(workbench_->canvas().viewActions());
  menu->addSeparator();
  menu->addMenu(makeUnitsMenu(document_, this));
  QMenu* panels = menu->addMenu(tr("&Panels"));
  panels->addActions(workbench_->panelActions());
  panels->addSeparator();
  panels->addAction(tr("&Reset the layout"), workbench_, &Workbench::resetLayout);
  QAction* dark = addSwitch(*menu, tr("&Dark theme"), currentTheme() == Theme::dark, [](bool on) {
    QSettings().setValue("dark", on);
    applyTheme(on ? Theme::dark : Theme::light);
  });
  connect(menu, &QMenu::aboutToShow, dark, [dark] { dark->setChecked(currentTheme() == Theme::dark); });
  menuBar()->addMenu(tr("&Arrange"))->addActions(workbench_->canvas().arrangeActions());
}

void MainWindow::addSolveMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&Solve"));
  QAction* solve = menu->addAction(icon("solve"), tr("&Solve"), Qt::Key_F5, this, [this] {
    files_.finishTyping();
    document_.solveNow();
  });
  solve->setToolTip(tr("Solve now (F5)"));
  QAction* live = addSwitch(*menu, tr("&Live solving"), true, [this](bool on) { document_.setLiveSolving(on); });
  live->setIcon(icon("live"));
  live->setIconText(tr("Live"));
  live->setToolTip(tr("Solve again after every edit"));
  live->setShortcut(tr("Shift+F5"));
  menu->addSeparator();
  menu->addAction(workbench_->results().baselineAction());
  addSwitch(*menu, tr("Estimate the &grid error"), false, [this](bool on) { document_.setEstimatingGridError(on); })
      ->setStatusTip(tr("Solves on other size grids too, and shows beside each result how far it may be from that of "
                        "infinitely fine bins"));
  toolbar_->addSeparator();
  addWithText(*toolbar_, solve);
  addWithText(*toolbar_, live);
}

void MainWindow::addScenarioMenu() {
  menuBar()->addMenu(tr("S&cenarios"))->addActions(scenarios_->commands());
}

void MainWindow::showManual() {
  const QAction* page = pageActions_->checkedAction();
  ManualPlace place{page != nullptr ? page->data().toString() + ".md" : "tutorial.md"};
  if (pages_->currentWidget() == workbench_) place = placeOfSelection(document_, focusWidget());
  if (manual_ == nullptr) manual_ = new Manual(this);
  manual_->open(place);
}

void MainWindow::addHelpMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&Help"));
  menu->addAction(tr("&Manual"), Qt::Key_F1, this, &MainWindow::showManual);
  menu->addAction(tr("&Getting started"), this, [this] {
    if (manual_ == nullptr) manual_ = new Manual(this);
    manual_->open({"tutorial.md"});
  });
  menu->addAction(tr("&About gibbsflow"), this, [this] {
    QMessageBox::about(
        this, tr("About gibbsflow"),
        tr("<b>gibbsflow %1</b><p>A flowsheet simulator whose streams carry particle size distributions. "
           "Its numerics are verified; its models are not validated against a plant.</p>"
           "<p>This program uses Qt (LGPL 3) and QCustomPlot (GPL 3).</p>")
            .arg(QApplication::applicationVersion()));
  });
}

void MainWindow::addPageButtons() {
  auto* space = new QWidget;
  space->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
  toolbar_->addWidget(space);
  for (QAction* action : pageActions_->actions()) addWithText(*toolbar_, action);
}

// Where the toolbar is too narrow for every page's title, only the present page keeps its own.
void MainWindow::fitToolbar() {
  for (const bool titles : {true, false}) {
    for (QAction* action : pageActions_->actions()) {
      if (auto* button = qobject_cast<QToolButton*>(toolbar_->widgetForAction(action)))
        button->setToolButtonStyle(titles || action->isChecked() ? Qt::ToolButtonTextBesideIcon
                                                                 : Qt::ToolButtonIconOnly);
    }
    toolbar_->layout()->invalidate();
    if (toolbar_->sizeHint().width() <= width()) return;
  }
}

}  // namespace gibbsflow::gui
