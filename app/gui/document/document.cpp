#include "app/gui/document/document.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "app/gui/document/scenario_edits.hpp"
#include "app/gui/document/set_aside.hpp"
#include "app/gui/document/stability_watch.hpp"
#include "app/gui/text.hpp"
#include "core/model/flowsheet/scenarios.hpp"
#include "core/model/project/named_files.hpp"

namespace gibbsflow::gui {
namespace {

bool sameModel(const Value& a, const Value& b) {
  const auto within = [](const Value& one, const Value& other) {
    return std::ranges::all_of(one.members(), [&other](const Member& member) {
      if (member.key == "drawing" || member.key == "studies" || member.key == "scenarios") return true;
      const Value* counterpart = other.find(member.key);
      return counterpart != nullptr && *counterpart == member.value;
    });
  };
  return within(a, b) && within(b, a);
}

}  // namespace

/// Holds the whole project before and after, so no kind of edit can be undone wrongly. Undoing it returns to the
/// scenario in which it was made, so that nothing changes out of sight.
class Document::Edit : public QUndoCommand {
 public:
  Edit(Document& document, const QString& description, Value after, std::string scenario, QString mergeKey)
      : QUndoCommand(description),
        document_(&document),
        before_(document.snapshot_),
        after_(std::make_shared<const Value>(std::move(after))),
        scenarioBefore_(document.scenario_),
        scenarioAfter_(std::move(scenario)),
        mergeKey_(std::move(mergeKey)),
        gesture_(document.gesture_) {}

  void undo() override { document_->restore(before_, scenarioBefore_); }
  void redo() override { document_->restore(after_, scenarioAfter_); }
  int id() const override { return mergeKey_.isEmpty() ? -1 : 1; }

  bool mergeWith(const QUndoCommand* other) override {
    const auto& next = static_cast<const Edit&>(*other);
    if (next.mergeKey_ != mergeKey_ || next.gesture_ != gesture_) return false;
    after_ = next.after_;
    setObsolete(*after_ == *before_);
    return true;
  }

  using Snapshot = std::shared_ptr<const Value>;

  /// Lets what it holds be rewritten in step with the project, as when that moves. The stack offers only const steps.
  void rewrite(const std::function<void(Snapshot&)>& change) const {
    change(before_);
    change(after_);
  }

 private:
  Document* document_;
  mutable Snapshot before_;
  mutable Snapshot after_;
  std::string scenarioBefore_;
  std::string scenarioAfter_;
  QString mergeKey_;
  int gesture_;
};

Document::Document(const Registry& registry, QObject* parent) : QObject(parent), registry_(&registry) {
  constexpr int undoSteps = 1000;
  undoStack_.setUndoLimit(undoSteps);
  connect(&solver_, &LiveSolver::finished, this, &Document::accept);
  connect(&solver_, &LiveSolver::estimated, this, [this](const std::shared_ptr<const GridError>& estimate) {
    gridError_ = estimate;
    emit solutionChanged();
  });
  connect(new StabilityWatch(*this), &StabilityWatch::checked, this,
          [this](const std::shared_ptr<const Solution>& checked) {
            attempt_ = solution_ = checked;
            emit solutionChanged();
          });
  grace_.setSingleShot(true);
  grace_.setInterval(400);
  connect(&grace_, &QTimer::timeout, this, &Document::solutionChanged);
  reset({});
}

void Document::reset(Project project) {
  project_ = written_ = std::move(project);
  scenario_.clear();
  snapshot_ = std::make_shared<const Value>(project_.root());
  solution_.reset();
  baseline_.reset();
  undoStack_.clear();
  announce(Change::everything);
}

void Document::save(const std::filesystem::path& path) {
  const std::filesystem::path old = written_.path();
  written_.save(path);
  const bool moved = path.parent_path() != old.parent_path();

  // Saving has named the project's files from the new folder, and undoing must not bring the old names back.
  std::map<Edit::Snapshot, Edit::Snapshot> followed{{snapshot_, std::make_shared<const Value>(written_.root())}};
  const auto follow = [&](Edit::Snapshot& snapshot) {
    Edit::Snapshot& known = followed[snapshot];
    if (known == nullptr) {
      Value root = *snapshot;
      followMove(root, old, path);
      known = std::make_shared<const Value>(std::move(root));
    }
    snapshot = known;
  };
  if (moved) follow(snapshot_);
  for (int step = 0; moved && step < undoStack_.count(); ++step)
    static_cast<const Edit*>(undoStack_.command(step))->rewrite(follow);

  project_ = scenario_.empty() ? written_ : inScenario(written_, *registry_, scenario_);
  undoStack_.setClean();
  if (moved) announce(Change::model);
}

bool Document::edit(const QString& description, const std::function<void(Project&)>& change, const QString& mergeKey) {
  if (scenario_.empty()) return editWritten(description, change, scenario_, mergeKey);
  const auto inTheScenario = [&](Project& written) {
    Project after = project_;
    change(after);
    written = writtenAfter(written, *registry_, scenario_, project_, after, change);
  };
  return editWritten(description, inTheScenario, scenario_, mergeKey);
}

bool Document::editWritten(const QString& description, const std::function<void(Project&)>& change,
                           std::string scenario, const QString& mergeKey) {
  Project edited = written_;
  try {
    change(edited);
    forgetRemoved(edited, written_);
  } catch (const InputError& error) {
    emit editRefused(qt(error.messages().front().text));
    return false;
  }
  if (edited.root() != written_.root()) {
    undoStack_.push(new Edit(*this, description, std::move(edited.root()), std::move(scenario), mergeKey));
  }
  return true;
}

void Document::setScenario(const std::string& name) {
  endMerge();
  if (name != scenario_) restore(snapshot_, name);
}

bool Document::rename(const QString& from, const QString& to) {
  QStringList selected = selection_;
  std::replace(selected.begin(), selected.end(), from, to);
  const bool renamed =
      edit(tr("Rename %1").arg(from), [&](Project& project) { project.rename(from.toStdString(), to.toStdString()); });
  if (renamed) setSelection(selected);
  return renamed;
}

void Document::restore(const std::shared_ptr<const Value>& root, const std::string& scenario) {
  const Value before = std::move(project_.root());
  if (root != snapshot_) written_.root() = *root;
  snapshot_ = root;
  scenario_ = scenario;
  try {
    project_ = scenario_.empty() ? written_ : inScenario(written_, *registry_, scenario_);
  } catch (const InputError& error) {
    scenario_.clear();
    project_ = written_;
    emit editRefused(lineOf(error.messages().front()));
  }
  announce(sameModel(project_.root(), before) ? Change::drawing : Change::model);
}

void Document::announce(Change change) {
  if (change == Change::drawing) return emit projectChanged(change);
  units_ = DisplayUnits(project_);
  flowsheet_ = Flowsheet::check(project_, *registry_);
  if (flowsheet_->units().empty()) solution_.reset();
  const QStringList selected = std::exchange(selection_, {});
  for (const QString& name : change == Change::everything ? QStringList() : selected) {
    // An open outlet that gets a stream stays selected, under the stream's name.
    const std::optional<std::size_t> stream = flowsheet_->findStream(name.toStdString());
    if (exists(name)) selection_ << (stream ? qt(flowsheet_->streams()[*stream].name) : name);
  }
  restartSolving(live_);
  emit projectChanged(change);
  if (selection_ != selected) emit selectionChanged();
  emit solutionChanged();
}

void Document::restartSolving(bool solve) {
  solver_.cancel();
  attempt_.reset();
  gridError_.reset();
  if (state_ == State::solved) grace_.start();
  const bool complete = flowsheet_->solvable() && !flowsheet_->units().empty();
  state_ = !complete ? State::incomplete : solve ? State::solving : State::waiting;
  if (state_ == State::solving) return solver_.solve(flowsheet_, solution_);
  grace_.stop();
}

void Document::accept(const std::shared_ptr<const Solution>& outcome) {
  attempt_ = outcome;
  if (outcome->solved()) solution_ = outcome;
  state_ = outcome->solved() ? State::solved : State::failed;
  grace_.stop();
  if (estimating_ && outcome->solved()) solver_.estimateGridError(outcome, *registry_);
  emit solutionChanged();
}

std::optional<Tag> lookUp(const Flowsheet& flowsheet, std::string_view tag) {
  try {
    return flowsheet.resolve(tag);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<double> resultIn(const Solution* solution, std::string_view tag) {
  try {
    return solution != nullptr ? solution->number(tag) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<double> Document::result(std::string_view tag) const {
  return resultIn(solution_.get(), tag);
}

void Document::setBaseline(std::shared_ptr<const Solution> baseline) {
  baseline_ = std::move(baseline);
  emit solutionChanged();
}

void Document::setEstimatingGridError(bool estimating) {
  estimating_ = estimating;
  if (state_ != State::solved) return;
  solver_.cancel();
  gridError_.reset();
  if (estimating) solver_.estimateGridError(solution_, *registry_);
  emit solutionChanged();
}

std::optional<double> Document::gridError(std::string_view tag) const {
  return gridError_ != nullptr && result(tag) ? gridError_->of(tag) : std::nullopt;
}

std::vector<Message> Document::messages() const {
  std::vector<Message> all = flowsheet_->messages();
  if (attempt_ != nullptr) all.insert(all.end(), attempt_->messages.begin(), attempt_->messages.end());
  if (gridError_ != nullptr) all.insert(all.end(), gridError_->messages().begin(), gridError_->messages().end());
  std::ranges::stable_sort(all, std::greater{}, &Message::severity);
  return all;
}

void Document::setLiveSolving(bool live) {
  live_ = live;
  if (state_ != (live ? State::waiting : State::solving)) return;
  restartSolving(live);
  emit solutionChanged();
}

void Document::solveNow() {
  restartSolving(true);
  emit solutionChanged();
}

bool Document::exists(const QString& name) const {
  const std::string key = name.toStdString();
  return flowsheet_->findUnit(key) || flowsheet_->findStream(key) || project_.sectionOf(key);
}

void Document::setSelection(QStringList names) {
  if (names == selection_) return;
  selection_ = std::move(names);
  emit selectionChanged();
}

void Document::reveal(const QString& tag) {
  // A stream that the project does not name is called "unit.outlet".
  for (const QString& owner : {tag.section('.', 0, 1), tag.section('.', 0, 0)}) {
    if (!exists(owner)) continue;
    setSelection({owner});
    break;
  }
  emit revealRequested(tag);
}

}  // namespace gibbsflow::gui
