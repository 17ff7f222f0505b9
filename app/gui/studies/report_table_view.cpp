#include "app/gui/studies/report_table_view.hpp"

#include <QHeaderView>
#include <QKeyEvent>

#include "app/gui/text.hpp"
#include "app/gui/widgets/sheet.hpp"

namespace gibbsflow::gui {

class ReportTableView::Model : public QAbstractTableModel {
 public:
  Model(const ReportTable& table, QObject* parent) : QAbstractTableModel(parent), table_(table) {}

  int rowCount(const QModelIndex& /*parent*/) const override { return rows_; }
  int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(table_.columns.size()); }

  QVariant data(const QModelIndex& index, int role) const override {
    const Value& cell = table_.rows[index.row()][index.column()];
    if (role == Qt::DisplayRole) return qt(cellText(cell, 6)).replace('\n', "; ");
    if (role == Qt::ToolTipRole && cell.isText()) return plainTip(qt(cell.text()));
    if (role == Qt::TextAlignmentRole && cell.isNumber()) return QVariant::fromValue(Qt::AlignRight | Qt::AlignVCenter);
    return {};
  }

  QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    if (orientation == Qt::Vertical) return {};
    if (role == Qt::TextAlignmentRole) {
      const bool numeric = rows_ > 0 && table_.rows[0][section].isNumber();
      return QVariant::fromValue((numeric ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter);
    }
    return role == Qt::DisplayRole ? qt(table_.columns[section].heading()) : QVariant();
  }

  /// Whether these are the first rows.
  bool grow() {
    const int rows = static_cast<int>(table_.rows.size());
    if (rows == rows_) return false;
    beginInsertRows({}, rows_, rows - 1);
    const bool first = std::exchange(rows_, rows) == 0;
    endInsertRows();
    return first;
  }

 private:
  const ReportTable& table_;
  int rows_ = 0;
};

ReportTableView::ReportTableView(const ReportTable& table) : table_(&table), model_(new Model(table, this)) {
  setObjectName(qt(table.name));
  setModel(model_);
  setWordWrap(false);
  setTabKeyNavigation(false);
  setSelectionBehavior(SelectRows);
  setHorizontalScrollMode(ScrollPerPixel);
  verticalHeader()->hide();
  verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 7);
  horizontalHeader()->setHighlightSections(false);
  horizontalHeader()->setResizeContentsPrecision(100);
  showNewRows();
}

void ReportTableView::showNewRows() {
  if (!model_->grow()) return;
  resizeColumnsToContents();
  const int letter = fontMetrics().averageCharWidth();
  for (int i = 0; i < model_->columnCount({}); ++i)
    setColumnWidth(i, std::min(columnWidth(i) + 2 * letter, 60 * letter));
}

void ReportTableView::keyPressEvent(QKeyEvent* event) {
  if (!event->matches(QKeySequence::Copy)) return QTableView::keyPressEvent(event);
  Sheet sheet(1);
  for (const ReportColumn& column : table_->columns) sheet[0] << qt(column.heading());
  for (int row = 0; row < model_->rowCount({}); ++row) {
    if (selectionModel()->hasSelection() && !selectionModel()->isRowSelected(row)) continue;
    QVariantList& cells = sheet.emplace_back();
    for (const Value& cell : table_->rows[row]) cells << (cell.isNumber() ? QVariant(cell.number()) : qt(cell.text()));
  }
  copyToClipboard(sheet);
}

}  // namespace gibbsflow::gui
