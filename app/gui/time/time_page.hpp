#pragma once

#include <map>

#include "app/gui/studies/study_job.hpp"
#include "app/gui/time/recording.hpp"
#include "app/gui/time/time_scale.hpp"
#include "app/gui/widgets/document_view.hpp"
#include "core/results/reports/report.hpp"

class QLabel;
class QPushButton;
class QStackedWidget;
class QToolButton;

namespace gibbsflow::gui {

class CourseView;
class StudyPanel;
class TimeLine;

/// The project's runs in time on the left; on the right, the chosen one's course over its time line.
class TimePage : public DocumentView {
  Q_OBJECT

 public:
  /// `store` gives the path of the run store to use.
  TimePage(Document& document, std::function<std::filesystem::path()> store);

  bool running() const { return job_.running(); }

 private:
  /// The latest run of one saved study.
  struct Outcome {
    Recording recording;
    TimeScale scale;
    std::filesystem::path store;
    std::optional<Run> run;  ///< once it has ended
    QString failure;
  };

  QWidget* makeHeader();
  QWidget* makeInvitation();
  QWidget* makeTimeBar();
  void refresh() override;
  void showPlan();
  void showOutcome();
  void showVerdict(const Outcome* outcome);
  void showCursor();

  const Value& written() const;
  Outcome* chosenOutcome() const;
  void changeRun(const QString& description, const std::function<void(Value& run)>& change,
                 const QString& mergeKey = {});
  void run();
  void advance();
  void finish(RunId id, const QString& failure);
  void setPlaying(bool playing);
  Report report(std::optional<RunStore>& store) const;

  std::function<std::filesystem::path()> store_;
  std::map<std::string, std::shared_ptr<Outcome>> outcomes_;  // by study
  std::shared_ptr<Outcome> live_;
  StudyJob job_;
  TimeScale scale_;  // of the time line
  QTimer player_;

  StudyPanel* panel_;
  QLabel* verdict_;
  QLabel* warnings_;
  QPushButton* export_;
  QStackedWidget* body_;
  QLabel* advice_;
  QPushButton* begin_;
  CourseView* course_;
  QToolButton* play_;
  QLabel* now_;
  TimeLine* line_;
};

}  // namespace gibbsflow::gui
