#include <QAbstractTableModel>
#include <QBoxLayout>
#include <QHeaderView>
#include <QMenu>
#include <QTableView>
#include <algorithm>
#include <set>
#include <utility>

#include "app/gui/results/views.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/document_view.hpp"
#include "app/gui/widgets/sheet.hpp"
#include "app/gui/widgets/tag_menu.hpp"
#include "core/model/flowsheet/tag_labels.hpp"

namespace gibbsflow::gui {
namespace {

/// A stream to a row. Values are worked out as they are looked at, so a large flowsheet costs no more than a small one.
class StreamModel : public QAbstractTableModel {
 public:
  StreamModel(const Document& document, QObject* parent) : QAbstractTableModel(parent), document_(&document) {
    // What is looked at most comes first, and so is seen without scrolling.
    keys_ = {"mass", "solids", "volume",     "temperature", "solids_concentration", "a_c", "d10",
             "d50",  "d90",    "passing_45", "ssa"};
    for (const std::string& key : usualStreamKeys()) {
      if (std::ranges::count(keys_, key) == 0) keys_.push_back(key);
    }
  }

  void refresh() {
    const bool sameRows =
        document_->solution() != nullptr && std::ssize(document_->solution()->streams) == rowCount({});
    if (!sameRows) beginResetModel();
    solution_ = document_->solution();
    if (!sameRows) return endResetModel();
    emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
    emit headerDataChanged(Qt::Horizontal, 0, columnCount({}) - 1);
    emit headerDataChanged(Qt::Vertical, 0, rowCount({}) - 1);
  }

  int rowCount(const QModelIndex& /*parent*/) const override {
    return solution_ != nullptr ? static_cast<int>(solution_->streams.size()) : 0;
  }
  int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(keys_.size()); }

  QString name(int row) const { return qt(solution_->flowsheet->streams()[row].name); }
  QString tag(const QModelIndex& cell) const { return name(cell.row()) + '.' + qt(keys_[cell.column()]); }
  QString title(int column) const { return withUnit(qt(humanName(query(column))), unit(column)); }
  /// In the column's unit.
  std::optional<double> value(int row, int column) const {
    const std::optional<double> read = resultIn(solution_.get(), tag(index(row, column)).toStdString());
    return read ? std::optional(unit(column).fromDefault(*read)) : std::nullopt;
  }

  QVariant data(const QModelIndex& cell, int role) const override {
    if (role == Qt::TextAlignmentRole) return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
    if (role == Qt::ToolTipRole) return plainTip(tag(cell));
    if (role != Qt::DisplayRole) return {};
    const std::optional<double> error = document_->gridError(tag(cell).toStdString());
    return shortNumber(value(cell.row(), cell.column())) +
           (error ? " ± " + shortNumber(std::abs(*error) / unit(cell.column()).scale, 1) : "");
  }

  QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    if (orientation == Qt::Vertical) return role == Qt::DisplayRole ? name(section) : QVariant();
    if (role == Qt::ToolTipRole) return plainTip(qt(keys_[section] + ": " + query(section).meaning()));
    if (role == Qt::TextAlignmentRole) return static_cast<int>(Qt::AlignRight | Qt::AlignTop);
    if (role != Qt::DisplayRole) return {};
    return qt(humanName(query(section))).replace("concentration", "conc.").replace("Passing", "<") + '\n' +
           qt(unit(section).symbol);
  }

 private:
  ShownUnit unit(int column) const { return document_->unitOf(*query(column).property->dimension); }
  StreamQuery query(int column) const { return StreamQuery::parse(keys_[column]).value(); }

  const Document* document_;
  std::shared_ptr<const Solution> solution_;
  std::vector<std::string> keys_;
};

class StreamTable : public DocumentView {
 public:
  explicit StreamTable(Document& shown) : DocumentView(shown), model_(new StreamModel(shown, this)) {
    table_->setModel(model_);
    table_->setAlternatingRowColors(true);
    table_->setShowGrid(false);
    table_->setWordWrap(false);
    table_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    table_->horizontalHeader()->setHighlightSections(false);
    table_->verticalHeader()->setHighlightSections(false);
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    table_->verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    table_->addAction(tr("Copy"), QKeySequence::Copy, this, [this] { copy(false); })
        ->setShortcutContext(Qt::WidgetShortcut);
    table_->addAction(tr("Copy the whole table"), this, [this] { copy(true); });
    makeColumn(this)->addWidget(table_);

    // In the corner above the streams' names.
    QToolButton* copyAll = makeButton("copy", tr("Copy"), true);
    copyAll->setObjectName("copy");
    copyAll->setToolTip(tr("Copy the whole table, to paste into a spreadsheet"));
    copyAll->setParent(table_);
    copyAll->setIconSize({14, 14});
    copyAll->move(2, 5);
    table_->verticalHeader()->setMinimumWidth(copyAll->sizeHint().width() + 8);
    connect(copyAll, &QToolButton::clicked, this, [this] { copy(true); });
    offerTagMenu(*table_, this->document(), [this](const QModelIndex& cell) { return model_->tag(cell); });
    connect(table_->verticalHeader(), &QHeaderView::sectionDoubleClicked, this,
            [this](int row) { document().reveal(model_->name(row)); });
    connect(table_, &QTableView::doubleClicked, this,
            [this](const QModelIndex& cell) { document().reveal(model_->tag(cell)); });
  }

 protected:
  void refresh() override {
    model_->refresh();
    const bool errors =
        model_->rowCount({}) > 0 && model_->data(model_->index(0, 0), Qt::DisplayRole).toString().contains(u'±');
    if (errors != showingErrors_ && document().state() == Document::State::solved)
      showingErrors_ = errors, sized_ = false;
    for (int column = 0; !sized_ && column < model_->columnCount({}); ++column) {
      const int widest = fontMetrics().horizontalAdvance(showingErrors_ ? "0.08888 ± 8e-18" : "8.888e18") + 12;
      table_->setColumnWidth(column, std::max(widest, table_->horizontalHeader()->sectionSizeHint(column)));
    }
    sized_ = true;
    if (document().selection() != std::exchange(followed_, document().selection())) followSelection();
  }

 private:
  void followSelection() {
    QItemSelection rows;
    for (int row = 0; row < model_->rowCount({}); ++row) {
      if (followed_.contains(model_->name(row))) rows.select(model_->index(row, 0), model_->index(row, 0));
    }
    table_->selectionModel()->select(rows, QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
    if (!rows.empty()) table_->scrollTo(model_->index(rows.front().top(), std::max(table_->columnAt(0), 0)));
  }

  void copy(bool everything) const {
    everything = everything || !table_->selectionModel()->hasSelection();
    std::set<int> rows;
    std::set<int> columns;
    for (int row = 0; row < model_->rowCount({}); ++row) {
      for (int column = 0; column < model_->columnCount({}); ++column) {
        if (!everything && !table_->selectionModel()->isSelected(model_->index(row, column))) continue;
        rows.insert(row);
        columns.insert(column);
      }
    }
    Sheet sheet{{document().stale() ? tr("Stream (out of date)") : tr("Stream")}};
    for (const int column : columns) sheet.front() << model_->title(column);
    for (const int row : rows) {
      QVariantList& line = sheet.emplace_back(QVariantList{model_->name(row)});
      for (const int column : columns) line << model_->value(row, column).value_or(qQNaN());
    }
    copyToClipboard(sheet);
  }

  StreamModel* model_;
  QTableView* table_ = new QTableView;
  QStringList followed_;
  bool showingErrors_ = false;
  bool sized_ = false;
};

}  // namespace

QWidget* makeStreamTable(Document& document) {
  return new StreamTable(document);
}

}  // namespace gibbsflow::gui
