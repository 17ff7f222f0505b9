#include "app/gui/studies/run_history.hpp"

#include <QBoxLayout>
#include <QDateTime>
#include <QDir>
#include <QFileDialog>
#include <QHeaderView>
#include <QStandardPaths>
#include <QTreeWidget>

#include "app/gui/paths.hpp"
#include "app/gui/studies/new_study.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/outputs.hpp"
#include "core/results/store/run_files.hpp"

namespace gibbsflow::gui {

RunHistory::RunHistory()
    : name_(new ElidedLabel({}, "muted")),
      choose_(makeButton("open", tr("Other store…"), true)),
      runs_(new QTreeWidget) {
  const QString folder = QStandardPaths::writableLocation(QStandardPaths::AppDataLocation);
  QDir().mkpath(folder);
  path_ = pathOf(folder) / "runs.sqlite";

  choose_->setObjectName("chooseStore");
  runs_->setObjectName("runs");
  runs_->setHeaderLabels({tr("Run"), tr("Study"), tr("Status"), tr("Started")});
  runs_->setRootIsDecorated(false);
  runs_->setSelectionMode(QAbstractItemView::ExtendedSelection);
  runs_->header()->setStretchLastSection(false);
  runs_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
  runs_->header()->setSectionResizeMode(1, QHeaderView::Stretch);
  connect(runs_, &QTreeWidget::itemSelectionChanged, this, [this] {
    std::vector<RunId> ids;
    for (const QTreeWidgetItem* item : runs_->selectedItems()) ids.push_back(item->text(0).toLongLong());
    std::ranges::sort(ids);
    if (!ids.empty()) emit chosen(ids.front(), ids.size() > 1 ? ids.back() : 0);
  });
  connect(choose_, &QToolButton::clicked, this, &RunHistory::chooseStore);

  QBoxLayout* top = makeRow(nullptr, 6);
  top->addWidget(choose_);
  top->addWidget(name_, 1);
  QLabel* hint = makeParagraph(tr("Select a run to see it, or two to compare them."), "muted");
  hint->setMargin(10);
  QBoxLayout* column = makeColumn(this);
  column->addLayout(top);
  column->addWidget(runs_, 1);
  column->addWidget(hint);
}

std::shared_ptr<const RunStore> RunHistory::store() {
  if (!store_) store_ = std::make_shared<RunStore>(path_, RunStore::Access::create);
  return store_;
}

void RunHistory::useStore(const std::filesystem::path& path) {
  guardOfOpenProjects().writesStore(path);
  store_ = std::make_shared<RunStore>(path, RunStore::Access::create);
  path_ = path;
  reload();
  emit storeChanged();
}

void RunHistory::setLocked(bool locked) {
  choose_->setEnabled(!locked);
}

void RunHistory::chooseStore() {
  QFileDialog dialog(this, tr("Open or make a run store"), {}, tr("Run stores (*.sqlite);;All files (*)"));
  dialog.setDefaultSuffix("sqlite");
  if (dialog.exec() != QDialog::Accepted) return;
  reportingFailure(this, dialog.windowTitle(), [&] { useStore(pathOf(dialog.selectedFiles().value(0))); });
}

void RunHistory::showEvent(QShowEvent* /*event*/) {
  reload();
}

void RunHistory::reload() {
  if (!isVisible()) return;
  const QSignalBlocker quiet(runs_);
  runs_->clear();
  name_->setText(qtPath(path_.filename()));
  name_->setToolTip(plainTip(qtPath(path_)));
  try {
    for (const RunSummary& run : store()->list()) {
      const QDateTime started = QDateTime::fromString(qt(run.started), Qt::ISODate).toLocalTime();
      auto* item = new QTreeWidgetItem({QString::number(run.id), run.name.empty() ? titleOf(run.type) : qt(run.name),
                                        qt(nameOf(run.status)), started.toString("d MMM hh:mm")});
      item->setToolTip(1, plainTip(tr("%1 cases of %2").arg(run.finishedCases).arg(qt(run.projectPath))));
      runs_->insertTopLevelItem(0, item);
    }
  } catch (const InputError& error) {
    name_->setText(lineOf(error.messages().front()));
  }
}

/// Unsaved projects have no path to know them by, so there the flowsheet itself must match.
std::optional<RunId> RunHistory::latestRun(const Project& project, const std::string& study) {
  if (study.empty()) return std::nullopt;
  const std::string path = project.path().empty() ? "" : utf8(std::filesystem::absolute(project.path()));
  std::vector<RunSummary> runs = store()->list();
  std::ranges::reverse(runs);
  std::optional<RunId> latest;
  for (const RunSummary& summary : runs) {
    if (summary.name != study || summary.projectPath != path) continue;
    const Run run = store()->run(summary.id);
    const bool current = isProjectOf(run, project);
    if (current && run.study == savedStudy(project, study)) return run.id;
    if (!latest && (current || !path.empty())) latest = run.id;
  }
  return latest;
}

}  // namespace gibbsflow::gui
