#pragma once

#include "app/gui/studies/study_job.hpp"
#include "app/gui/widgets/document_view.hpp"

namespace gibbsflow::gui {

class ResultsPane;
class RunHistory;
class StudyPanel;

/// The project's studies and the run store on the left, and what a run found on the right.
class StudiesPage : public DocumentView {
  Q_OBJECT

 public:
  StudiesPage(Document& document, std::function<bool()> confirmLeaving);

  bool running() const { return job_.running(); }
  /// Of the run store that the window uses.
  const std::filesystem::path& storePath() const;

 signals:
  /// A case or a study's values have gone into the flowsheet.
  void caseOpened();

 private:
  void refresh() override;
  void showLatestRun();

  void run();
  void advance(RunId run, std::size_t cases);
  void finish(RunId run, const QString& failure);

  std::optional<std::string> shown_;  // the study whose latest run was last looked up
  StudyJob job_;
  RunId live_ = 0;  // the job's run, once it has been shown
  StudyPanel* panel_;
  RunHistory* history_;
  ResultsPane* results_;
};

}  // namespace gibbsflow::gui
