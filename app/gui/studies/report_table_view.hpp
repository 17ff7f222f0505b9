#pragma once

#include <QTableView>

#include "core/results/reports/report.hpp"

namespace gibbsflow::gui {

/// Shows a report's table, which outlives it and may grow. The selection copies into a spreadsheet.
class ReportTableView : public QTableView {
 public:
  explicit ReportTableView(const ReportTable& table);

  void showNewRows();

 protected:
  void keyPressEvent(QKeyEvent* event) override;

 private:
  class Model;

  const ReportTable* table_;
  Model* model_;
};

}  // namespace gibbsflow::gui
