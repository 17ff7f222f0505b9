#include "app/gui/inspector/formula_editor.hpp"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>
#include <algorithm>
#include <numbers>

#include "app/gui/document/entries.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/formulas/expression.hpp"
#include "core/model/parameters/labels.hpp"

namespace gibbsflow::gui {
namespace {

class FormulaEditor : public QDialog {
 public:
  FormulaEditor(QWidget* parent, ParameterEditor editor, SharedField field, const QString& text)
      : QDialog(parent), editor_(std::move(editor)), field_(std::move(field)), preset_(editor_.sharedPreset()) {
    const Document& document = editor_.document();
    const QString first = editor_.names().front();
    const bool ofPreset = document.project().sectionOf(first.toStdString()) == Section::presets;
    owners_ = ofPreset ? usersOf(document.project(), first) : editor_.names();
    if (!preset_.isEmpty()) owners_ += usersOf(document.project(), preset_);
    owners_.removeDuplicates();
    if (owners_.empty()) owners_ << first;

    setObjectName("formulaEditor");
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Formula for %1").arg(qt(humanTag(editor_.tag(field_.path).toStdString()))));
    box_->setObjectName("formula");
    box_->completeTags(document, ValueEdit::Completion::inFormulas);
    box_->setThis(owners_.front());
    box_->setText(text.startsWith('=') ? text : '=' + QString::number(field_.value.number(), 'g', 12));
    problem_->setObjectName("problem");
    values_->setObjectName("values");
    for (QTableWidget* table : {values_, offers_}) makeReadOnly(*table);
    const QString unit = field_.dimension->symbol.empty() ? "" : tr(", and gives %1").arg(qt(field_.dimension->symbol));
    QBoxLayout* tables = makeRow(nullptr, 0, 12);
    tables->addWidget(values_, 3);
    tables->addWidget(offers_, 2);
    QBoxLayout* column = makeColumn(this, 12, 8);
    column->addWidget(makeParagraph(
        qt(field_.help) +
        tr(". A formula reads default units%1. In a unit or a preset, “this” is the unit itself.").arg(unit)));
    column->addWidget(box_);
    column->addWidget(problem_);
    column->addLayout(tables, 1);
    column->addWidget(makeParagraph(tr("+ − * / ^   exp  ln  log10  sqrt  abs  min  max  clamp(x, low, high)  if(test, "
                                       "yes, no).   The values are those of the present steady state."),
                                    "muted"));
    column->addWidget(makeButtons());
    resizeWithinScreen(*this, {940, 460});
    listOffers();
    connect(box_, &QLineEdit::textChanged, this, [this] { evaluate(); });
    connect(box_, &ValueEdit::returned, this, [this] { default_->click(); });
    connect(offers_, &QTableWidget::cellDoubleClicked, this, [this](int row) {
      box_->insert(offers_->item(row, 0)->text());
      box_->setFocus();
    });
    evaluate();
    box_->setFocus();
    if (!text.startsWith('=')) box_->setSelection(1, static_cast<int>(box_->text().size()));
  }

 private:
  QWidget* makeButtons() {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    const auto add = [&](const QString& where, bool inPreset) {
      QPushButton* button =
          buttons->addButton(tr("Use in %1").arg(where).replace('&', "&&"), QDialogButtonBox::ActionRole);
      button->setObjectName(inPreset ? "useInPreset" : "use");
      connect(button, &QPushButton::clicked, this, [this, inPreset] {
        const Value formula = box_->text().trimmed().toStdString();
        inPreset ? editor_.setInPreset(field_.path, formula) : editor_.set(field_.path, formula);
        accept();
      });
      uses_ << button;
      return button;
    };
    default_ =
        add(editor_.names().size() == 1 ? editor_.names().front() : tr("%1 units").arg(editor_.names().size()), false);
    if (!preset_.isEmpty() && editor_.presetHas(field_.path)) {
      QPushButton* shared = add(tr("the preset %1").arg(preset_), true);
      if (!field_.preset.isEmpty()) default_ = shared;
    }
    default_->setDefault(true);
    return buttons;
  }

  void listOffers() {
    const Document& document = editor_.document();
    const std::optional<std::size_t> unit = document.flowsheet()->findUnit(owners_.front().toStdString());
    const UnitType* type = unit ? document.flowsheet()->units()[*unit].type : nullptr;
    offers_->setVisible(type != nullptr && type->hasContents);
    offers_->setHorizontalHeaderLabels({tr("Double-click to insert"), owners_.front()});
    for (const std::string& key : offers_->isHidden() ? std::vector<std::string>() : usualStreamKeys()) {
      const std::optional<Tag> tag = lookUp(*document.flowsheet(), join(owners_.front().toStdString(), key));
      if (!tag) continue;
      const int row = offers_->rowCount();
      offers_->insertRow(row);
      offers_->setItem(row, 0, new QTableWidgetItem("this." + qt(key)));
      offers_->item(row, 0)->setToolTip(plainTip(qt(tag->meaning)));
      offers_->setItem(row, 1, new QTableWidgetItem(shortQuantity(document.result(tag->text), *tag->dimension)));
    }
    offers_->resizeColumnsToContents();
  }

  /// Throws InputError for an unknown tag.
  std::optional<double> valueOf(const std::string& reference, const QString& owner) const {
    const Document& document = editor_.document();
    const bool self = splitTag(reference).name == "this" && !document.project().sectionOf("this");
    const std::string text = self ? join(owner.toStdString(), splitTag(reference).path) : reference;
    if (text == "pi" && !document.project().sectionOf(text)) return std::numbers::pi;
    if (text == "time" && !document.project().sectionOf(text)) return 0;
    const Tag tag = document.flowsheet()->resolve(text);
    const std::optional<double> solved = document.result(text);
    return solved || !tag.constant.isNumber() ? solved : tag.constant.number();
  }

  /// A row to each unit: what the formula gives, and then what it reads. Returns the first fault.
  QString tabulate(const Expression& expression) {
    QStringList headings{"", withUnit(qt(humanName(field_)), *field_.dimension)};
    for (const std::string& reference : expression.references()) headings << qt(reference);
    values_->setColumnCount(static_cast<int>(headings.size()));
    values_->setHorizontalHeaderLabels(headings);
    QString fault;
    for (const QString& owner : std::as_const(owners_)) {
      std::vector<double> inputs;
      for (const std::string& reference : expression.references())
        inputs.push_back(valueOf(reference, owner).value_or(qQNaN()));
      const bool known = std::ranges::none_of(inputs, [](double input) { return qIsNaN(input); });
      const Expression::Outcome outcome = known ? expression.evaluate(inputs) : Expression::Outcome{qQNaN(), ""};
      if (fault.isEmpty() && !outcome.fault.empty()) fault = tr("In %1 the formula %2.").arg(owner, qt(outcome.fault));
      if (fault.isEmpty() && known && !field_.range.contains(outcome.value))
        fault = tr("In %1 it gives %2, and must be %3.")
                    .arg(owner, shortNumber(outcome.value), qt(field_.range.describe(*field_.dimension)));
      QStringList cells{owner, shortNumber(outcome.value)};
      for (const double input : inputs) cells << shortNumber(input);
      values_->insertRow(values_->rowCount());
      for (int column = 0; column < cells.size(); ++column)
        values_->setItem(values_->rowCount() - 1, column, new QTableWidgetItem(cells[column]));
    }
    values_->resizeColumnsToContents();
    return fault;
  }

  void evaluate() {
    values_->setRowCount(0);
    bool readable = false;
    try {
      if (!box_->text().trimmed().startsWith('=')) throw std::invalid_argument("a formula starts with =");
      problem_->setText(tabulate(Expression(box_->text().trimmed().toStdString())));
      readable = true;
    } catch (const InputError& error) {
      problem_->setText(lineOf(error.messages().front()));
    } catch (const std::invalid_argument& error) {
      problem_->setText(sentence(error.what()));
    }
    for (QPushButton* use : std::as_const(uses_)) use->setEnabled(readable);
  }

  ParameterEditor editor_;
  SharedField field_;
  QString preset_;
  QStringList owners_;  // all that the formula may come to stand in
  ValueEdit* box_ = new ValueEdit;
  QLabel* problem_ = makeParagraph({}, "error");
  QTableWidget* values_ = new QTableWidget;
  QTableWidget* offers_ = new QTableWidget(0, 2);
  QList<QPushButton*> uses_;
  QPushButton* default_ = nullptr;
};

}  // namespace

void editFormula(QWidget* parent, const ParameterEditor& editor, const SharedField& field, const QString& text) {
  (new FormulaEditor(parent->window(), editor, field, text))->open();
}

}  // namespace gibbsflow::gui
