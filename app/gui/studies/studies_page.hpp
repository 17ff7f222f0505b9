#pragma once

#include "app/gui/studies/study_job.hpp"
#include "app/gui/widgets/document_view.hpp"

class QLabel;
class QListWidget;
class QProgressBar;
class QPushButton;
class QScrollArea;

namespace gibbsflow::gui {

class ResultsPane;
class RunHistory;

/// The project's studies and the run store on the left, and what a run found on the right.
class StudiesPage : public DocumentView {
  Q_OBJECT

 public:
  StudiesPage(Document& document, std::function<bool()> confirmLeaving);

  bool running() const { return job_.running(); }

 signals:
  /// A case or a study's values have gone into the flowsheet.
  void caseOpened();

 private:
  QWidget* makeStudyTab();
  QWidget* makeRunBar();
  void refresh() override;
  void showList();
  void showForm();
  void showFaults();
  void showLatestRun();

  void add(StudyType type);
  void rename(const std::string& to);
  void remove();
  void run();
  void advance(RunId run, std::size_t cases);
  void finish(RunId run, const QString& failure);

  std::string chosen_;
  std::optional<std::string> shown_;  // the study whose latest run was last looked up
  StudyJob job_;
  RunId live_ = 0;  // the job's run, once it has been shown
  QListWidget* list_;
  QScrollArea* form_;
  QLabel* faults_;
  QPushButton* run_;
  QProgressBar* progress_;
  RunHistory* history_;
  ResultsPane* results_;
};

}  // namespace gibbsflow::gui
