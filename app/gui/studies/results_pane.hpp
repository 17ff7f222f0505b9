#pragma once

#include <QWidget>

#include "app/gui/document/document.hpp"
#include "core/results/reports/report.hpp"
#include "core/results/store/run_store.hpp"

class QBoxLayout;
class QLabel;
class QPushButton;

namespace gibbsflow::gui {

class RunView;

/// What a run found, with the things that can be done with it.
class ResultsPane : public QWidget {
  Q_OBJECT

 public:
  /// `confirmLeaving` is asked before the open project gives way to a run's own.
  ResultsPane(Document& document, std::function<bool()> confirmLeaving);

  void showNothing(const QString& advice);
  /// These throw InputError. A run that is `running` shows its cases only as `readCases` brings them.
  void showRun(std::shared_ptr<const RunStore> store, RunId id, bool running = false);
  void showComparison(std::shared_ptr<const RunStore> store, RunId first, RunId second);
  void readCases(std::size_t last);
  /// 0 if no run is shown.
  RunId runId() const { return run_ ? run_->id : 0; }
  /// Says whether the project is still the one that the run had.
  void followProject();

 signals:
  void caseOpened();

 private:
  void setBody(QWidget* body, const QString& title, const QString& verdict, const QStringList& warnings = {});
  void open(std::optional<std::size_t> caseNumber);

  Document* document_;
  std::function<bool()> confirmLeaving_;
  std::shared_ptr<const RunStore> store_;
  std::optional<Run> run_;
  std::function<Report()> report_;

  QBoxLayout* column_;
  QWidget* header_;
  QLabel* title_;
  QLabel* verdict_;
  QLabel* warnings_;
  QLabel* stale_;
  QPushButton* open_;
  QPushButton* export_;
  QWidget* body_ = nullptr;
};

/// Asks where, and writes a workbook or CSV there. `name` is the file's suggested name.
void saveReport(QWidget* parent, const Document& document, const QString& name,
                const std::function<Report(const std::filesystem::path&)>& report);

}  // namespace gibbsflow::gui
