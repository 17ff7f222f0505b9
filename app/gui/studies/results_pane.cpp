#include "app/gui/studies/results_pane.hpp"

#include <QBoxLayout>
#include <QPushButton>
#include <QStandardPaths>

#include "app/gui/paths.hpp"
#include "app/gui/studies/new_study.hpp"
#include "app/gui/studies/run_view.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "core/results/file_guard.hpp"
#include "core/results/reports/run_report.hpp"
#include "core/results/store/run_files.hpp"
#include "core/studies/project_files.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int mostWarnings = 4;

void takeModel(Project& project, const Project& source) {
  for (const Member& member : source.root().members()) {
    if (std::ranges::count(keysBesideModel, member.key) == 0) project.root()[member.key] = member.value;
  }
}

}  // namespace

ResultsPane::ResultsPane(Document& document, std::function<bool()> confirmLeaving)
    : document_(&document),
      confirmLeaving_(std::move(confirmLeaving)),
      column_(makeColumn(this)),
      header_(new QWidget),
      title_(new ElidedLabel({}, "title")),
      verdict_(makeParagraph()),
      warnings_(makeParagraph({}, "warning")),
      stale_(makeParagraph(tr("The flowsheet is not the one that this run had."), "caution")),
      open_(new QPushButton),
      export_(new QPushButton(tr("Export…"))) {
  verdict_->setObjectName("verdict");
  verdict_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  warnings_->setObjectName("warnings");
  stale_->setObjectName("stale");
  open_->setObjectName("open");
  export_->setObjectName("export");
  QBoxLayout* lines = makeColumn(header_, 10, 4);
  QBoxLayout* top = makeRow();
  top->addWidget(title_, 1);
  top->addWidget(open_);
  top->addWidget(export_);
  lines->addLayout(top);
  for (QLabel* line : {verdict_, warnings_, stale_}) lines->addWidget(line);
  column_->addWidget(header_);
  connect(open_, &QPushButton::clicked, this, [this] { open(std::nullopt); });
  connect(export_, &QPushButton::clicked, this, [this] {
    saveReport(this, *document_, title_->text(), [this](const std::filesystem::path& path) {
      FileGuard guard;  // the run may be of a project that is not open
      if (run_) guard.reads(*run_, *store_);
      guard.writesReport(path);
      return report_();
    });
  });
}

void ResultsPane::setBody(QWidget* body, const QString& title, const QString& verdict, const QStringList& warnings) {
  if (body_ != nullptr) body_->setParent(nullptr);
  discard(body_);
  body_ = body;
  column_->addWidget(body, 1);
  header_->setVisible(!title.isEmpty());
  title_->setText(title);
  verdict_->setText(verdict);
  QStringList shown = warnings.mid(0, mostWarnings);
  if (warnings.size() > mostWarnings) shown << tr("The export has %1 more.").arg(warnings.size() - mostWarnings);
  warnings_->setText(shown.join('\n'));
  warnings_->setVisible(!warnings.empty());
  followProject();
}

void ResultsPane::showNothing(const QString& advice) {
  run_.reset();
  QLabel* label = makeParagraph(advice, "muted");
  label->setAlignment(Qt::AlignCenter);
  setBody(label, {}, {});
}

void ResultsPane::showRun(std::shared_ptr<const RunStore> store, RunId id, bool running) {
  run_ = store->run(id);
  store_ = std::move(store);
  report_ = [this, id] { return runReport(*store_, id); };
  if (running) run_->findings = {.verdict = "Running…"};
  QString verdict = qt(run_->findings.verdict);
  if (!running && run_->status < StudyStatus::notReached && run_->type != StudyType::simulate)
    verdict += tr(" Run it again to go on from here.");
  if (run_->plannedCases > RunView::mostCases) {
    verdict += tr(" The window shows the first %L1 cases; the export has them all.").arg(RunView::mostCases);
  }
  QStringList warnings;
  for (const std::string& warning : run_->findings.warnings) warnings << tr("Warning: %1").arg(qt(warning));

  auto* view = new RunView(*run_, document_->units());
  if (run_->type != StudyType::simulate)
    connect(view, &RunView::caseChosen, this, &ResultsPane::open, Qt::QueuedConnection);
  setBody(view, run_->name.empty() ? titleOf(run_->type) : qt(run_->name), verdict.trimmed(), warnings);
  setStyleProperty(*verdict_, "role", run_->findings.status == StudyStatus::notReached ? "error" : "");
  if (!running) readCases(RunView::mostCases);
}

void ResultsPane::showComparison(std::shared_ptr<const RunStore> store, RunId first, RunId second) {
  auto* view = new RunView(compareRuns(*store, first, second));
  run_.reset();
  store_ = std::move(store);
  report_ = [this, first, second] { return compareRuns(*store_, first, second); };
  setBody(view, tr("Runs %1 and %2").arg(first).arg(second), tr("What differs between the two runs."));
  setStyleProperty(*verdict_, "role", "");
}

void ResultsPane::readCases(std::size_t last) {
  if (auto* view = qobject_cast<RunView*>(body_)) view->readCases(*store_, last);
}

void ResultsPane::followProject() {
  const bool stale = run_ && !isProjectOf(*run_, document_->project());
  stale_->setVisible(stale);
  open_->setVisible(stale || (run_ && !run_->findings.settings.empty()));
  open_->setText(stale ? tr("Open its project") : tr("Use these values"));
}

/// In the run's own project that is one undo step. Otherwise it opens as an untitled one, so that no file is lost.
void ResultsPane::open(std::optional<std::size_t> caseNumber) {
  if (!run_) return;
  reportingFailure(this, tr("Open the case"), [&] {
    const Registry& registry = document_->registry();
    const std::filesystem::path kept = pathOf(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation));
    const Project project = reopen(*store_, run_->id, caseNumber, registry, kept / "files" / run_->fingerprint);
    if (isProjectOf(*run_, document_->project())) {
      document_->edit(caseNumber ? tr("Open case %1").arg(*caseNumber) : tr("Use the study's values"),
                      [&](Project& edited) { takeModel(edited, project); });
    } else if (confirmLeaving_()) {
      document_->reset(untitledCopy(project, registry));
    } else {
      return;
    }
    emit caseOpened();
  });
}

void saveReport(QWidget* parent, const Document& document, const QString& name,
                const std::function<Report(const std::filesystem::path&)>& report) {
  const QString title = QObject::tr("Export a report");
  const auto suggestion = document.project().path().parent_path() / pathOf(QString(name).replace('/', '-'));
  const QString path =
      askSavePath(parent, title, QObject::tr("Excel workbook (*.xlsx);;CSV (*.csv)"), qtPath(suggestion));
  if (!path.isEmpty()) reportingFailure(parent, title, [&] { writeReport(report(pathOf(path)), pathOf(path)); });
}

}  // namespace gibbsflow::gui
