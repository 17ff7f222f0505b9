#pragma once

#include <QObject>
#include <QStringList>
#include <QTimer>
#include <QUndoStack>
#include <functional>
#include <memory>

#include "app/gui/document/live_solver.hpp"
#include "core/model/parameters/display_units.hpp"

namespace gibbsflow::gui {

/// The open project, with its undo history, its results and the selection. Views change it only through `edit`,
/// and learn of every change from its signals.
class Document : public QObject {
  Q_OBJECT

 public:
  enum class State {
    incomplete,  ///< it is empty, or checking found errors
    waiting,     ///< live solving is off, and there have been edits
    solving,
    solved,
    failed,
  };
  enum class Change {
    drawing,  ///< only positions, notes or saved studies, so the results still hold
    model,
    everything,  ///< another project was opened
  };

  explicit Document(const Registry& registry, QObject* parent = nullptr);

  const Registry& registry() const { return *registry_; }
  /// With the values of the present scenario.
  const Project& project() const { return project_; }
  /// As it is saved.
  const Project& written() const { return written_; }
  /// Empty for the base.
  const std::string& scenario() const { return scenario_; }
  /// Emits `editRefused` if the scenario cannot be applied.
  void setScenario(const std::string& name);
  const DisplayUnits& units() const { return units_; }
  ShownUnit unitOf(const Dimension& dimension) const { return units_.of(dimension); }
  /// Never null. Its copy of the project may hold an older drawing.
  const std::shared_ptr<const Flowsheet>& flowsheet() const { return flowsheet_; }

  /// Replaces the project, and forgets the history and the results.
  void reset(Project project);
  /// Throws InputError, and then nothing has changed.
  void save(const std::filesystem::path& path);
  bool modified() const { return !undoStack_.isClean(); }

  /// Makes one undo step, or none if nothing changes. Consecutive edits with the same `mergeKey` share a step until
  /// `endMerge`. If `change` throws InputError, nothing is changed, `editRefused` is emitted and the result is false.
  /// In a scenario, parameters change there alone, and `change` may be called twice; see writtenAfter.
  bool edit(const QString& description, const std::function<void(Project&)>& change, const QString& mergeKey = {});
  /// Changes the project as it is saved, and then makes `scenario` the present one.
  bool editWritten(const QString& description, const std::function<void(Project&)>& change, std::string scenario,
                   const QString& mergeKey = {});
  void endMerge() { ++gesture_; }
  /// An edit that also keeps the thing selected.
  bool rename(const QString& from, const QString& to);
  QUndoStack& undoStack() { return undoStack_; }

  State state() const { return state_; }
  /// The latest steady state, or null. While `stale()` it belongs to an earlier flowsheet, so look things up by name
  /// in its own `flowsheet`.
  const std::shared_ptr<const Solution>& solution() const { return solution_; }
  /// The latest solve of the present flowsheet, converged or not; null if none has ended.
  const std::shared_ptr<const Solution>& attempt() const { return attempt_; }
  bool stale() const { return solution_ != nullptr && state_ != State::solved; }
  /// True for the first moment of a solve that follows a solved state. Views keep still then, and so do not flicker.
  bool settling() const { return grace_.isActive(); }
  bool outdated() const { return stale() && !settling(); }
  bool failed() const { return state_ == State::failed; }
  /// A tag's value in `solution()`; none if there is no solution, no such tag or no such value.
  std::optional<double> result(std::string_view tag) const;
  /// Of checking and of solving, errors first.
  std::vector<Message> messages() const;

  /// An earlier solution that is kept for comparison, or null.
  const std::shared_ptr<const Solution>& baseline() const { return baseline_; }
  void setBaseline(std::shared_ptr<const Solution> baseline);

  /// While this is on, each solve is followed by an estimate of the error that the size grid causes.
  void setEstimatingGridError(bool estimating);
  /// In the tag's unit; none unless it has been estimated for the present results.
  std::optional<double> gridError(std::string_view tag) const;

  bool liveSolving() const { return live_; }
  void setLiveSolving(bool live);
  void solveNow();

  /// Names of units and streams, or of anything else that the project names.
  const QStringList& selection() const { return selection_; }
  void setSelection(QStringList names);
  /// Selects the tag's owner, and asks the views to show it and its field.
  void reveal(const QString& tag);

 signals:
  void projectChanged(gibbsflow::gui::Document::Change change);
  /// The results, the state or the messages have changed.
  void solutionChanged();
  void selectionChanged();
  void revealRequested(const QString& tag);
  void editRefused(const QString& reason);
  /// A saved study is to be shown and run.
  void studyRequested(const QString& name);

 private:
  class Edit;

  void restore(const std::shared_ptr<const Value>& root, const std::string& scenario);
  void announce(Change change);
  void restartSolving(bool solve);
  void accept(const std::shared_ptr<const Solution>& outcome);
  bool exists(const QString& name) const;

  const Registry* registry_;
  Project written_;
  std::string scenario_;
  Project project_;
  DisplayUnits units_;
  std::shared_ptr<const Value> snapshot_;  // equal to the written root, and shared with the undo steps
  std::shared_ptr<const Flowsheet> flowsheet_;
  std::shared_ptr<const Solution> solution_;
  std::shared_ptr<const Solution> attempt_;
  std::shared_ptr<const Solution> baseline_;
  std::shared_ptr<const GridError> gridError_;
  bool estimating_ = false;
  QTimer grace_;
  State state_ = State::incomplete;
  bool live_ = true;
  int gesture_ = 0;
  QStringList selection_;
  QUndoStack undoStack_;
  LiveSolver solver_;
};

/// None if there is no such tag.
std::optional<Tag> lookUp(const Flowsheet& flowsheet, std::string_view tag);
/// A tag's value in a solution that may be null; none if there is no such tag or value.
std::optional<double> resultIn(const Solution* solution, std::string_view tag);

}  // namespace gibbsflow::gui
