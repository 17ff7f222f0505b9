#pragma once

#include <QWidget>

#include "app/gui/document/document.hpp"
#include "core/studies/study.hpp"

class QLabel;
class QListWidget;
class QProgressBar;
class QPushButton;
class QScrollArea;

namespace gibbsflow::gui {

/// The project's saved studies, the form of the chosen one with its faults, and the button that runs it.
class StudyPanel : public QWidget {
  Q_OBJECT

 public:
  /// With `only`, it lists and makes studies of that type alone.
  explicit StudyPanel(Document& document, std::optional<StudyType> only = {});

  /// Shows the project as it now is.
  void refresh();
  /// Empty if there is none.
  const std::string& chosen() const { return chosen_; }
  void choose(std::string name);
  void add(StudyType type);
  /// The chosen one as of the last refresh, unless it has an error.
  const std::optional<Study>& study() const { return study_; }

  void showRunning(bool running);
  QProgressBar& progress() const { return *progress_; }

 signals:
  /// It needs a refresh.
  void chosenChanged();
  void renamed(const std::string& from, const std::string& to);
  /// To run the chosen study, or to stop the one that runs.
  void runPressed();

 private:
  QLayout* makeButtons();
  QWidget* makeRunBar();
  std::vector<std::string> listed() const;
  void showList(const std::vector<std::string>& names);
  void showForm();
  void showFaults();
  void rename(const std::string& to);
  void remove();

  Document* document_;
  std::optional<StudyType> only_;
  std::string chosen_;
  std::optional<Study> study_;
  bool running_ = false;
  QListWidget* list_;
  QScrollArea* form_;
  QLabel* faults_;
  QPushButton* run_;
  QProgressBar* progress_;
};

}  // namespace gibbsflow::gui
