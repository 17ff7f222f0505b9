#pragma once

#include <QWidget>

#include "app/gui/studies/run_charts.hpp"
#include "core/model/parameters/display_units.hpp"
#include "core/results/reports/report.hpp"

class QBoxLayout;
class QComboBox;

namespace gibbsflow::gui {

class Plot;
class ReportTableView;

/// Plots above tables, of one run or of a comparison.
class RunView : public QWidget {
  Q_OBJECT

 public:
  /// Cases with higher numbers are not shown. These are enough for any plot, and few enough to hold.
  static constexpr std::size_t mostCases = 100'000;

  /// The cases are shown in the display units, and under names for people.
  RunView(Run run, const DisplayUnits& units);
  explicit RunView(Report comparison);

  /// Takes the run's cases that are new, up to this number.
  void readCases(const RunStore& store, std::size_t last);

 signals:
  void caseChosen(std::size_t number);

 private:
  void addParts(const std::vector<ReportTable>& tables, bool withCases);
  QWidget* makeCasePlots();
  QComboBox* addChoice(QBoxLayout& row, const QString& title, const QStringList& items, int chosen);
  void drawCases();

  Run run_;
  std::vector<ShownUnit> units_;  // of the cases' columns
  HeldCases cases_;
  ReportTableView* caseTable_ = nullptr;
  std::vector<QComboBox*> outputChoices_;
  std::map<std::size_t, QComboBox*> sliceChoices_;  // by axis
  std::vector<Plot*> casePlots_;
  std::vector<std::size_t> caseNumbers_;  // by point, the same in every plot
};

}  // namespace gibbsflow::gui
