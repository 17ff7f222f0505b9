#include "app/gui/window/main_window.hpp"

#include <QActionGroup>
#include <QApplication>
#include <QBoxLayout>
#include <QCloseEvent>
#include <QFile>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QSettings>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolBar>
#include <QToolTip>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/equipment/equipment_page.hpp"
#include "app/gui/paths.hpp"
#include "app/gui/scenarios/scenario_bar.hpp"
#include "app/gui/studies/studies_page.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/time/time_page.hpp"
#include "app/gui/vessel/vessel_page.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/window/solve_status.hpp"
#include "app/gui/window/stability_status.hpp"
#include "app/gui/window/welcome.hpp"
#include "app/gui/window/workbench.hpp"
#include "core/base/version.hpp"

namespace gibbsflow::gui {

void setUpApplication() {
  QApplication::setOrganizationName("gibbsflow");
  QApplication::setApplicationName("gibbsflow");
  QApplication::setApplicationVersion(qt(version()));
  QApplication::setDesktopFileName("gibbsflow");
  QApplication::setWindowIcon(QIcon(":/resources/icons/gibbsflow.svg"));
  const bool dark = QSettings().value("dark", currentTheme() == Theme::dark).toBool();
  applyTheme(dark ? Theme::dark : Theme::light);
}

MainWindow::MainWindow(const Registry& registry)
    : document_(registry, this),
      files_(document_, *this),
      recovery_(document_),
      pages_(new QStackedWidget),
      pageActions_(new QActionGroup(this)),
      workbench_(new Workbench(document_)),
      scenarios_(new ScenarioBar(document_)),
      toolbar_(addToolBar(tr("Toolbar"))) {
  setContextMenuPolicy(Qt::NoContextMenu);
  setCentralWidget(new QWidget);
  centre_ = makeColumn(centralWidget());
  centre_->addWidget(scenarios_);
  centre_->addWidget(pages_, 1);
  toolbar_->setMovable(false);
  toolbar_->setIconSize({18, 18});
  addPages();
  addFileMenu();
  addEditMenu();
  addViewMenu();
  addSolveMenu();
  addScenarioMenu();
  addHelpMenu();
  addPageButtons();

  auto* status = new SolveStatusButton(document_);
  status->setObjectName("status");
  statusBar()->addPermanentWidget(status);
  QToolButton* stability = makeStabilityStatus(document_);
  statusBar()->addPermanentWidget(stability);
  stability->hide();
  connect(stability, &QToolButton::clicked, this, [this] {
    for (QAction* page : pageActions_->actions()) {
      if (page->data() == "time") page->setChecked(true);
    }
  });
  statusBar()->setSizeGripEnabled(false);
  connect(status, &QToolButton::clicked, this, [this] {
    showFlowsheet();
    workbench_->showMessages();
  });
  connect(&workbench_->canvas(), &CanvasView::hint, this, &MainWindow::say);
  connect(&recovery_, &Recovery::failed, this, &MainWindow::say);
  connect(&document_, &Document::editRefused, this, [this](const QString& reason) {
    say(tr("Not changed: %1").arg(reason));
    if (QWidget* at = focusWidget(); at != nullptr && at->inherits("QLineEdit")) {
      QToolTip::showText(at->mapToGlobal(at->rect().bottomLeft()), plainTip(reason));
    }
  });
  connect(&document_, &Document::projectChanged, this, [this](Document::Change change) {
    if (change == Document::Change::everything || pageActions_->checkedAction() == nullptr) showFlowsheet();
    showTitle();
  });
  connect(&document_, &Document::revealRequested, this, &MainWindow::showFlowsheet);
  connect(&document_.undoStack(), &QUndoStack::cleanChanged, this, &MainWindow::showTitle);
  connect(&files_, &ProjectFiles::saved, this, [this] {
    showTitle();
    say(tr("Saved %1").arg(qtPath(document_.project().path())));
  });

  showTitle();
  if (!restoreGeometry(QSettings().value("geometry").toByteArray())) {
    constexpr QSize roomy(1920, 1080);
    const QSize available = screen()->availableSize();
    const bool tooNarrow = available.width() < workbench_->minimumWidth();  // as is the screen that stands in for none
    resize(tooNarrow ? QSize(1366, 768).boundedTo(roomy / devicePixelRatio()) : available.boundedTo(roomy));
    if (!tooNarrow && available.boundedTo(roomy) == available) setWindowState(Qt::WindowMaximized);
  }
}

MainWindow::~MainWindow() {
  // The views refer to the document, so they go first.
  document_.disconnect(this);
  document_.undoStack().disconnect(this);
  delete takeCentralWidget();
}

void MainWindow::addPages() {
  pages_->addWidget(new Welcome(files_));
  addPage("flowsheet", tr("&Flowsheet"), workbench_);
  auto* studies = new StudiesPage(document_, [this] { return files_.confirmLeaving(); });
  QAction* showStudies = addPage("studies", tr("S&tudies"), studies);
  connect(&document_, &Document::studyRequested, showStudies, [showStudies] { showStudies->setChecked(true); });
  addPage("equipment", tr("&Equipment table"), makeEquipmentPage(document_))->setIconText(tr("Equipment"));
  addPage("scenarios", tr("&Compare scenarios"), makeComparisonPage(document_, scenarios_->commands().front()))
      ->setIconText(tr("Compare"));
  addPage("time", tr("T&ime"), new TimePage(document_, [studies] { return studies->storePath(); }));
  addPage("vessel", tr("&Vessel"), new VesselPage(document_));
  connect(studies, &StudiesPage::caseOpened, this, &MainWindow::showFlowsheet);
}

QAction* MainWindow::addPage(const QString& name, const QString& title, QWidget* page) {
  if (page != workbench_) {  // on a small screen it scrolls, and does not push the window off the edge
    auto* scroll = new QScrollArea;
    scroll->setWidgetResizable(true);
    scroll->setWidget(page);
    scroll->setFocusProxy(page);
    page = scroll;
  }
  pages_->addWidget(page);
  QAction* action = pageActions_->addAction(icon(name), title);
  action->setData(name);
  action->setCheckable(true);
  action->setShortcut(tr("Alt+%1").arg(pageActions_->actions().size()));
  connect(action, &QAction::toggled, this, [this, page](bool shown) {
    if (!shown) return;
    pages_->setCurrentWidget(page);
    fitToolbar();
  });
  return action;
}

void MainWindow::showFlowsheet() {
  if (pages_->currentWidget() == workbench_) return;
  pageActions_->actions().front()->setChecked(true);
  workbench_->canvas().setFocus();
}

void MainWindow::showTitle() {
  setWindowTitle(files_.displayName().replace("[*]", "[*][*]") + "[*] – gibbsflow");
  setWindowModified(document_.modified());
}

void MainWindow::say(const QString& text) {
  constexpr int milliseconds = 12'000;
  statusBar()->showMessage(text, milliseconds);
}

void MainWindow::offerRecovery() {
  std::optional<LostWork> found = Recovery::findLostWork();
  if (!found) return;
  const auto work = std::make_shared<LostWork>(std::move(*found));
  auto* bar = new QFrame;
  bar->setObjectName("recovery");
  bar->setProperty("role", "banner");
  QBoxLayout* row = makeRow(bar, 8, 8);
  row->addWidget(makeParagraph(tr("gibbsflow ended with unsaved work on %1, last changed on %2.")
                                   .arg(work->title, work->time.toString("d MMMM 'at' hh:mm"))),
                 1);
  const auto addChoice = [&](const QString& text, const char* name, const std::function<bool()>& choice) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    row->addWidget(button);
    connect(button, &QPushButton::clicked, this, [this, bar, choice] {
      if (!choice()) return;
      discard(bar);
      offerRecovery();
    });
    return button;
  };
  addChoice(tr("Recover it"), "recover", [this, work] {
    if (!files_.confirmLeaving()) return false;
    recovery_.restore(std::move(*work));
    return true;
  })->setProperty("role", "primary");
  addChoice(tr("Discard it"), "discard", [work] { return QFile::remove(work->file); });
  centre_->insertWidget(0, bar);
}

void MainWindow::resizeEvent(QResizeEvent* event) {
  QMainWindow::resizeEvent(event);
  fitToolbar();
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (!files_.confirmLeaving()) return event->ignore();
  QSettings().setValue("geometry", saveGeometry());
  workbench_->rememberLayout();
}

}  // namespace gibbsflow::gui
