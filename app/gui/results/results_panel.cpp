#include "app/gui/results/results_panel.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QTabBar>

#include "app/gui/results/views.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

QString whyOutdated(Document::State state) {
  switch (state) {
    case Document::State::incomplete:
      return ResultsPanel::tr("Out of date: the flowsheet has errors");
    case Document::State::waiting:
      return ResultsPanel::tr("Out of date: press F5 to solve");
    case Document::State::failed:
      return ResultsPanel::tr("Out of date: no steady state was found since the last edit");
    default:
      return ResultsPanel::tr("Out of date: solving…");
  }
}

}  // namespace

ResultsPanel::ResultsPanel(Document& document)
    : document_(&document),
      convergence_(makeConvergenceView(document)),
      messages_(makeMessageList(document)),
      baseline_(new QAction(icon("freeze"), tr("Freeze the &baseline"), this)),
      veil_(new QFrame(this)),
      reason_(makeLabel({}, "caution")) {
  addTab(makeSizesView(document), tr("Sizes"));
  addTab(makeSummaryView(document), tr("Summary"));
  addTab(makeStreamTable(document), tr("Streams"));
  addTab(makeProfilesView(document), tr("Profiles"));
  addTab(makeSieveView(document), tr("Sieves"));
  addTab(makeLiquorView(document), tr("Liquor"));
  addTab(makeSizeFunctionsView(document), tr("Kernel and partition"));
  addTab(convergence_, tr("Convergence"));
  addTab(messages_, tr("Messages"));
  setIconSize({14, 14});
  tabBar()->setProperty("role", "close");
  baseline_->setCheckable(true);
  baseline_->setIconText(tr("Baseline"));
  baseline_->setShortcut(tr("Ctrl+B"));
  baseline_->setToolTip(tr("Freeze the present results as dashed curves, to compare later ones with"));
  QToolButton* freeze = makeButton({}, {}, true);
  freeze->setDefaultAction(baseline_);
  freeze->setIconSize({14, 14});
  setCornerWidget(freeze);

  veil_->setProperty("role", "veil");
  veil_->setAttribute(Qt::WA_TransparentForMouseEvents);
  reason_->setObjectName("outdated");
  makeColumn(veil_, 8)->addWidget(reason_, 0, Qt::AlignCenter);

  connect(baseline_, &QAction::triggered, this,
          [this](bool frozen) { document_->setBaseline(frozen ? document_->solution() : nullptr); });
  connect(this, &QTabWidget::currentChanged, this, &ResultsPanel::refresh);
  connect(&document, &Document::solutionChanged, this, &ResultsPanel::refresh);
  refresh();
}

void ResultsPanel::refresh() {
  baseline_->setChecked(document_->baseline() != nullptr);
  baseline_->setEnabled(baseline_->isChecked() || (document_->solution() != nullptr && !document_->outdated()));
  const bool current = currentWidget() == messages_ || (currentWidget() == convergence_ && document_->failed());
  veil_->setVisible(document_->outdated() && !current);
  reason_->setText(whyOutdated(document_->state()));
  placeVeil();
  if (document_->settling()) return;
  const std::vector<Message> messages = document_->messages();
  setTabText(indexOf(messages_), messages.empty() ? tr("Messages") : tr("Messages (%1)").arg(messages.size()));
  setTabIcon(indexOf(messages_), messages.empty() ? QIcon() : severityIcon(messages.front().severity));
}

void ResultsPanel::placeVeil() {
  veil_->setGeometry(rect().adjusted(0, tabBar()->sizeHint().height() + 1, 0, 0));
  veil_->raise();
}

void ResultsPanel::resizeEvent(QResizeEvent* event) {
  QTabWidget::resizeEvent(event);
  placeVeil();
}

}  // namespace gibbsflow::gui
