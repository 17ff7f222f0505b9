#include "app/gui/studies/studies_page.hpp"

#include <QBoxLayout>
#include <QProgressBar>
#include <QSplitter>
#include <QTabWidget>

#include "app/gui/studies/results_pane.hpp"
#include "app/gui/studies/run_history.hpp"
#include "app/gui/studies/study_panel.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {

StudiesPage::StudiesPage(Document& document, std::function<bool()> confirmLeaving)
    : DocumentView(document),
      panel_(new StudyPanel(document)),
      history_(new RunHistory),
      results_(new ResultsPane(document, std::move(confirmLeaving))) {
  auto* tabs = new QTabWidget;
  tabs->setObjectName("studyTabs");
  tabs->addTab(panel_, tr("Studies"));
  tabs->addTab(history_, tr("Runs"));
  auto* splitter = new QSplitter;
  splitter->setChildrenCollapsible(false);
  splitter->addWidget(tabs);
  splitter->addWidget(results_);
  splitter->setStretchFactor(1, 1);
  splitter->setSizes({50 * fontMetrics().averageCharWidth(), 900});
  makeColumn(this)->addWidget(splitter);

  panel_->progress().setFormat(tr("%v of %m cases"));
  connect(panel_, &StudyPanel::chosenChanged, this, &StudiesPage::refreshSoon);
  connect(panel_, &StudyPanel::renamed, this,
          [this](const std::string& /*from*/, const std::string& to) { shown_ = to; });
  connect(panel_, &StudyPanel::runPressed, this, &StudiesPage::run);
  connect(&job_, &StudyJob::advanced, this, &StudiesPage::advance);
  connect(&job_, &StudyJob::ended, this, &StudiesPage::finish);
  connect(&document, &Document::studyRequested, this, [this](const QString& name) {
    panel_->choose(name.toStdString());
    if (!running()) run();
  });
  connect(results_, &ResultsPane::caseOpened, this, &StudiesPage::caseOpened);
  connect(history_, &RunHistory::chosen, this, [this](RunId first, RunId second) {
    reportingFailure(this, tr("Show the run"), [&] {
      if (second != 0) return results_->showComparison(history_->store(), first, second);
      results_->showRun(history_->store(), first, running() && first == live_);
    });
  });
  const auto lookAgain = [this] {
    shown_.reset();
    refreshSoon();
  };
  connect(history_, &RunHistory::storeChanged, this, lookAgain);
  connect(tabs, &QTabWidget::currentChanged, this, [lookAgain](int tab) {
    if (tab == 0) lookAgain();
  });
  connect(&document, &Document::projectChanged, this, [this](Document::Change change) {
    if (change != Document::Change::everything) return;
    job_.cancel();
    shown_.reset();
  });
}

void StudiesPage::refresh() {
  panel_->refresh();
  if (std::exchange(shown_, panel_->chosen()) != panel_->chosen()) showLatestRun();
  results_->followProject();
}

const std::filesystem::path& StudiesPage::storePath() const {
  return history_->path();
}

void StudiesPage::showLatestRun() {
  try {
    if (const std::optional<RunId> id = history_->latestRun(document().project(), panel_->chosen())) {
      return results_->showRun(history_->store(), *id, running() && id == live_);
    }
    results_->showNothing(!panel_->chosen().empty()
                              ? tr("Press Run, and the results appear here.")
                              : tr("This project has no studies yet. Start one with “New study”."));
  } catch (const InputError& error) {
    results_->showNothing(error.what());
  }
}

void StudiesPage::run() {
  if (running()) return job_.cancel();
  catchUp();
  live_ = 0;
  job_.start(document().project(), panel_->chosen(), document().registry(), history_->path());
  history_->setLocked(true);
  panel_->showRunning(true);
}

void StudiesPage::advance(RunId run, std::size_t cases) {
  try {
    if (std::exchange(live_, run) != run) {
      results_->showRun(history_->store(), run, true);
      panel_->progress().setMaximum(static_cast<int>(history_->store()->run(run).plannedCases));
    }
    panel_->progress().setValue(static_cast<int>(cases));
    if (results_->runId() == run) results_->readCases(cases);
  } catch (const InputError& error) {
    results_->showNothing(error.what());
  }
}

void StudiesPage::finish(RunId run, const QString& failure) {
  panel_->showRunning(false);
  history_->setLocked(false);
  refreshSoon();
  if (!failure.isEmpty()) return results_->showNothing(tr("The study could not be run.\n%1").arg(failure));
  history_->reload();
  if (shown_ && (live_ == 0 || results_->runId() == run)) {
    reportingFailure(this, tr("Show the run"), [&] { results_->showRun(history_->store(), run); });
  }
}

}  // namespace gibbsflow::gui
