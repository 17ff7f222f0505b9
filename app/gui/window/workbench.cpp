#include "app/gui/window/workbench.hpp"

#include <QDockWidget>
#include <QPainter>
#include <QSettings>
#include <QTabWidget>
#include <algorithm>
#include <utility>

#include "app/gui/canvas/palette.hpp"
#include "app/gui/inspector/inspector.hpp"
#include "app/gui/inspector/outline.hpp"
#include "app/gui/pins/pin_panel.hpp"
#include "app/gui/results/results_panel.hpp"

namespace gibbsflow::gui {
namespace {

/// All the title bar that a panel needs, since each has a heading of its own.
class Grip : public QWidget {
 public:
  Grip() {
    setCursor(Qt::OpenHandCursor);
    setToolTip(Workbench::tr("Drag to move this panel"));
  }

  QSize sizeHint() const override { return {30, 8}; }
  QSize minimumSizeHint() const override { return sizeHint(); }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    for (int dot = -2; dot <= 2; ++dot) painter.fillRect(width() / 2 + 5 * dot, height() / 2, 2, 2, palette().mid());
  }
};

}  // namespace

Workbench::Workbench(Document& document)
    : canvas_(new CanvasView(document)), outline_(new Outline(document)), results_(new ResultsPanel(document)) {
  setWindowFlags(Qt::Widget);
  setContextMenuPolicy(Qt::NoContextMenu);
  setCentralWidget(canvas_);
  canvas_->setFrameShape(QFrame::NoFrame);
  setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
  // Qt leaves the inspector's corner out of the bottom row's minimum, and would let the two overlap.
  setMinimumWidth(900);
  setDockNestingEnabled(true);
  results_->setMinimumWidth(380);
  auto* side = new QTabWidget;
  side->addTab(new Palette(*canvas_), tr("Equipment"));
  side->addTab(outline_, tr("Project"));
  sideDock_ = makeDock(tr("Palette"), "side", side);
  inspectorDock_ = makeDock(tr("Inspector"), "inspector", new Inspector(document));
  pinsDock_ = makeDock(tr("Pinned"), "pins", new PinPanel(document));
  resultsDock_ = makeDock(tr("Results"), "results", results_);
  resetLayout();
  connect(&document, &Document::revealRequested, inspectorDock_, &QWidget::show);
}

QDockWidget* Workbench::makeDock(const QString& title, const char* name, QWidget* panel) {
  auto* dock = new QDockWidget(title, this);
  dock->setObjectName(name);
  dock->setWidget(panel);
  dock->setFeatures(QDockWidget::DockWidgetClosable | QDockWidget::DockWidgetMovable);
  dock->setTitleBarWidget(new Grip);
  return dock;
}

QList<QAction*> Workbench::panelActions() const {
  return {sideDock_->toggleViewAction(), inspectorDock_->toggleViewAction(), pinsDock_->toggleViewAction(),
          resultsDock_->toggleViewAction()};
}

void Workbench::showMessages() {
  resultsDock_->show();
  results_->showMessages();
}

void Workbench::resetLayout() {
  // On a small screen, such as 1920 × 1080 at 200 %, the pins share the palette's place and leave the plots their
  // width.
  constexpr int leastRoomyHeight = 500;
  const bool cramped = height() < leastRoomyHeight;
  setCorner(Qt::BottomLeftCorner, cramped ? Qt::LeftDockWidgetArea : Qt::BottomDockWidgetArea);
  addDockWidget(Qt::LeftDockWidgetArea, sideDock_);
  addDockWidget(Qt::RightDockWidgetArea, inspectorDock_);
  addDockWidget(Qt::BottomDockWidgetArea, pinsDock_);
  addDockWidget(Qt::BottomDockWidgetArea, resultsDock_);
  for (QDockWidget* dock : {sideDock_, inspectorDock_, pinsDock_, resultsDock_}) dock->show();
  if (cramped) tabifyDockWidget(sideDock_, pinsDock_);
  sideDock_->raise();

  const int inspector = std::clamp(width() / 5, cramped ? 280 : 310, 380);
  const int pins = std::clamp(width() / 6, 250, 320);
  resizeDocks({sideDock_, inspectorDock_}, {findChild<QWidget*>("palette")->sizeHint().width(), inspector},
              Qt::Horizontal);
  if (!cramped) resizeDocks({pinsDock_, resultsDock_}, {pins, std::max(width() - inspector - pins, 1)}, Qt::Horizontal);
  resizeDocks({resultsDock_}, {std::max(height() * 37 / 100, 190)}, Qt::Vertical);
}

void Workbench::showEvent(QShowEvent* /*event*/) {
  if (std::exchange(laidOut_, true)) return;
  if (!restoreState(QSettings().value("panels").toByteArray())) resetLayout();
}

void Workbench::rememberLayout() const {
  if (laidOut_) QSettings().setValue("panels", saveState());
}

}  // namespace gibbsflow::gui
