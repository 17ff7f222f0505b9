#include <QBoxLayout>
#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QLabel>
#include <QMenu>
#include <QRegularExpression>
#include <QTableWidget>
#include <algorithm>
#include <set>

#include "app/gui/inspector/rows.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/sheet.hpp"
#include "core/model/parameters/labels.hpp"

namespace gibbsflow::gui {
namespace {

/// Lists of numbers as the columns of one table, or a list of rows as a whole table.
/// There is always a blank row to type in.
class TableRow : public FormRow {
 public:
  TableRow(const ParameterEditor& parameters, std::span<const SharedField> columns, const Look& look)
      : FormRow(parameters, columns.front(), look), columns_(columns.begin(), columns.end()) {
    table_->setProperty("role", "card");
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    table_->verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table_->horizontalHeader()->setMinimumSectionSize(6 * fontMetrics().averageCharWidth());
    table_->horizontalHeader()->setHighlightSections(false);
    label()->setHidden(!isMatrix());
    static_cast<QBoxLayout*>(layout())->insertWidget(1, table_);
    setFocusProxy(table_);
    table_->setContextMenuPolicy(Qt::NoContextMenu);
    addCommand(tr("Copy"), QKeySequence::Copy, &TableRow::copy);
    addCommand(tr("Paste"), QKeySequence::Paste, &TableRow::paste);
    addCommand(tr("Insert a row"), Qt::Key_Insert, &TableRow::repeatRow);
    addCommand(tr("Remove the rows"), QKeySequence::Delete, &TableRow::removeRows);
    connect(table_, &QTableWidget::cellChanged, this, [this](int row, int column) {
      Cells typed = cells();
      const SharedField& list = columns_[isMatrix() ? 0 : column];
      const Value* was = list.mixed || isMatrix() ? nullptr : list.written.find(std::to_string(row + 1));
      if (was != nullptr && unitOf(list).isDefault())
        typed[row][column] = Notation(*was, *list.dimension, {}).spelledOut(typed[row][column]);
      enter(typed);
    });
    connect(table_, &QTableWidget::currentCellChanged, this, &FormRow::visited);
  }

  bool covers(std::string_view path) const override {
    return std::ranges::any_of(
        columns_, [path](const Field& column) { return (std::string(path) + ".").starts_with(column.path + "."); });
  }

  void startAfresh() override {
    FormRow::startAfresh();
    const QSignalBlocker quiet(table_);
    table_->setRowCount(0);
  }

 protected:
  void display(std::span<const SharedField> fields) override {
    bool changed = table_->rowCount() == 0 || editor().document().units() != units_;
    units_ = editor().document().units();
    for (SharedField& column : columns_) {
      const SharedField& now = *std::ranges::find(fields, column.path, &SharedField::path);
      changed = changed || now.written != column.written || now.mixed != column.mixed;
      column = now;
    }
    if (changed) fill();
  }

  void addActionsTo(QMenu& menu) override {
    menu.addActions(table_->actions());
    menu.addSeparator();
    FormRow::addActionsTo(menu);
  }

 private:
  using Cells = QList<QStringList>;

  bool isMatrix() const { return field().kind == Field::Kind::rows; }

  ShownUnit unitOf(const Field& list) const { return units_.of(*list.dimension); }
  Notation notationOf(const Field& list) const { return {*list.dimension, units_}; }

  void addCommand(const QString& text, const QKeySequence& keys, void (TableRow::*command)()) {
    table_->addAction(text, keys, this, command)->setShortcutContext(Qt::WidgetShortcut);
  }

  void fill() {
    Cells shown;
    const auto put = [&](qsizetype row, qsizetype column, const Value& value, const SharedField& of) {
      if (shown.size() <= row) shown.resize(row + 1);
      if (shown[row].size() <= column) shown[row].resize(column + 1);
      shown[row][column] = of.mixed ? "" : notationOf(of).text(value);
    };
    for (qsizetype c = 0; c < std::ssize(columns_); ++c) {
      const std::vector<Value>& items = columns_[c].written.items();
      for (qsizetype r = 0; r < std::ssize(items); ++r) {
        if (!isMatrix()) put(r, c, items[r], columns_[c]);
        for (qsizetype k = 0; k < std::ssize(items[r].items()) && isMatrix(); ++k)
          put(r, k, items[r].items()[k], field());
      }
    }
    showCells(shown);
  }

  void showCells(const Cells& shown) {
    const QSignalBlocker quiet(table_);
    qsizetype widest = 0;
    for (const QStringList& row : shown) widest = std::max(widest, row.size());
    table_->setColumnCount(static_cast<int>(isMatrix() ? widest + 1 : std::ssize(columns_)));
    table_->setRowCount(static_cast<int>(shown.size()) + 1);
    for (int r = 0; r < table_->rowCount(); ++r) {
      for (int c = 0; c < table_->columnCount(); ++c) {
        if (table_->item(r, c) == nullptr) table_->setItem(r, c, new QTableWidgetItem);
        table_->item(r, c)->setText(shown.value(r).value(c));
      }
    }
    for (int c = 0; c < table_->columnCount() && !isMatrix(); ++c) {
      const SharedField& column = columns_[c];
      auto* header =
          new QTableWidgetItem(withUnit(qt(humanName(column)), unitOf(column)) + (column.mixed ? tr(": various") : ""));
      header->setToolTip(plainTip(qt(column.help)));
      table_->setHorizontalHeaderItem(c, header);
    }
    constexpr int mostRows = 10;
    table_->setFixedHeight(table_->horizontalHeader()->sizeHint().height() + (isMatrix() ? 14 : 3) +
                           std::min(table_->rowCount(), mostRows) * table_->verticalHeader()->defaultSectionSize());
  }

  Cells cells() const {
    Cells all(table_->rowCount());
    for (int r = 0; r < table_->rowCount(); ++r) {
      for (int c = 0; c < table_->columnCount(); ++c) all[r] << table_->item(r, c)->text().trimmed();
    }
    return all;
  }

  Value listOf(QStringList texts, const Field& each, const QString& where) const {
    while (!texts.empty() && texts.back().isEmpty()) texts.removeLast();
    if (texts.contains(""))
      throw InputError(each.path, tr("%1 has a gap; fill it, or remove its row").arg(where).toStdString());
    Value list = Value::list();
    const Notation notation = notationOf(each);
    const std::vector<Value>& old = each.written.items();
    for (const QString& text : texts) {
      // A cell that is as it was shown keeps what is written, which a display unit has rounded.
      const auto same = std::ranges::find(old, text, [&](const Value& item) { return notation.text(item); });
      list.items().push_back(same != old.end() ? *same : typedValue(notation.spelledOut(text), each));
    }
    return list;
  }

  std::vector<Member> valuesOf(const Cells& typed) const {
    std::vector<Member> values;
    if (isMatrix()) {
      Value rows = Value::list();
      for (qsizetype r = 0; r < typed.size(); ++r) {
        if (!typed[r].join("").isEmpty()) rows.items().push_back(listOf(typed[r], field(), tr("row %1").arg(r + 1)));
      }
      return {{field().path, rows}};
    }
    for (qsizetype c = 0; c < std::ssize(columns_); ++c) {
      QStringList texts;
      for (const QStringList& row : typed) texts << row.value(c);
      const Value list = listOf(texts, columns_[c], labelOf(columns_[c].key()));
      const bool untouched = columns_[c].mixed ? list.items().empty() : list == columns_[c].written;
      if (!untouched) values.push_back({columns_[c].path, list});
    }
    return values;
  }

  void enter(const Cells& typed) {
    showCells(typed.back().join("").isEmpty() ? typed.first(typed.size() - 1) : typed);
    attempt([&] {
      if (const std::vector<Member> values = valuesOf(typed); !values.empty()) editor().setAll(values);
    });
  }

  std::set<int> selectedRows() const {
    std::set<int> rows;
    for (const QTableWidgetItem* item : table_->selectedItems()) rows.insert(item->row());
    return rows;
  }

  void copy() {
    Sheet sheet;
    for (const int r : selectedRows()) {
      QVariantList& row = sheet.emplace_back();
      for (int c = 0; c < table_->columnCount(); ++c) {
        bool number = false;
        const double value = table_->item(r, c)->text().toDouble(&number);
        if (table_->item(r, c)->isSelected()) row << (number ? QVariant(value) : table_->item(r, c)->text());
      }
    }
    copyToClipboard(sheet);
  }

  void paste() {
    static const QRegularExpression separator(";|, ");
    QList<QStringList> lines;
    if (!attempt([&] { lines = cellsOf(QGuiApplication::clipboard()->text().replace(separator, "\t")); })) return;
    lines.removeAll(QStringList{""});
    Cells typed = cells();
    qsizetype r = std::max(table_->currentRow(), 0);
    for (const QStringList& pasted : std::as_const(lines)) {
      if (typed.size() <= r) typed.resize(r + 1);
      qsizetype c = std::max(table_->currentColumn(), 0);
      for (const QString& cell : pasted) {
        if (typed[r].size() <= c) typed[r].resize(c + 1);
        typed[r][c++] = cell;
      }
      ++r;
    }
    enter(typed);
  }

  void repeatRow() {
    Cells typed = cells();
    const int row = std::max(table_->currentRow(), 0);
    typed.insert(row, QStringList(typed[row]));
    enter(typed);
  }

  void removeRows() {
    Cells typed = cells();
    int removed = 0;
    for (const int row : selectedRows()) typed.removeAt(row - removed++);
    if (typed.empty()) typed.resize(1);
    enter(typed);
  }

  std::vector<SharedField> columns_;
  DisplayUnits units_;
  QTableWidget* table_ = new QTableWidget;
};

}  // namespace

FormRow* makeTableRow(const ParameterEditor& editor, std::span<const SharedField> columns, const FormRow::Look& look) {
  return new TableRow(editor, columns, look);
}

}  // namespace gibbsflow::gui
