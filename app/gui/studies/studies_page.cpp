#include "app/gui/studies/studies_page.hpp"

#include <QBoxLayout>
#include <QListWidget>
#include <QMenu>
#include <QProgressBar>
#include <QPushButton>
#include <QScrollArea>
#include <QSplitter>
#include <QTabWidget>

#include "app/gui/paths.hpp"
#include "app/gui/studies/new_study.hpp"
#include "app/gui/studies/results_pane.hpp"
#include "app/gui/studies/run_history.hpp"
#include "app/gui/studies/study_form.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int mostListedRows = 6;
constexpr std::size_t mostFaults = 3;

bool hasStudy(const Project& project, const std::string& name) {
  return std::ranges::count(savedStudies(project), name, &Member::key) > 0;
}

}  // namespace

StudiesPage::StudiesPage(Document& document, std::function<bool()> confirmLeaving)
    : DocumentView(document),
      list_(new QListWidget),
      form_(new QScrollArea),
      faults_(makeParagraph()),
      run_(new QPushButton(tr("Run"))),
      progress_(new QProgressBar),
      history_(new RunHistory),
      results_(new ResultsPane(document, std::move(confirmLeaving))) {
  auto* tabs = new QTabWidget;
  tabs->setObjectName("studyTabs");
  tabs->addTab(makeStudyTab(), tr("Studies"));
  tabs->addTab(history_, tr("Runs"));
  auto* splitter = new QSplitter;
  splitter->setChildrenCollapsible(false);
  splitter->addWidget(tabs);
  splitter->addWidget(results_);
  splitter->setStretchFactor(1, 1);
  splitter->setSizes({50 * fontMetrics().averageCharWidth(), 900});
  makeColumn(this)->addWidget(splitter);

  connect(&job_, &StudyJob::advanced, this, &StudiesPage::advance);
  connect(&job_, &StudyJob::ended, this, &StudiesPage::finish);
  connect(&document, &Document::studyRequested, this, [this](const QString& name) {
    chosen_ = name.toStdString();
    refreshSoon();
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

QWidget* StudiesPage::makeStudyTab() {
  QToolButton* create = makeButton("add", tr("New study"), true);
  create->setObjectName("newStudy");
  create->setPopupMode(QToolButton::InstantPopup);
  create->setMenu(new QMenu(create));
  for (const StudyType type : {StudyType::sweep, StudyType::tune, StudyType::fit, StudyType::optimise,
                               StudyType::sensitivity, StudyType::table}) {
    create->menu()->addAction(titleOf(type), this, [this, type] { add(type); })->setStatusTip(purposeOf(type));
  }
  QToolButton* edit = makeButton("edit", tr("Rename the study"));
  edit->setObjectName("renameStudy");
  connect(edit, &QToolButton::clicked, this, [this] { list_->edit(list_->currentIndex()); });
  QToolButton* erase = makeButton("delete", tr("Delete the study"));
  erase->setObjectName("deleteStudy");
  connect(erase, &QToolButton::clicked, this, &StudiesPage::remove);
  QBoxLayout* buttons = makeRow(nullptr, 6, 2);
  buttons->addWidget(create);
  buttons->addStretch();
  buttons->addWidget(edit);
  buttons->addWidget(erase);

  list_->setObjectName("studies");
  connect(list_, &QListWidget::currentTextChanged, this, [this](const QString& name) {
    chosen_ = name.toStdString();
    refreshSoon();
  });
  connect(list_, &QListWidget::itemChanged, this,
          [this](const QListWidgetItem* item) { rename(item->text().trimmed().toStdString()); });
  form_->setWidgetResizable(true);

  auto* tab = new QWidget;
  QBoxLayout* column = makeColumn(tab);
  column->addLayout(buttons);
  QBoxLayout* inset = makeRow(nullptr, 0);
  inset->setContentsMargins(10, 0, 10, 10);
  inset->addWidget(list_);
  column->addLayout(inset);
  column->addWidget(makeRule());
  column->addWidget(form_, 1);
  column->addWidget(makeRule());
  column->addWidget(makeRunBar());
  return tab;
}

QWidget* StudiesPage::makeRunBar() {
  faults_->setObjectName("faults");
  run_->setObjectName("run");
  run_->setProperty("role", "primary");
  run_->setMinimumWidth(14 * fontMetrics().averageCharWidth());
  connect(run_, &QPushButton::clicked, this, &StudiesPage::run);
  progress_->setFormat(tr("%v of %m cases"));
  progress_->hide();
  auto* bar = new QWidget;
  QBoxLayout* column = makeColumn(bar, 10, 8);
  QBoxLayout* row = makeRow(nullptr, 0, 10);
  row->addWidget(run_, 0, Qt::AlignLeft);
  row->addWidget(progress_, 1);
  column->addWidget(faults_);
  column->addLayout(row);
  return bar;
}

void StudiesPage::refresh() {
  const std::vector<Member>& studies = savedStudies(document().project());
  if (!hasStudy(document().project(), chosen_)) chosen_ = studies.empty() ? "" : studies[0].key;
  showList();
  showForm();
  showFaults();
  if (std::exchange(shown_, chosen_) != chosen_) showLatestRun();
  results_->followProject();
  run_->setEnabled(running() || !studies.empty());
}

void StudiesPage::showList() {
  const QSignalBlocker quiet(list_);
  const std::vector<Member>& studies = savedStudies(document().project());
  while (list_->count() > std::ssize(studies)) delete list_->takeItem(0);
  for (int row = 0; row < std::ssize(studies); ++row) {
    QListWidgetItem* item = row < list_->count() ? list_->item(row) : new QListWidgetItem(list_);
    item->setFlags(item->flags() | Qt::ItemIsEditable);
    item->setText(qt(studies[row].key));
    if (studies[row].key == chosen_) list_->setCurrentRow(row);
  }
  list_->setFixedHeight(std::min(list_->count(), mostListedRows) * list_->sizeHintForRow(0) + 2);
}

void StudiesPage::showForm() {
  auto* form = qobject_cast<StudyForm*>(form_->widget());
  if (form != nullptr && form->follow(chosen_)) return;
  discard(form_->takeWidget());
  form = new StudyForm(document(), chosen_);
  form->setContentsMargins(10, 8, 10, 8);
  form_->setWidget(form);
  if (form->focusProxy() != nullptr && !list_->hasFocus()) form->setFocus();
}

void StudiesPage::showFaults() {
  std::vector<Message> messages;
  try {
    if (!document().flowsheet()->solvable()) throw InputError("", "The flowsheet has errors to mend first.");
    if (hasStudy(document().project(), chosen_)) {
      messages = readStudy("", savedStudy(document().project(), chosen_), document().flowsheet()).messages;
    }
  } catch (const InputError& error) {
    messages = error.messages();
  }
  QStringList lines;
  for (const Message& message : std::span(messages).first(std::min(messages.size(), mostFaults))) {
    const Place& place = message.place;
    const bool inData = !place.file.empty() && place.file != utf8(document().project().path());
    QString where = inData ? qtPath(pathFromUtf8(place.file).filename()) : "";
    if (inData && place.line > 0) where += tr(", row %1, column %2").arg(place.line).arg(place.column);
    lines << (inData ? where + ": " : "") + lineOf(message);
  }
  faults_->setText(lines.join('\n'));
  faults_->setVisible(!lines.empty());
  setStyleProperty(*faults_, "role", hasErrors(messages) ? "error" : "warning");
}

void StudiesPage::showLatestRun() {
  try {
    if (const std::optional<RunId> id = history_->latestRun(document().project(), chosen_)) {
      return results_->showRun(history_->store(), *id, running() && id == live_);
    }
    results_->showNothing(hasStudy(document().project(), chosen_)
                              ? tr("Press Run, and the results appear here.")
                              : tr("This project has no studies yet. Start one with “New study”."));
  } catch (const InputError& error) {
    results_->showNothing(error.what());
  }
}

void StudiesPage::add(StudyType type) {
  std::string name = titleOf(type).toStdString();
  for (int copy = 2; hasStudy(document().project(), name); ++copy)
    name = titleOf(type).toStdString() + " " + std::to_string(copy);
  document().edit(tr("Add a study"),
                  [&](Project& project) { project.root()["studies"][name] = newStudy(type, document()); });
  chosen_ = name;
}

void StudiesPage::rename(const std::string& to) {
  refreshSoon();  // puts the old name back if this one is refused
  if (to.empty() || to == chosen_) return;
  const bool renamed = document().edit(tr("Rename the study"), [&](Project& project) {
    if (hasStudy(project, to)) throw InputError("", "there is already a study of this name");
    for (Member& study : project.root()["studies"].members()) study.key = study.key == chosen_ ? to : study.key;
  });
  if (renamed) shown_ = chosen_ = to;
}

void StudiesPage::remove() {
  document().edit(tr("Delete the study"), [this](Project& project) {
    project.root()["studies"].erase(chosen_);
    if (savedStudies(project).empty()) project.root().erase("studies");
  });
}

void StudiesPage::run() {
  if (running()) return job_.cancel();
  catchUp();
  live_ = 0;
  job_.start(document().project(), chosen_, document().registry(), history_->path());
  history_->setLocked(true);
  run_->setText(tr("Cancel"));
  progress_->setRange(0, 0);
  progress_->show();
}

void StudiesPage::advance(RunId run, std::size_t cases) {
  try {
    if (std::exchange(live_, run) != run) {
      results_->showRun(history_->store(), run, true);
      progress_->setMaximum(static_cast<int>(history_->store()->run(run).plannedCases));
    }
    progress_->setValue(static_cast<int>(cases));
    if (results_->runId() == run) results_->readCases(cases);
  } catch (const InputError& error) {
    results_->showNothing(error.what());
  }
}

void StudiesPage::finish(RunId run, const QString& failure) {
  run_->setText(tr("Run"));
  progress_->hide();
  history_->setLocked(false);
  refreshSoon();
  if (!failure.isEmpty()) return results_->showNothing(tr("The study could not be run.\n%1").arg(failure));
  history_->reload();
  if (shown_ && (live_ == 0 || results_->runId() == run)) {
    reportingFailure(this, tr("Show the run"), [&] { results_->showRun(history_->store(), run); });
  }
}

}  // namespace gibbsflow::gui
