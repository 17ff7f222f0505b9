#pragma once

#include "app/gui/vessel/vessel_job.hpp"
#include "app/gui/widgets/document_view.hpp"

class QFormLayout;
class QLabel;
class QProgressBar;
class QPushButton;
class QScrollArea;

namespace gibbsflow::gui {

class Plot;
class VesselForm;

/// Simulates a stirred vessel while the user watches, and hands its flow to the selected tanks.
class VesselPage : public DocumentView {
  Q_OBJECT

 public:
  explicit VesselPage(Document& document);

 protected:
  void refresh() override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  QWidget* makeControls();
  QWidget* makeViews();
  std::vector<std::string> selectedTanks() const;
  /// Whether the last run was stopped, and the form still describes it.
  bool canProceed() const;
  void takeFromTank();
  void runOrStop();
  void showProgress();
  void finish(const QString& failure);
  void say(const QString& text, const char* role);
  void useInTanks();
  void saveFields();

  QScrollArea* controls_;
  VesselForm* form_;
  QPushButton* take_;
  QPushButton* run_;
  QProgressBar* bar_;
  QLabel* status_;
  QFormLayout* figures_;
  QPushButton* use_;
  QPushButton* fields_;
  Plot* slice_;
  Plot* power_;
  Value started_;  // the options of the last run
  std::vector<Message> messages_;
  std::filesystem::path savedFlow_;
  VesselJob job_;
};

}  // namespace gibbsflow::gui
