#include "app/gui/studies/column_mapping.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QPushButton>
#include <QRegularExpression>
#include <QScrollArea>

#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "core/studies/study_reader.hpp"
#include "core/studies/table_source.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow::gui {
namespace {

/// "TI-101 (°F)" gives "TI-101" and "°F".
std::pair<QString, QString> splitUnit(const QString& heading) {
  static const QRegularExpression form(R"(^(.+?)\s*[(\[]([^()\[\]]+)[)\]]$)");
  const QRegularExpressionMatch match = form.match(heading);
  return match.hasMatch() ? std::pair(match.captured(1), match.captured(2)) : std::pair(heading, QString());
}

std::vector<Table> tablesOf(const Value& written, const Document& document) {
  const Study study{.written = written, .flowsheet = document.flowsheet()};
  const TableSource source = tableSourceOf(StudyReader(study));
  return source.table ? std::vector{*source.table} : readTables(source.path);
}

class ColumnMapping : public QDialog {
 public:
  ColumnMapping(QWidget* parent, const Document& document, Value study, std::vector<Table> tables,
                std::function<void(const Value&)> use)
      : QDialog(parent), document_(&document), study_(std::move(study)), tables_(std::move(tables)) {
    setObjectName("columnMapping");
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("What the columns stand for"));
    sheets_->setObjectName("sheet");
    sheets_->setAccessibleName(tr("Sheet"));
    problem_->setObjectName("problem");
    scroll_->setWidgetResizable(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(tr("Use these columns"), QDialogButtonBox::AcceptRole)->setObjectName("use");
    QBoxLayout* column = makeColumn(this, 12, 8);
    column->addWidget(
        makeParagraph(tr("Give a tag to each column that counts. A parameter is set from its column, and a result is "
                         "matched to it. A column without a tag is left out.")));
    column->addWidget(sheets_, 0, Qt::AlignLeft);
    column->addWidget(scroll_, 1);
    column->addWidget(problem_);
    column->addWidget(buttons);
    resizeWithinScreen(*this, {860, 480});
    connect(sheets_, &QComboBox::textActivated, this, [this](const QString& name) {
      study_["sheet"] = name.toStdString();
      reportingFailure(this, windowTitle(), [this] { list(); });
    });
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this, done = std::move(use)] {
      if (!collect()) return;
      done(study_);
      accept();
    });
  }

  /// Throws InputError.
  void list() {
    const Value* sheet = study_.find("sheet");
    const TablePreview preview =
        previewTable(tables_, *document_->flowsheet(), {.sheet = sheet != nullptr ? cellText(*sheet) : ""});
    sheets_->clear();
    for (const std::string& name : preview.sheets) sheets_->addItem(qt(name));
    sheets_->setCurrentText(qt(preview.sheet));
    sheets_->setVisible(preview.sheets.size() > 1);
    if (preview.sheets.size() > 1) study_["sheet"] = preview.sheet;
    auto* page = new QWidget;
    auto* grid = new QGridLayout(page);
    const QStringList titles{tr("Column"), tr("First values"), tr("Tag"), tr("Their unit")};
    for (int place = 0; place < titles.size(); ++place) {
      grid->addWidget(makeLabel(titles[place], "heading"), 0, place);
      grid->setColumnStretch(place, place < 3 ? 3 : 1);
    }
    lines_.clear();
    for (std::size_t column = 0; column < preview.headings.size(); ++column) {
      QStringList values;
      for (const std::vector<std::string>& row : preview.rows) values << qt(row[column]);
      if (!preview.headings[column].empty()) addLine(*grid, preview.headings[column], values.join(";  "));
    }
    grid->setRowStretch(grid->rowCount(), 1);
    scroll_->setWidget(page);
    if (!lines_.empty()) lines_.front().tag->setFocus();
  }

 private:
  struct Line {
    std::string heading;
    ValueEdit* tag;
    ValueEdit* unit;
  };

  /// The tag in "product.d50", "product.d50 sd" or "product.psd".
  std::optional<Tag> tagIn(QString text) const {
    if (text.endsWith(" sd")) text.chop(3);
    if (text.endsWith(".psd")) text = text.chopped(3) + "d50";
    return lookUp(*document_->flowsheet(), text.toStdString());
  }

  bool isUnderstood(const QString& text) const {
    return text == "weight" || isTimeHeading(text.toStdString()) || tagIn(text);
  }

  void addLine(QGridLayout& grid, const std::string& heading, const QString& values) {
    const Value* columns = study_.find("columns");
    const Value* mapped = columns != nullptr ? columns->find(heading) : nullptr;
    const auto [name, unit] = splitUnit(qt(mapped != nullptr ? mapped->text() : heading));
    const Line line = lines_.emplace_back(Line{heading, new ValueEdit, new ValueEdit});
    line.tag->setObjectName(qt(heading));
    line.tag->setPlaceholderText(tr("left out"));
    line.tag->completeTags(*document_, ValueEdit::Completion::tags);
    line.tag->showValue(mapped != nullptr || (columns == nullptr && isUnderstood(name)) ? name : QString());
    line.unit->setObjectName(qt(heading) + ".unit");
    line.unit->showValue(unit);
    const auto showDefault = [this, line] {
      const std::optional<Tag> tag = tagIn(line.tag->text().trimmed());
      line.unit->setPlaceholderText(tag ? qt(tag->dimension->symbol) : QString());
    };
    connect(line.tag, &ValueEdit::entered, this, showDefault);
    showDefault();
    const int row = grid.rowCount();
    grid.addWidget(new ElidedLabel(qt(heading)), row, 0);
    grid.addWidget(new ElidedLabel(values, "muted"), row, 1);
    grid.addWidget(line.tag, row, 2);
    grid.addWidget(line.unit, row, 3);
  }

  bool collect() {
    Value columns = Value::object();
    for (const Line& line : lines_) {
      const QString tag = line.tag->text().trimmed();
      const QString unit = line.unit->text().trimmed();
      if (tag.isEmpty()) continue;
      if (!isUnderstood(tag)) {
        problem_->setText(tr("The project has no tag \"%1\".").arg(tag));
        line.tag->setFocus();
        return false;
      }
      columns[line.heading] = (unit.isEmpty() ? tag : tag + " (" + unit + ')').toStdString();
    }
    if (columns.members().empty()) problem_->setText(tr("Give at least one column a tag."));
    if (!columns.members().empty()) study_["columns"] = columns;
    return !columns.members().empty();
  }

  const Document* document_;
  Value study_;
  std::vector<Table> tables_;
  std::vector<Line> lines_;
  QComboBox* sheets_ = new QComboBox;
  QScrollArea* scroll_ = new QScrollArea;
  QLabel* problem_ = makeParagraph({}, "error");
};

}  // namespace

void askForColumns(QWidget* parent, const Document& document, Value study, std::function<void(const Value&)> use) {
  std::vector<Table> tables = tablesOf(study, document);
  auto dialog =
      std::make_unique<ColumnMapping>(parent->window(), document, std::move(study), std::move(tables), std::move(use));
  dialog->list();
  dialog.release()->open();
}

Value pastedTable(const QString& text) {
  Value rows = Value::list();
  for (const Table& table : parseTables(text.toStdString(), "the clipboard")) {
    for (const TableRow& row : table.rows) {
      Value& cells = rows.items().emplace_back(Value::list());
      for (const TableCell& cell : row.cells)
        cells.items().push_back(cell.number ? Value(*cell.number) : Value(cell.text));
    }
  }
  if (rows.items().size() < 2) throw InputError("", "copy a table with its headings first");
  return rows;
}

}  // namespace gibbsflow::gui
