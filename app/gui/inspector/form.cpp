#include "app/gui/inspector/form.hpp"

#include <QApplication>
#include <QBoxLayout>
#include <QPushButton>
#include <algorithm>
#include <utility>

#include "app/gui/inspector/analysis_commands.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/wording.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/labels.hpp"

namespace gibbsflow::gui {
namespace {

using Kind = Field::Kind;

bool isGroup(const Field& field) {
  return field.kind == Kind::group || field.kind == Kind::groups || field.kind == Kind::shares;
}

/// A controller's range reads better as two boxes than as a table.
void splitRange(std::vector<SharedField>& fields) {
  const auto range = std::ranges::find(fields, "range", &SharedField::path);
  if (range == fields.end() || range->written.items().size() != 2) return;
  SharedField high = *range;
  const auto become = [](SharedField& end, const char* number) {
    end.kind = Kind::number;
    end.path += std::string(".") + number;
    end.written = Value(*end.written.find(number));
  };
  become(*range, "1");
  become(high, "2");
  fields.insert(range + 1, high);
}

/// Each group is followed by its own fields, in whatever order they were declared.
void appendChildren(std::span<const SharedField> fields, std::string_view group, std::vector<SharedField>& ordered) {
  for (const SharedField& field : fields) {
    if (field.parent() != group) continue;
    ordered.push_back(field);
    if (isGroup(field)) appendChildren(fields, field.path, ordered);
  }
}

/// What the form has rows for, with the plain values before the sections.
std::vector<SharedField> arranged(std::vector<SharedField> fields) {
  std::erase_if(fields, [](const SharedField& field) {
    return !field.active || field.path == "type" || (field.path == "analysis" && field.origin == Field::Origin::unset);
  });
  std::stable_partition(fields.begin(), fields.end(),
                        [](const SharedField& field) { return field.parent().empty() && !isGroup(field); });
  std::stable_partition(fields.begin(), fields.end(), [](const SharedField& field) { return field.path != "note"; });
  std::vector<SharedField> ordered;
  appendChildren(fields, "", ordered);
  return ordered;
}

QString labelFor(const SharedField& field) {
  if (field.path.empty()) return QObject::tr("Value");
  if (field.path == "range.1") return QObject::tr("Lowest");
  if (field.path == "range.2") return QObject::tr("Highest");
  if (qt(field.key()).toInt() == 0) return qt(humanName(field));
  QString item = labelOf(qt(field.parent()).section('.', -1).toStdString());
  if (item.endsWith('s')) item.chop(1);
  return item + ' ' + qt(field.key());
}

QStringList outlineOf(std::span<const SharedField> fields) {
  QStringList outline;
  for (const SharedField& field : fields) {
    // Two laws may have a key in common, and two types a choice.
    outline << qt(field.path) + ' ' + QString::number(static_cast<int>(field.kind)) + qt(field.label) +
                   QString::number(field.choices.size());
  }
  return outline;
}

}  // namespace

Form::Form(ParameterEditor editor, QHash<QString, bool>& opened) : editor_(std::move(editor)), opened_(&opened) {
  setObjectName(editor_.names().front());
  makeColumn(this);
}

const UnitType* Form::unitType() const {
  const Flowsheet& flowsheet = *editor_.document().flowsheet();
  const std::optional<std::size_t> unit = flowsheet.findUnit(editor_.names().front().toStdString());
  return unit ? flowsheet.units()[*unit].type : nullptr;
}

QString Form::shapeOf(const ParameterEditor& editor) {
  const Flowsheet& flowsheet = *editor.document().flowsheet();
  const std::string name = editor.names().front().toStdString();
  const std::optional<std::size_t> unit = flowsheet.findUnit(name);
  const UnitType* type = unit ? flowsheet.units()[*unit].type : nullptr;
  const std::optional<Section> section = flowsheet.project().sectionOf(name);
  const QString kind = type != nullptr ? qt(type->name) : qt(name);  // only units and streams come in numbers
  return (flowsheet.findStream(name) ? "stream" : kind) + (section ? qt(keyOf(*section)) : "") +
         (editor.names().size() > 1 ? " several " : " ") + outlineOf(arranged(editor.fields())).join(',');
}

void Form::retarget(const QStringList& names) {
  for (FormRow* row : rows_) row->startAfresh();
  editor_.retarget(names);
  setObjectName(names.front());
  showLooseMessages(loose_ = {});
  refresh();
  for (const auto& open : sectionOpeners_) open();
}

void Form::refresh() {
  std::vector<SharedField> fields = arranged(editor_.fields());
  if (editor_.document().project().sectionOf(editor_.names().front().toStdString()) == Section::controllers)
    splitRange(fields);
  const QStringList outline = outlineOf(fields);
  if (outline != std::exchange(outline_, outline)) rebuild(fields);
  for (FormRow* row : rows_) row->showFields(row->covers(row->field().path) ? fields : std::span<const SharedField>());
  showMessages();
}

void Form::rebuild(std::span<const SharedField> fields) {
  const auto focused =
      std::ranges::find_if(rows_, [](const FormRow* row) { return row->isAncestorOf(QApplication::focusWidget()); });
  const std::optional<std::string> focusedPath =
      focused != rows_.end() ? std::optional((*focused)->field().path) : std::nullopt;
  if (focusedPath) setFocus();
  if (body_ != nullptr) body_->setParent(nullptr);
  discard(body_);
  rows_.clear();
  sectionOpeners_.clear();
  section_ = body_ = new QWidget;
  makeColumn(body_, 0, 1);
  for (std::size_t i = 0; i < fields.size();) i += addField(fields, i);
  offerAlternatives();
  addAnalysisLinks();
  if (editor_.names().size() == 1) addResults();
  layout()->addWidget(body_);
  body_->show();
  if (FormRow* row = focusedPath ? rowFor(*focusedPath) : nullptr) row->setFocus();
}

std::size_t Form::addField(std::span<const SharedField> fields, std::size_t index) {
  const SharedField& field = fields[index];
  const int dots = static_cast<int>(std::ranges::count(field.path, '.'));
  const auto parent = std::ranges::find(fields, field.parent(), &SharedField::path);
  const bool hasParent = dots > 0 && parent != fields.end();
  const FormRow::Look look{labelFor(field), std::max(dots - 1, 0)};
  const std::span<const SharedField> rest = fields.subspan(index + 1);

  if (hasParent && parent->optionalGroup && field.key() == "on") return 1;  // the group's own switch stands for it
  if (field.path == "note" && section_ != body_) endSection();
  if (field.path == "preset") {
    if (unitType() != nullptr) addRow(makePresetRow(editor_, field, *unitType()));
  } else if (isGroup(field) && dots == 0) {
    startSection(makeGroupRow(editor_, field, look));
  } else if (field.kind == Kind::group && !field.optionalGroup && !rest.empty() &&
             rest.front().path == field.path + ".model") {
    addRow(makeValueRow(editor_, rest.front(), look));  // "Kernel: Brownian" says it in one line
    return 2;
  } else if (isGroup(field)) {
    addRow(makeGroupRow(editor_, field, look));
  } else if (field.kind == Kind::numbers || field.kind == Kind::rows) {
    const auto beside = [&](const SharedField& next) {
      return field.kind == Kind::numbers && next.kind == Kind::numbers && next.parent() == field.parent();
    };
    const std::size_t count = 1 + (std::ranges::find_if_not(rest, beside) - rest.begin());
    addRow(makeTableRow(editor_, fields.subspan(index, count), look));
    return count;
  } else {
    addRow(hasParent && parent->kind == Kind::shares ? makeShareRow(editor_, field, look)
                                                     : makeValueRow(editor_, field, look));
  }
  return 1;
}

void Form::offerAlternatives() {
  const Document& document = editor_.document();
  std::vector<std::vector<Field>> surveys;
  const bool preset = document.project().sectionOf(editor_.names().front().toStdString()) == Section::presets;
  for (const UnitType& type : document.registry()) {
    if (preset || &type == unitType()) surveys.push_back(surveyUnit(type));
  }
  for (FormRow* row : rows_) {
    const std::span<const Field> form = document.flowsheet()->fields(editor_.names().front().toStdString());
    for (const Alternative& alternative : alternativesTo(row->field(), form, surveys)) {
      row->addLink(qt(alternative.label), [this, alternative] { editor_.switchForm(alternative); });
    }
  }
}

void Form::addAnalysisLinks() {
  if (editor_.document().project().sectionOf(editor_.names().front().toStdString()) != Section::streams) return;
  FormRow* held = rowFor("analysis");
  FormRow* row = held != nullptr ? held : rows_.back();
  row->addLink(held != nullptr ? tr("Replace it…") : tr("Hold a laboratory analysis against it…"),
               [this] { askForAnalysis(this, editor_.document(), editor_.names().front()); });
  if (held != nullptr)
    row->addLink(tr("Fit to it"), [this] { fitToAnalysis(editor_.document(), editor_.names().front()); });
}

void Form::addResults() {
  const Flowsheet& flowsheet = *editor_.document().flowsheet();
  const std::string name = editor_.names().front().toStdString();
  const UnitType* type = unitType();
  std::vector<std::string> keys;
  if (type != nullptr) {
    for (const Result& result : type->results) keys.emplace_back(result.key);
  }
  if (flowsheet.findStream(name) || (type != nullptr && type->hasContents)) {
    for (std::string& key : usualStreamKeys()) keys.push_back(std::move(key));
  }
  if (flowsheet.project().sectionOf(name) == Section::controllers) keys.emplace_back();
  if (keys.empty()) return;
  startSection(makeGroupRow(editor_,
                            {{.kind = Kind::group, .path = "results", .help = "At the steady state", .required = true}},
                            {tr("Results")}));
  for (const std::string& key : keys) {
    try {
      const Tag tag = flowsheet.resolve(editor_.tag(key).toStdString());
      if (tag.kind == Tag::Kind::parameter) continue;  // it is given, and stands above
      addRow(makeResultRow(editor_, tag, key));
      rows_.back()->setObjectName("results." + qt(key));
    } catch (const InputError&) {
      continue;  // of a stream that is not connected, which the form's messages explain
    }
  }
}

void Form::addRow(FormRow* row) {
  rows_.push_back(row);
  section_->layout()->addWidget(row);
  connect(row, &FormRow::visited, this, [this, row] { emit visited(*row); });
}

void Form::endSection() {
  auto* column = static_cast<QBoxLayout*>(body_->layout());
  column->addSpacing(3);
  column->addWidget(makeRule());
  column->addSpacing(2);
  section_ = body_;
}

void Form::startSection(FormRow* heading) {
  if (!rows_.empty()) endSection();
  addRow(heading);
  auto* section = section_ = new QWidget(body_);
  makeColumn(section, 0, 1);
  body_->layout()->addWidget(section);
  const QString path = heading->objectName();
  QToolButton* fold = heading->makeFoldable();
  const auto open = [fold, section](bool opened) {
    section->setVisible(opened);
    fold->setIcon(icon(opened ? "open_group" : "closed_group"));
  };
  // A group that holds only defaults starts closed.
  sectionOpeners_.emplace_back([this, open, path, &group = heading->field()] {
    open(opened_->value(path, group.optionalGroup || group.required || group.origin != Field::Origin::unset));
  })();
  connect(fold, &QToolButton::clicked, this,
          [this, open, section, path] { open((*opened_)[path] = section->isHidden()); });
}

FormRow* Form::rowFor(std::string_view path) const {
  const auto found = std::ranges::find_if(rows_, [path](const FormRow* row) { return row->covers(path); });
  return found != rows_.end() ? *found : nullptr;
}

FormRow* Form::reveal(const QString& tag) {
  if (!editor_.names().contains(tag.section('.', 0, 0))) return nullptr;
  const QString path = tag.section('.', 1);
  FormRow* row = rowFor(path.toStdString());
  for (const QString& other : {path + ".model", path + ".1", "results." + path}) {
    if (row == nullptr) row = findChild<FormRow*>(other);
  }
  if (row != nullptr && row->parentWidget()->isHidden()) {
    findChild<FormRow*>(row->objectName().section('.', 0, 0))->findChild<QToolButton*>("fold")->click();
  }
  return row;
}

void Form::showMessages() {
  std::vector<std::optional<Message>> attached(rows_.size());
  std::vector<Message> loose;
  for (const Message& message : editor_.document().messages()) {
    const TagParts tag = splitTag(message.tag);
    if (!editor_.names().contains(qt(tag.name))) continue;
    const auto row = std::ranges::find(rows_, rowFor(tag.path));
    constexpr std::size_t mostLoose = 5;
    if (row == rows_.end() && loose.size() < mostLoose) loose.push_back(message);
    if (row != rows_.end() && !attached[row - rows_.begin()]) attached[row - rows_.begin()] = message;
  }
  // The warnings of a solve stay until the next one ends, or the form would jump as a slider is dragged.
  if (editor_.document().settling()) return;
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_[i]->showMessage(attached[i]);
  if (loose != std::exchange(loose_, loose)) showLooseMessages(loose);
}

void Form::showLooseMessages(const std::vector<Message>& messages) {
  discard(std::exchange(notes_, new QWidget));
  QBoxLayout* column = makeColumn(notes_, 0, 4);
  column->setContentsMargins(0, 0, 0, messages.empty() ? 0 : 6);
  for (const Message& message : messages) {
    const std::string path(splitTag(message.tag).path);
    const QString subject = editor_.names().size() > 1 ? qt(humanTag(message.tag)) : sentence(qt(humanPath(path)));
    const QString text =
        subject.isEmpty() ? sentence(humanText(message.text)) : subject + ": " + humanText(message.text);
    QBoxLayout* line = makeRow();
    line->addWidget(makeParagraph(text, severityName(message.severity)), 1);
    column->addLayout(line);
    // A key that does not apply has no row in which to clear it.
    const Value* written = editor_.document().project().find(message.tag);
    if (path.empty() || path == "type" || path == "range" || message.severity != Severity::error || written == nullptr)
      continue;
    if (findChild<FormRow*>(qt(path) + ".model") != nullptr) continue;
    auto* remove = new QPushButton(tr("Remove"));
    remove->setObjectName("removeKey");
    line->addWidget(remove);
    connect(remove, &QPushButton::clicked, this, [this, message, path] {
      ParameterEditor(editor_.document(), {qt(splitTag(message.tag).name)}).reset(path);
    });
  }
  static_cast<QBoxLayout*>(layout())->insertWidget(0, notes_);
}

}  // namespace gibbsflow::gui
