#include "app/gui/equipment/equipment_page.hpp"

#include <QBoxLayout>
#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QHeaderView>
#include <QMenu>
#include <QStyledItemDelegate>
#include <QTableView>
#include <algorithm>
#include <map>
#include <set>

#include "app/gui/equipment/equipment_model.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/document_view.hpp"
#include "app/gui/widgets/sheet.hpp"
#include "app/gui/widgets/tag_menu.hpp"
#include "core/model/parameters/labels.hpp"

namespace gibbsflow::gui {
namespace {

using Entries = std::vector<EquipmentModel::Entry>;

/// Offers a list for a switch or a choice, and a plain box for a number.
class CellDelegate : public QStyledItemDelegate {
 public:
  explicit CellDelegate(EquipmentModel& model) : QStyledItemDelegate(&model), model_(&model) {}

  QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option, const QModelIndex& cell) const override {
    const Field* field = model_->fieldAt(cell.row(), cell.column());
    if (field == nullptr || field->kind == Field::Kind::number)
      return QStyledItemDelegate::createEditor(parent, option, cell);
    auto* list = new QComboBox(parent);
    if (field->kind == Field::Kind::flag) list->addItems({EquipmentModel::tr("Yes"), EquipmentModel::tr("No")});
    for (const Choice& choice : field->choices) list->addItem(qt(humanName(choice)));
    connect(list, &QComboBox::activated, list, &QWidget::clearFocus);
    return list;
  }

  /// A solve that ends while the user types must not put the old text back.
  void setEditorData(QWidget* editor, const QModelIndex& cell) const override {
    if (!editor->property("filled").toBool()) QStyledItemDelegate::setEditorData(editor, cell);
    editor->setProperty("filled", true);
  }

 private:
  EquipmentModel* model_;
};

class EquipmentPage : public DocumentView {
 public:
  explicit EquipmentPage(Document& shown) : DocumentView(shown), model_(new EquipmentModel(shown, this)) {
    table_->setObjectName("equipment");
    table_->setModel(model_);
    table_->setItemDelegate(new CellDelegate(*model_));
    table_->setWordWrap(false);
    table_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 8);
    addCommand(tr("Copy"), QKeySequence::Copy, [this] { copy(false); });
    addCommand(tr("Paste"), QKeySequence::Paste, [this] { paste(); });
    addCommand(tr("Fill down"), tr("Ctrl+D"), [this] { fillDown(); });
    addCommand(tr("Return to the preset's value or the default"), QKeySequence::Delete, [this] { clear(); });
    problem_->setObjectName("problem");
    problem_->setContentsMargins(10, 0, 10, 6);
    problem_->hide();
    QBoxLayout* column = makeColumn(this);
    column->addLayout(makeTools());
    column->addWidget(problem_);
    column->addWidget(makeRule());
    column->addWidget(table_, 1);
    setFocusProxy(table_);

    connect(model_, &QAbstractItemModel::modelReset, this, [this] { sizeColumns(); });
    offerTagMenu(*table_, this->document(), [this](const QModelIndex& cell) { return model_->tag(cell); });
    connect(table_->verticalHeader(), &QHeaderView::sectionDoubleClicked, this,
            [this](int row) { document().reveal(model_->names()[row]); });
    connect(&shown, &Document::projectChanged, problem_, &QWidget::hide);
    connect(&shown, &Document::editRefused, this, [this](const QString& reason) {
      problem_->setText(tr("Nothing was changed. %1").arg(reason));
      problem_->setVisible(isVisible());
    });
  }

 protected:
  void refresh() override {
    std::map<const UnitType*, int> counts;
    for (const PlacedUnit& unit : document().flowsheet()->units()) ++counts[unit.type];
    counts.erase(nullptr);
    const auto weight = [](const auto& entry) { return std::pair(entry.first->hasContents, entry.second); };
    const UnitType* type = findType(document().registry(), chosenType_.toStdString());
    if (!counts.contains(type)) type = counts.empty() ? nullptr : std::ranges::max_element(counts, {}, weight)->first;
    if (counts != std::exchange(counts_, counts)) {
      types_->clear();
      for (const auto& [each, count] : counts)
        types_->addItem(tr("%1 (%2)").arg(labelOf(each->name)).arg(count), qt(each->name));
    }
    types_->setCurrentIndex(type != nullptr ? types_->findData(qt(type->name)) : -1);
    model_->follow(type);
  }

 private:
  QBoxLayout* makeTools() {
    types_->setObjectName("type");
    types_->setAccessibleName(tr("Kind of unit"));
    types_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(types_, &QComboBox::activated, this, [this] {
      chosenType_ = types_->currentData().toString();
      refreshSoon();
    });
    QToolButton* columns = makeButton("add", tr("Columns"), true);
    columns->setObjectName("columns");
    columns->setPopupMode(QToolButton::InstantPopup);
    columns->setMenu(new QMenu(columns));
    connect(columns->menu(), &QMenu::aboutToShow, this, [this, menu = columns->menu()] { offerColumns(*menu); });
    QToolButton* copyAll = makeButton("copy", tr("Copy the table"), true);
    copyAll->setObjectName("copyTable");
    connect(copyAll, &QToolButton::clicked, this, [this] { copy(true); });
    QBoxLayout* tools = makeRow(nullptr, 8, 8);
    tools->addWidget(types_);
    tools->addWidget(columns);
    tools->addWidget(copyAll);
    tools->addWidget(
        new ElidedLabel(tr("Type or paste as in a spreadsheet; Ctrl+D fills down. Blue values come from a preset."),
                        "muted"),
        1);
    return tools;
  }

  void addCommand(const QString& text, const QKeySequence& keys, const std::function<void()>& command) {
    table_->addAction(text, keys, this, command)->setShortcutContext(Qt::WidgetShortcut);
  }

  void sizeColumns() {
    const int least = fontMetrics().horizontalAdvance("8888.888") + 24;
    for (int column = 0; column < model_->columnCount({}); ++column)
      table_->setColumnWidth(column, std::max(least, table_->horizontalHeader()->sectionSizeHint(column) + 8));
  }

  void offerColumns(QMenu& menu) {
    qDeleteAll(menu.findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
    menu.clear();
    std::map<QString, QMenu*> groups;
    for (const EquipmentModel::Column& column : model_->offered()) {
      const auto [first, rest] = splitTag(column.path);
      const QString title = !column.parameter ? tr("Results") : rest.empty() ? QString() : labelOf(first);
      QMenu*& group = groups[title];
      if (group == nullptr) group = title.isEmpty() ? &menu : menu.addMenu(title);
      QAction* action = group->addAction(QString(column.title).replace('&', "&&"), this,
                                         [this, path = column.path] { model_->toggleColumn(path); });
      action->setCheckable(true);
      action->setChecked(std::ranges::count(model_->columns(), column.path, &EquipmentModel::Column::path) > 0);
    }
  }

  /// Row by row.
  QModelIndexList selection() const {
    QModelIndexList cells = table_->selectionModel()->selectedIndexes();
    if (cells.empty() && table_->currentIndex().isValid()) cells << table_->currentIndex();
    std::sort(cells.begin(), cells.end());
    return cells;
  }

  /// The whole table has its names and headings, by which it is matched when it is pasted back.
  void copy(bool everything) const {
    std::set<int> rows;
    std::set<int> columns;
    for (const QModelIndex& cell : selection()) {
      rows.insert(cell.row());
      columns.insert(cell.column());
    }
    for (int row = 0; everything && row < model_->rowCount({}); ++row) rows.insert(row);
    for (int column = 0; everything && column < model_->columnCount({}); ++column) columns.insert(column);
    Sheet sheet;
    if (everything) {
      sheet.push_back({tr("Unit")});
      for (const int column : columns) sheet.front() << model_->heading(column);
    }
    for (const int row : rows) {
      QVariantList& line = sheet.emplace_back();
      if (everything) line << model_->names()[row];
      for (const int column : columns) line << model_->exported(row, column);
    }
    copyToClipboard(sheet);
  }

  /// The column that a pasted heading names, or −1. One with another unit than the column's names none.
  int columnHeaded(const QString& heading) const {
    for (int column = 0; column < model_->columnCount({}); ++column) {
      const EquipmentModel::Column& own = model_->columns()[column];
      const QStringList spellings{model_->heading(column), own.title, qt(own.path)};
      if (spellings.contains(heading, Qt::CaseInsensitive)) return column;
    }
    return -1;
  }

  /// Lines that start with units' names go to those units, and cells under headings to those columns. Anything else
  /// goes down and across from the corner of the selection. Throws InputError.
  Entries entriesOf(QList<QStringList> lines, const QModelIndex& corner) const {
    const auto isHeading = [this](const QString& text) { return columnHeaded(text) >= 0; };
    const QStringList headings = std::ranges::any_of(lines.front(), isHeading) ? lines.takeFirst() : QStringList();
    const bool named = !lines.empty() && lines.front().size() > 1 && model_->names().contains(lines.front().front());
    const auto refuse = [](const QString& why) { throw InputError("", why.toStdString()); };
    if (!corner.isValid() && (!named || headings.empty())) refuse(tr("Click the cell at which to paste."));
    Entries entries;
    for (int r = 0; r < lines.size(); ++r) {
      const int row = named ? static_cast<int>(model_->names().indexOf(lines[r].front())) : corner.row() + r;
      if (row < 0) refuse(tr("This table has no unit \"%1\".").arg(lines[r].front()));
      if (row >= model_->rowCount({}))
        refuse(tr("The clipboard has %1 rows, and there are %2 from here down.").arg(lines.size()).arg(r));
      for (int c = named ? 1 : 0; c < lines[r].size(); ++c) {
        if (lines[r][c].isEmpty()) continue;
        const int column = headings.empty() ? corner.column() + c - (named ? 1 : 0) : columnHeaded(headings.value(c));
        if (column < 0) refuse(tr("This table has no column \"%1\".").arg(headings.value(c)));
        if (column >= model_->columnCount({})) refuse(tr("The clipboard has more columns than there are from here."));
        if (model_->fieldAt(row, column) == nullptr && headings.empty())
          refuse(
              tr("%1 cannot be set: it is a result, or does not apply.").arg(model_->tag(model_->index(row, column))));
        entries.push_back({row, column, lines[r][c]});
      }
    }
    return entries;
  }

  void paste() {
    const QModelIndexList cells = selection();
    try {
      const QList<QStringList> lines = cellsOf(QGuiApplication::clipboard()->text());
      if (lines.empty()) return;
      Entries entries = entriesOf(lines, cells.value(0));
      if (lines.size() == 1 && lines.front().size() == 1 && !entries.empty()) {
        for (const QModelIndex& cell : cells.mid(1))
          entries.push_back({cell.row(), cell.column(), entries.front().text});
      }
      model_->enter(tr("Paste into the table"), entries);
    } catch (const InputError& error) {
      emit document().editRefused(qt(error.messages().front().text));
    }
  }

  void fillDown() {
    std::map<int, QString> tops;
    Entries entries;
    for (const QModelIndex& cell : selection()) {
      const QVariant own = model_->exported(cell.row(), cell.column());
      const auto [top, first] = tops.try_emplace(cell.column(), own.toString());
      if (!first) entries.push_back({cell.row(), cell.column(), top->second});
    }
    model_->enter(tr("Fill down"), entries);
  }

  void clear() {
    Entries entries;
    for (const QModelIndex& cell : selection()) entries.push_back({cell.row(), cell.column(), {}});
    model_->enter(tr("Clear cells"), entries);
  }

  EquipmentModel* model_;
  QString chosenType_;
  std::map<const UnitType*, int> counts_;
  QComboBox* types_ = new QComboBox;
  QTableView* table_ = new QTableView;
  QLabel* problem_ = makeParagraph({}, "error");
};

}  // namespace

QWidget* makeEquipmentPage(Document& document) {
  return new EquipmentPage(document);
}

}  // namespace gibbsflow::gui
