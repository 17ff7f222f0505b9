#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QDir>
#include <QFileDialog>
#include <QMenu>
#include <algorithm>
#include <utility>

#include "app/gui/document/entries.hpp"
#include "app/gui/document/size_forms.hpp"
#include "app/gui/inspector/formula_editor.hpp"
#include "app/gui/inspector/rows.hpp"
#include "app/gui/inspector/size_import_dialog.hpp"
#include "app/gui/paths.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/tag_menu.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/labels.hpp"
#include "units/distributions/table_entry.hpp"

namespace gibbsflow::gui {
namespace {

QComboBox* makeComboBox() {
  auto* box = new QComboBox;
  box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  box->setMinimumContentsLength(4);
  box->setFocusPolicy(Qt::StrongFocus);
  box->setPlaceholderText(QObject::tr("Various"));
  return box;
}

class TypedRow : public FormRow {
 public:
  TypedRow(const ParameterEditor& parameters, const SharedField& shown, const Look& look)
      : FormRow(parameters, shown, look) {
    setControl(box_);
    // A long formula takes the label's room while it is typed.
    connect(box_, &QLineEdit::textEdited, this, [this] {
      if (overflows() && !label()->isHidden()) setWide(true);
    });
    connect(box_, &QLineEdit::editingFinished, this, [this] { setWide(false); });
    connect(box_, &ValueEdit::reverted, this, [this] {
      setWide(false);
      forgetRefusal();
    });
    connect(box_, &ValueEdit::entered, this, [this](const QString& text) {
      setWide(false);
      if (text.trimmed() == "=" && field().kind == Field::Kind::number) {
        box_->keepRefused();
        box_->revert();
        return editFormula(this, editor(), field(), {});
      }
      const bool number = field().kind == Field::Kind::number;
      if (!attempt([&] { editor().setTyped(field(), number ? notation().spelledOut(text) : text); }))
        return box_->keepRefused();
      display({});
    });
  }

 protected:
  void display(std::span<const SharedField> /*fields*/) override {
    const bool text = field().written.isText() && field().kind == Field::Kind::text;
    box_->showValue(field().mixed ? "" : text ? qt(field().written.text()) : notation().text(field().written));
    box_->setUnit(notation().symbol());
    box_->setToolTip(text || field().written.isFormula() ? plainTip(box_->text()) : QString());
    const Notation usual(*field().dimension, editor().document().units());
    box_->setPlaceholderText(field().mixed                 ? tr("Various")
                             : field().fallback.isNumber() ? usual.text(field().fallback.number(), 4)
                                                           : "");
    setStyleProperty(*box_, "origin", field().preset.isEmpty() || field().overrides ? "" : "preset");
  }

  ValueEdit* box() const { return box_; }

 private:
  Notation notation() const {
    return {field().mixed ? Value() : field().written, *field().dimension, editor().document().units()};
  }

  bool overflows() const { return fontMetrics().horizontalAdvance(box_->text()) > box_->width() - 16; }

  void setWide(bool wide) {
    if (wide != std::exchange(wide_, wide)) label()->setHidden(wide);
  }

  bool wide_ = false;
  ValueEdit* box_ = new ValueEdit;
};

class NumberRow : public TypedRow {
 public:
  NumberRow(const ParameterEditor& parameters, const SharedField& shown, const Look& look)
      : TypedRow(parameters, shown, look) {
    box()->completeTags(parameters.document(), ValueEdit::Completion::inFormulas);
    addPin();
    solved_->setIndent(label()->width() + 10);
    layout()->addWidget(solved_);
  }

 protected:
  void display(std::span<const SharedField> fields) override {
    TypedRow::display(fields);
    const Document& document = editor().document();
    const std::string tag = FormRow::tag().toStdString();
    const std::vector<Controller>& controllers = document.flowsheet()->controllers();
    const auto controller = std::ranges::find(controllers, tag, &Controller::adjust);
    const bool controlled = controller != controllers.end();
    solved_->setHidden(field().mixed || (!controlled && !field().written.isFormula()));

    const bool preset = document.project().sectionOf(editor().names().front().toStdString()) == Section::presets;
    box()->setThis(preset ? usersOf(document.project(), editor().names().front()).value(0) : editor().names().front());
    const bool formula = !field().mixed && field().written.isFormula();
    if (formula && edit_ == nullptr) edit_ = addLink(tr("Edit the formula…"), [this] { openEditor(); });
    if (edit_ != nullptr) edit_->setVisible(formula);
    if (solved_->isHidden()) return;
    const QString value = shortQuantity(document.result(tag), document.unitOf(*field().dimension));
    solved_->setText(controlled                         ? tr("%1 sets %2").arg(qt(controller->name), value)
                     : preset && field().value.isNull() ? tr("Each unit has its own value")
                                                        : "= " + value);
    solved_->setEnabled(!document.outdated());
  }

  void addActionsTo(QMenu& menu) override {
    menu.addAction(icon("edit"), tr("Write a formula…"), this, [this] { openEditor(); });
    TypedRow::addActionsTo(menu);
  }

 private:
  void openEditor() {
    const QString text = box()->text();
    box()->revert();
    editFormula(this, editor(), field(), text);
  }

  QToolButton* edit_ = nullptr;
  QLabel* solved_ = makeParagraph({}, "muted");
};

class ShareRow : public NumberRow {
 public:
  ShareRow(const ParameterEditor& parameters, const SharedField& shown, const Look& look)
      : NumberRow(parameters, shown, look) {
    auto* name = new ValueEdit;
    name->setObjectName("outlet");
    name->showValue(qt(shown.key()));
    name->setToolTip(tr("The outlet's name"));
    name->setFixedWidth(label()->width() - 24);
    label()->hide();
    QToolButton* remove = makeButton("remove", tr("Remove this outlet"));
    remove->setFixedSize(20, 20);
    line()->insertWidget(0, name);
    line()->insertWidget(0, remove);
    connect(name, &ValueEdit::entered, this, [this, name](const QString& text) {
      editor().renameShare(field(), text);
      name->showValue(qt(field().key()));
    });
    connect(remove, &QToolButton::clicked, this, [this] { editor().removeShare(field()); });
  }
};

class TextRow : public TypedRow {
 public:
  TextRow(const ParameterEditor& parameters, const SharedField& shown, const Look& look)
      : TypedRow(parameters, shown, look) {
    if (shown.path == "adjust") box()->completeTags(parameters.document(), ValueEdit::Completion::parameters);
    if (shown.path == "target") box()->completeTags(parameters.document(), ValueEdit::Completion::tags);
    if (shown.key() != "path") return;
    QToolButton* button = makeButton("open", tr("Choose a file"));
    setButton(button);
    connect(button, &QToolButton::clicked, this, [this] { browse(); });
  }

 private:
  void browse() {
    const QString folder = qtPath(editor().document().project().path().parent_path());
    const QString path = QFileDialog::getOpenFileName(this, tr("Choose a file"), folder);
    if (path.isEmpty()) return;
    editor().set(field().path, (folder.isEmpty() ? path : QDir(folder).relativeFilePath(path)).toStdString());
  }
};

class FlagRow : public FormRow {
 public:
  FlagRow(const ParameterEditor& parameters, const SharedField& shown, const Look& look)
      : FormRow(parameters, shown, look) {
    setControl(box_);
    connect(box_, &QCheckBox::clicked, this,
            [this] { switchOrAsk(*box_, field().mixed, [this](bool on) { editor().set(field().path, on); }); });
  }

 protected:
  void display(std::span<const SharedField> /*fields*/) override {
    box_->setCheckState(field().mixed ? Qt::PartiallyChecked : field().value.boolean() ? Qt::Checked : Qt::Unchecked);
    box_->setTristate(field().mixed);
  }

 private:
  QCheckBox* box_ = new AskingCheckBox;
};

class ChoiceRow : public FormRow {
 public:
  ChoiceRow(const ParameterEditor& parameters, const SharedField& shown, const Look& look)
      : FormRow(parameters, shown, look) {
    for (const Choice& choice : shown.choices) {
      box_->addItem(qt(humanName(choice)), qt(choice.name));
      box_->setItemData(box_->count() - 1, plainTip(qt(choice.name) + ": " + qt(choice.help)), Qt::ToolTipRole);
    }
    setControl(box_);
    connect(box_, &QComboBox::activated, this, [this](int index) {
      const Value chosen(field().choices.at(index).name);
      if (field().mixed || chosen != field().written) editor().set(field().path, chosen);
    });
    if (choosesDistribution(shown)) addLink(tr("Import a size analysis…"), [this] { importAnalysis(); });
  }

 protected:
  void display(std::span<const SharedField> /*fields*/) override {
    box_->setCurrentIndex(field().mixed ? -1 : box_->findData(qt(field().value.text())));
    setStyleProperty(*box_, "origin", field().preset.isEmpty() || field().overrides ? "" : "preset");
  }

 private:
  void importAnalysis() {
    auto* dialog = new SizeImportDialog(window());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, dialog, [dialog, parameters = editor(), path = std::string(field().parent())] {
      parameters.set(path, tableEntryOf(dialog->curve()));
    });
    dialog->open();
  }

  QComboBox* box_ = makeComboBox();
};

class PresetRow : public FormRow {
 public:
  PresetRow(const ParameterEditor& parameters, const SharedField& shown, const UnitType& type)
      : FormRow(parameters, shown, {tr("Preset")}), type_(&type) {
    setControl(box_);
    setButton(open_);
    connect(open_, &QToolButton::clicked, this,
            [this] { editor().document().setSelection({qt(field().written.text())}); });
    connect(box_, &QComboBox::activated, this, [this](int index) {
      if (index == box_->count() - 1) return extractPreset(editor().document(), editor().names());
      usePreset(editor().document(), editor().names(), box_->itemData(index).toString());
    });
  }

 protected:
  void display(std::span<const SharedField> /*fields*/) override {
    QStringList names = presetsFor(*editor().document().flowsheet(), *type_);
    const QString current = qt(field().written.text());
    if (!current.isEmpty() && !names.contains(current)) names << current;
    if (box_->count() == 0 || names != std::exchange(names_, names)) {
      box_->clear();
      box_->addItem(tr("None"), "");
      for (const QString& name : names) box_->addItem(name, name);
      box_->addItem(icon("add"), tr("New, from these values"));
    }
    box_->setCurrentIndex(field().mixed ? -1 : static_cast<int>(names.indexOf(current)) + 1);
    open_->setEnabled(!field().mixed && !current.isEmpty());
    setStyleProperty(*box_, "origin", open_->isEnabled() ? "preset" : "");
  }

  void addActionsTo(QMenu& menu) override {
    menu.addAction(icon("undo"), tr("Return to all the preset's values"), this,
                   [this] { dropOverrides(editor().document(), editor().names()); });
  }

 private:
  const UnitType* type_;
  QStringList names_;
  QComboBox* box_ = makeComboBox();
  QToolButton* open_ = makeButton("edit", tr("Edit the preset"));
};

class ResultRow : public FormRow {
 public:
  ResultRow(const ParameterEditor& parameters, const Tag& tag, const std::string& path)
      : FormRow(parameters, {{.path = path, .dimension = tag.dimension}},
                {path.empty()                    ? tr("Chosen value")
                 : tag.query.property != nullptr ? qt(humanName(tag.query))
                                                 : labelOf(path)}),
        meaning_(qt(tag.meaning)) {
    value_->setObjectName("value");
    value_->setIndent(6);
    setControl(value_);
    addPin();
    layout()->setContentsMargins({});
  }

  bool covers(std::string_view /*path*/) const override { return false; }
  QString help() const override { return meaning_ + '.'; }

 protected:
  void display(std::span<const SharedField> /*fields*/) override {
    const Document& document = editor().document();
    value_->setText(resultText(document, lookUp(*document.flowsheet(), tag().toStdString()).value_or(Tag())));
    value_->setEnabled(!document.outdated());
  }

 private:
  QString meaning_;
  QLabel* value_ = new ElidedLabel;
};

}  // namespace

FormRow* makeValueRow(const ParameterEditor& editor, const SharedField& field, const FormRow::Look& look) {
  switch (field.kind) {
    case Field::Kind::flag:
      return new FlagRow(editor, field, look);
    case Field::Kind::choice:
      return new ChoiceRow(editor, field, look);
    case Field::Kind::text:
      return new TextRow(editor, field, look);
    default:
      return new NumberRow(editor, field, look);
  }
}

FormRow* makeShareRow(const ParameterEditor& editor, const SharedField& field, const FormRow::Look& look) {
  return new ShareRow(editor, field, look);
}

FormRow* makePresetRow(const ParameterEditor& editor, const SharedField& field, const UnitType& type) {
  return new PresetRow(editor, field, type);
}

FormRow* makeResultRow(const ParameterEditor& editor, const Tag& tag, const std::string& path) {
  return new ResultRow(editor, tag, path);
}

}  // namespace gibbsflow::gui
