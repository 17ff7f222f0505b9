#include "app/gui/time/time_page.hpp"

#include <QBoxLayout>
#include <QProgressBar>
#include <QPushButton>
#include <QSplitter>
#include <QStackedWidget>
#include <algorithm>

#include "app/gui/studies/results_pane.hpp"
#include "app/gui/studies/study_panel.hpp"
#include "app/gui/studies/study_values.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/time/course_view.hpp"
#include "app/gui/time/new_run.hpp"
#include "app/gui/time/time_line.hpp"
#include "app/gui/widgets/controls.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/results/reports/run_report.hpp"
#include "core/results/store/run_files.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int progressSteps = 1000;

/// 0 for what is no time, which the form reports.
double hoursOrZero(const Value& written) {
  try {
    return hoursIn(written);
  } catch (const QuantityError&) {
    return 0;
  }
}

/// Its trends can change without another run.
Value withoutTrends(Value run) {
  run.erase("get");
  return run;
}

}  // namespace

TimePage::TimePage(Document& document, std::function<std::filesystem::path()> store)
    : DocumentView(document),
      store_(std::move(store)),
      panel_(new StudyPanel(document, StudyType::simulate)),
      verdict_(new ElidedLabel),
      warnings_(makeParagraph({}, "warning")),
      export_(new QPushButton(tr("Export…"))),
      body_(new QStackedWidget),
      advice_(makeParagraph({}, "muted")),
      begin_(new QPushButton(tr("Run the circuit in time"))),
      course_(new CourseView),
      play_(makeButton("solve", tr("Play the run"))),
      now_(makeLabel({}, "heading")),
      line_(new TimeLine) {
  body_->addWidget(makeInvitation());
  body_->addWidget(course_);
  auto* right = new QWidget;
  QBoxLayout* column = makeColumn(right);
  column->addWidget(makeHeader());
  column->addWidget(body_, 1);
  column->addWidget(makeRule());
  column->addWidget(makeTimeBar());
  auto* splitter = new QSplitter;
  splitter->addWidget(panel_);
  splitter->addWidget(right);
  splitter->setCollapsible(1, false);
  splitter->setStretchFactor(1, 1);
  splitter->setSizes({38 * fontMetrics().averageCharWidth(), 600});
  makeColumn(this)->addWidget(splitter);

  connect(panel_, &StudyPanel::chosenChanged, this, &TimePage::refreshSoon);
  connect(panel_, &StudyPanel::runPressed, this, &TimePage::run);
  connect(panel_, &StudyPanel::renamed, this,
          [this](const std::string& from, const std::string& to) { outcomes_[to] = std::move(outcomes_[from]); });
  connect(&job_, &StudyJob::advanced, this, &TimePage::advance);
  connect(&job_, &StudyJob::ended, this, &TimePage::finish);
  connect(course_, &CourseView::cursorMoved, this, &TimePage::showCursor);
  connect(&document, &Document::projectChanged, this, [this](Document::Change change) {
    if (change != Document::Change::everything) return;
    job_.cancel();
    outcomes_.clear();
  });
}

QWidget* TimePage::makeHeader() {
  verdict_->setObjectName("verdict");
  warnings_->setObjectName("warnings");
  export_->setObjectName("export");
  connect(export_, &QPushButton::clicked, this, [this] {
    std::optional<RunStore> store;  // the report reads it as it is written
    saveReport(this, document(), qt(panel_->chosen()),
               [&](const std::filesystem::path& /*path*/) { return report(store); });
  });
  auto* header = new QWidget;
  QBoxLayout* lines = makeColumn(header, 0, 2);
  lines->setContentsMargins(10, 4, 10, 4);
  QBoxLayout* top = makeRow();
  top->addWidget(verdict_, 1);
  top->addWidget(export_);
  lines->addLayout(top);
  lines->addWidget(warnings_);
  return header;
}

QWidget* TimePage::makeInvitation() {
  advice_->setObjectName("advice");
  advice_->setAlignment(Qt::AlignCenter);
  begin_->setObjectName("begin");
  begin_->setProperty("role", "primary");
  connect(begin_, &QPushButton::clicked, this, [this] {
    panel_->add(StudyType::simulate);
    run();
  });
  auto* invitation = new QWidget;
  QBoxLayout* column = makeColumn(invitation, 24, 12);
  column->addStretch();
  column->addWidget(advice_);
  column->addWidget(begin_, 0, Qt::AlignHCenter);
  column->addStretch();
  return invitation;
}

QWidget* TimePage::makeTimeBar() {
  constexpr int frameMilliseconds = 60;
  constexpr int mostFramesPlayed = 100;
  play_->setObjectName("play");
  now_->setObjectName("now");
  now_->setFixedWidth(fontMetrics().horizontalAdvance("88.888 min"));
  player_.setInterval(frameMilliseconds);
  connect(&player_, &QTimer::timeout, this, [this] {
    const int frames = std::max(static_cast<int>(course_->frameCount()) / mostFramesPlayed, 1);
    if (!isVisible() || !course_->nudgeCursor(frames)) setPlaying(false);
  });
  connect(play_, &QToolButton::clicked, this, [this] {
    if (!player_.isActive() && !course_->nudgeCursor(1)) course_->moveCursor(0);
    setPlaying(!player_.isActive());
  });
  connect(line_, &TimeLine::cursorMoved, course_, &CourseView::moveCursor);
  connect(line_, &TimeLine::cursorNudged, course_, &CourseView::nudgeCursor);
  connect(line_, &TimeLine::stepPlaced, this, [this](double time) {
    changeRun(tr("Place a step"),
              [&](Value& own) { append(own, "at", newStep(document(), own, scale_.written(time))); });
  });
  connect(line_, &TimeLine::stepMoved, this, [this](std::size_t step, double time) {
    changeRun(
        tr("Move a step"),
        [&](Value& own) {
          if (step < own["at"].items().size()) own["at"].items()[step]["time"] = scale_.written(time);
        },
        "step");
  });
  connect(line_, &TimeLine::stepDropped, &document(), &Document::endMerge);
  connect(line_, &TimeLine::stepRemoved, this, [this](std::size_t step) {
    changeRun(tr("Remove a step"), [&](Value& own) { eraseItem(own, "at", step); });
  });
  auto* bar = new QWidget;
  QBoxLayout* row = makeRow(bar, 0, 4);
  row->setContentsMargins(8, 0, 4, 0);
  row->addWidget(play_);
  row->addWidget(now_);
  row->addWidget(line_, 1);
  return bar;
}

const Value& TimePage::written() const {
  return at(at(document().project().root(), "studies"), panel_->chosen());
}

TimePage::Outcome* TimePage::chosenOutcome() const {
  const auto found = outcomes_.find(panel_->chosen());
  return found != outcomes_.end() ? found->second.get() : nullptr;
}

void TimePage::changeRun(const QString& description, const std::function<void(Value&)>& change,
                         const QString& mergeKey) {
  document().edit(
      description, [&](Project& project) { change(project.root()["studies"][panel_->chosen()]); }, mergeKey);
}

void TimePage::refresh() {
  panel_->refresh();
  showPlan();
  showOutcome();
}

/// From what is written, so that the steps of a run with a fault can still be moved.
void TimePage::showPlan() {
  const std::vector<Value>& times = at(written(), "times").items();
  scale_ = TimeScale(hoursOrZero(times.empty() ? at(written(), "for") : times.back()));
  std::vector<TimeLine::Step> steps;
  for (const Value& step : at(written(), "at").items()) {
    const Value& value = at(step, "value");
    steps.push_back({hoursOrZero(at(step, "time")),
                     qt(tagOfItem(step) + " → " + (value.isText() ? value.text() : inlineJson(value)))});
  }
  std::vector<double> scheduled;
  if (const std::optional<Study>& study = panel_->study()) {
    const std::vector<Change>& changes = study->inTime->plan.changes;
    for (std::size_t i = 0; i + steps.size() < changes.size(); ++i) scheduled.push_back(changes[i].time);
  }
  line_->showPlan(scale_, std::move(steps), std::move(scheduled));
  line_->parentWidget()->setVisible(!panel_->chosen().empty());
}

void TimePage::showOutcome() {
  const Outcome* outcome = chosenOutcome();
  CourseView::Course course;
  course.units = document().units();
  if (outcome != nullptr) {
    course.frames = outcome->recording.frames();
    course.scale = outcome->scale;
  }
  for (const Value& item : at(written(), "get").items()) course.tags.push_back(tagOfItem(item));
  if (const std::optional<Study>& study = panel_->study()) course.measured = study->inTime->measured.observations;
  body_->setCurrentIndex(course.frames.empty() ? 0 : 1);
  course_->showCourse(std::move(course));
  begin_->setVisible(panel_->chosen().empty());
  advice_->setText(panel_->chosen().empty()
                       ? tr("A steady state says where a plant ends up, but not when, or whether it stays.\n"
                            "Follow it through a step, a start-up or a batch.")
                   : outcome == nullptr     ? tr("Place steps on the time line, or paste a schedule, and press Run.")
                   : outcome == live_.get() ? tr("Finding the start…")
                                            : outcome->failure);
  setStyleProperty(*advice_, "role", outcome != nullptr && !outcome->failure.isEmpty() ? "error" : "muted");
  showVerdict(outcome);
}

void TimePage::showVerdict(const Outcome* outcome) {
  constexpr int mostLines = 2;
  verdict_->parentWidget()->setVisible(outcome != nullptr && outcome->failure.isEmpty());
  const Run* ended = outcome != nullptr && outcome->run ? &*outcome->run : nullptr;
  export_->setEnabled(ended != nullptr);
  QStringList lines;
  QString verdict = tr("Running…");
  const char* role = "";
  if (ended != nullptr) {
    const QString reached = outcome->scale.text(outcome->recording.reached());
    verdict = ended->status == StudyStatus::done ? tr("Ran for %1.").arg(outcome->scale.text(outcome->scale.end()))
              : ended->status == StudyStatus::cancelled ? tr("Stopped at %1.").arg(reached)
                                                        : tr("The run could not go on after %1.").arg(reached);
    if (course_->frameCount() < ended->finishedCases)
      verdict += tr(" The window shows %1 of its %2 rows.").arg(course_->frameCount()).arg(ended->finishedCases);
    if (ended->status == StudyStatus::notReached) {
      role = "error";
      lines << qt(ended->findings.verdict);
    }
    if (!isProjectOf(*ended, document().project()) || withoutTrends(ended->study) != withoutTrends(written())) {
      role = "warning";
      verdict = tr("These results are from before your last change. Press Run for new ones.");
    }
    for (const std::string& warning : ended->findings.warnings) lines << sentence(qt(warning));
  }
  verdict_->setText(verdict);
  setStyleProperty(*verdict_, "role", role);
  warnings_->setToolTip(plainTip(lines.join('\n')));
  if (lines.size() > mostLines)
    lines = lines.mid(0, mostLines - 1) << tr("%1 more: point here to read them.").arg(lines.size() - mostLines + 1);
  warnings_->setText(lines.join('\n'));
  warnings_->setVisible(!lines.empty());
}

void TimePage::showCursor() {
  const Outcome* outcome = chosenOutcome();
  const std::optional<double> time = course_->cursorTime();
  line_->showCursor(time, outcome != nullptr ? outcome->recording.reached() : 0);
  now_->setText(time ? scale_.text(*time) : QString());
  play_->setEnabled(course_->frameCount() > 1);
}

void TimePage::setPlaying(bool playing) {
  playing ? player_.start() : player_.stop();
  play_->setIcon(icon(playing ? "pause" : "solve"));
}

void TimePage::run() {
  if (running()) return job_.cancel();
  catchUp();
  setPlaying(false);
  outcomes_[panel_->chosen()] = live_ = std::make_shared<Outcome>();
  live_->scale = scale_;
  live_->store = store_();
  job_.start(document().project(), panel_->chosen(), document().registry(), live_->store,
             [outcome = live_](const Study& study, const Registry& registry, const StudyOptions& options) {
               return outcome->recording.record(study, registry, options);
             });
  panel_->showRunning(true);
  showOutcome();
}

void TimePage::advance() {
  const double reached = live_->recording.reached();
  QProgressBar& progress = panel_->progress();
  progress.setMaximum(progressSteps);
  progress.setValue(qRound(progressSteps * reached / live_->scale.end()));
  progress.setFormat(tr("%1 of %2").arg(live_->scale.text(reached), live_->scale.text(live_->scale.end())));
  if (isVisible() && chosenOutcome() == live_.get() && live_->recording.frames().size() != course_->frameCount())
    showOutcome();
}

void TimePage::finish(RunId id, const QString& failure) {
  const std::shared_ptr<Outcome> outcome = std::move(live_);
  panel_->showRunning(false);
  refreshSoon();
  try {
    if (!failure.isEmpty()) throw InputError("", failure.toStdString());
    outcome->run = RunStore(outcome->store, RunStore::Access::read).run(id);
  } catch (const InputError& error) {
    outcome->failure = tr("The run could not be made.\n%1").arg(lineOf(error.messages().front()));
  }
}

/// The stored run; or, if trends have been chosen since, those at the rows that the window holds.
Report TimePage::report(std::optional<RunStore>& store) const {
  const Outcome& outcome = *chosenOutcome();
  const Run& stored = outcome.run.value();
  const std::vector<Frame> frames = outcome.recording.frames();
  if (frames.empty() || at(stored.study, "get") == at(written(), "get"))
    return runReport(store.emplace(outcome.store, RunStore::Access::read), stored.id);
  Value followed = stored.study;
  followed["get"] = at(written(), "get");
  const Study study = readStudy(stored.name, followed, frames.front().state->flowsheet);
  const RunId id = store.emplace("", RunStore::Access::create).begin(study);
  for (std::size_t i = 0; i < frames.size(); ++i)
    store->keep(id, rowOfRun(study, i + 1, frames[i].time, *frames[i].state));
  store->finish(id, stored.findings);
  return runReport(*store, id);
}

}  // namespace gibbsflow::gui
