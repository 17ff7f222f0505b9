#include "app/gui/studies/study_form.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QFileDialog>
#include <QGuiApplication>

#include "app/gui/document/notation.hpp"
#include "app/gui/paths.hpp"
#include "app/gui/studies/column_mapping.hpp"
#include "app/gui/studies/new_study.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/project_files.hpp"

namespace gibbsflow::gui {

/// A list of tags, each with some values.
struct StudyForm::List {
  enum class Holds { parameters, results, keys };
  struct Part {
    std::string key;
    QString title;
  };

  std::string key;
  QString title;
  Holds holds = Holds::results;
  std::vector<Part> parts;
  QString whenEmpty;
};

namespace {

const Value& at(const Value& group, std::string_view key) {
  static const Value nothing;
  const Value* found = group.find(key);
  return found != nullptr ? *found : nothing;
}

QString typedText(const Value& value) {
  return value.isNull() || value.isText() ? qt(value.text()) : qt(inlineJson(value));
}

void setOrErase(Value& group, std::string_view key, const Value& value) {
  if (value.isNull() || value == Value("")) return group.erase(key);
  group[key] = value;
}

/// An item that is only a tag becomes a group, to hold values too.
Value& asGroup(Value& study, const std::string& key, std::size_t index) {
  Value& item = study[key].items().at(index);
  if (!item.isObject()) item = Value::object({{"tag", item.text()}});
  return item;
}

}  // namespace

StudyForm::StudyForm(Document& document, std::string name)
    : document_(&document), name_(std::move(name)), shape_(shape()), column_(makeColumn(this, 0, 5)) {
  using enum List::Holds;
  const std::vector<List::Part> bounds{{"low", tr("Low")}, {"high", tr("High")}};
  const List adjust{"adjust", tr("Adjust"), parameters, bounds};
  const std::optional<StudyType> type = findStudyType(at(study(), "type").text());
  if (type) column_->addWidget(makeParagraph(purposeOf(*type), "muted"));
  if (type == StudyType::sweep) {
    addList(
        {"vary", tr("Vary"), parameters, {{"from", tr("From")}, {"to", tr("To")}, {"count", tr("Cases")}, {"log"}}});
    addList({"get", tr("Results")});
    addFile(tr("Table of cases"), tr("optional: tags as the header"));
  } else if (type == StudyType::tune) {
    addList(adjust);
    addList({"targets", tr("Targets"), results, {{"value", tr("Target")}}});
  } else if (type == StudyType::fit) {
    addList(adjust);
    addFile(tr("Surveys"), tr("a file or a pasted table, a survey to a row"));
    addList({"sd", tr("Standard deviations"), results, {{"value", tr("Deviation")}}, tr("2 % of each measured value")});
  } else if (type == StudyType::optimise) {
    addList(adjust);
    addGoal();
    addList(
        {"subject_to", tr("Limits"), results, {{"at_least", tr("At least")}, {"at_most", tr("At most")}}, tr("None")});
  } else if (type == StudyType::sensitivity) {
    addHeading(tr("Result"));
    addResult([] { return "of"; });
    addList({"parameters", tr("Parameters"), parameters, bounds, tr("All that the project gives")});
    addStep();
  } else if (type == StudyType::table) {
    addTableRows();
    addList({"columns", tr("Columns"), keys});
  }
  column_->addStretch();
  follow(name_);
}

bool StudyForm::follow(const std::string& name) {
  if (name != name_ || shape() != shape_) return false;
  for (const auto& follower : followers_) follower();
  return true;
}

const Value& StudyForm::study() const {
  return at(at(document_->project().root(), "studies"), name_);
}

const Value& StudyForm::item(const std::string& key, std::size_t index) const {
  return at(at(study(), key), std::to_string(index + 1));
}

std::string StudyForm::shape() const {
  std::string shape = at(study(), "type").text();
  for (const Member& member : study().members()) {
    const std::size_t items = member.value.items().size();
    if (items > 0 && member.key != "rows") shape += member.key + std::to_string(items);
  }
  return shape;
}

void StudyForm::change(const std::function<void(Value&)>& edit) {
  if (shape() != shape_) return;  // a box that loses the focus as its form goes
  document_->edit(tr("Change the study %1").arg(qt(name_)),
                  [&](Project& project) { edit(project.root()["studies"][name_]); });
}

void StudyForm::addHeading(const QString& title, QWidget* button) {
  column_->addSpacing(8);
  QBoxLayout* row = makeRow();
  row->addWidget(makeLabel(title, "heading"), 1);
  if (button != nullptr) row->addWidget(button);
  column_->addLayout(row);
}

ValueEdit* StudyForm::makeBox(const std::string& place, const std::function<QString()>& read,
                              const std::function<void(Value&, const std::string&)>& write) {
  auto* box = new ValueEdit;
  box->setObjectName(qt(place));
  followers_.emplace_back([box, read] { box->showValue(read()); });
  connect(box, &ValueEdit::entered, this, [this, write](const QString& typed) {
    change([&](Value& study) { write(study, typed.trimmed().toStdString()); });
  });
  return box;
}

void StudyForm::addList(const List& list) {
  QToolButton* add = makeButton("add", tr("Add"));
  add->setObjectName(qt(list.key + ".add"));
  add->setFocusPolicy(Qt::StrongFocus);
  connect(add, &QToolButton::clicked, this, [this, key = list.key] {
    change([&](Value& study) {
      if (!study[key].isList()) study[key] = Value::list();
      study[key].items().emplace_back("");
    });
  });
  addHeading(list.title, add);
  const std::size_t count = at(study(), list.key).items().size();
  for (std::size_t i = 0; i < count; ++i) addItem(list, i);
  if (count == 0 && !list.whenEmpty.isEmpty()) column_->addWidget(makeLabel(list.whenEmpty, "muted"));
}

void StudyForm::addItem(const List& list, std::size_t index) {
  const std::string place = list.key + "." + std::to_string(index + 1);
  const auto writeTag = [this, list, index](Value& study, const std::string& tag) {
    if (list.parts.empty()) {
      study[list.key].items().at(index) = list.holds == List::Holds::keys ? Value(tag) : listedTag(tag);
      return;
    }
    Value& group = asGroup(study, list.key, index);
    group["tag"] = tag;
    const auto bounds = usualBounds(*document_->flowsheet(), tag);
    if (list.holds != List::Holds::parameters || !bounds) return;
    group[list.parts[0].key] = bounds->first;
    group[list.parts[1].key] = bounds->second;
    if (list.key == "vary" && group.find("count") == nullptr) group["count"] = 11;
  };
  ValueEdit* box = makeBox(
      place + ".tag", [this, key = list.key, index] { return qt(tagOfItem(item(key, index))); }, writeTag);
  const bool parameters = list.holds == List::Holds::parameters;
  box->setPlaceholderText(parameters ? tr("type to find a parameter") : tr("type to find a result"));
  if (list.holds == List::Holds::keys) {
    box->setPlaceholderText(tr("such as d50"));
  } else {
    box->completeTags(*document_, parameters ? ValueEdit::Completion::parameters : ValueEdit::Completion::tags);
  }
  if (tagOfItem(item(list.key, index)).empty()) setFocusProxy(box);

  QToolButton* remove = makeButton("remove", tr("Remove"));
  remove->setObjectName(qt(place + ".remove"));
  connect(remove, &QToolButton::clicked, this, [this, key = list.key, index] {
    change([&](Value& study) {
      std::vector<Value>& items = study[key].items();
      items.erase(items.begin() + static_cast<std::ptrdiff_t>(index));
      if (items.empty()) study.erase(key);
    });
  });
  QBoxLayout* row = makeRow();
  row->addWidget(box, 1);
  row->addWidget(remove);
  if (index > 0 && !list.parts.empty()) column_->addSpacing(6);
  column_->addLayout(row);
  if (!list.parts.empty()) column_->addLayout(makeValueRow(list, index));
}

QBoxLayout* StudyForm::makeValueRow(const List& list, std::size_t index) {
  QBoxLayout* row = makeRow(nullptr, 0, 5);
  for (const List::Part& part : list.parts) {
    const std::string place = list.key + "." + std::to_string(index + 1) + "." + part.key;
    const auto value = [this, key = list.key, index, part]() -> const Value& { return at(item(key, index), part.key); };
    const auto write = [key = list.key, index, part](Value& study, const Value& written) {
      setOrErase(asGroup(study, key, index), part.key, written);
    };
    if (part.key == "log") {
      auto* flag = new QCheckBox(tr("Log"));
      flag->setObjectName(qt(place));
      flag->setToolTip(tr("Equal ratios between the cases, in place of equal steps"));
      followers_.emplace_back([flag, value] { flag->setChecked(value().boolean()); });
      connect(flag, &QCheckBox::clicked, this,
              [this, write](bool on) { change([&](Value& study) { write(study, on ? Value(true) : Value()); }); });
      row->addWidget(flag);
      continue;
    }
    const auto notation = [this, value, key = list.key, index, measured = part.key != "count"] {
      const std::optional<Tag> tag =
          measured ? lookUp(*document_->flowsheet(), tagOfItem(item(key, index))) : std::nullopt;
      const Dimension* dimension = tag ? tag->dimension : &dim::none;
      if (key == "sd" && dimension == &dim::temperature) dimension = &dim::temperatureDifference;
      // A deviation in per cent is a share of the measured value, and a bare number after it is not.
      return Notation(key == "sd" ? Value() : value(), *dimension, document_->units());
    };
    ValueEdit* box = makeBox(
        place, [value, notation] { return notation().text(value()); },
        [write, notation](Value& study, const std::string& typed) {
          write(study, parseTyped(notation().spelledOut(qt(typed)).toStdString()));
        });
    box->setAccessibleName(part.title);
    followers_.emplace_back([box, notation] { box->setUnit(notation().symbol()); });
    row->addWidget(makeLabel(part.title, "muted"));
    row->addWidget(box, part.key == "count" ? 2 : 3);
  }
  return row;
}

void StudyForm::addResult(const std::function<std::string()>& key, QWidget* before) {
  ValueEdit* box = makeBox(
      "result", [this, key] { return qt(tagOfItem(at(study(), key()))); },
      [key](Value& study, const std::string& tag) { study[key()] = listedTag(tag); });
  box->completeTags(*document_, ValueEdit::Completion::tags);
  QBoxLayout* row = makeRow();
  if (before != nullptr) row->addWidget(before);
  row->addWidget(box, 1);
  column_->addLayout(row);
}

void StudyForm::addGoal() {
  const auto minimises = [this] { return study().find("minimise") != nullptr; };
  auto* direction = new QComboBox;
  direction->setObjectName("direction");
  direction->addItems({tr("Maximise"), tr("Minimise")});
  followers_.emplace_back([direction, minimises] { direction->setCurrentIndex(minimises() ? 1 : 0); });
  connect(direction, &QComboBox::activated, this, [this](int chosen) {
    change([chosen](Value& study) {
      const std::string from = chosen == 0 ? "minimise" : "maximise";
      const std::string to = chosen == 0 ? "maximise" : "minimise";
      if (study.find(to) != nullptr) study.erase(from);
      for (Member& member : study.members()) member.key = member.key == from ? to : member.key;
    });
  });
  addHeading(tr("Goal"));
  addResult([minimises] { return minimises() ? "minimise" : "maximise"; }, direction);
}

void StudyForm::addFile(const QString& title, const QString& placeholder) {
  ValueEdit* box = makeBox(
      "data", [this] { return qt(at(study(), "data").text()); },
      [](Value& study, const std::string& name) {
        setOrErase(study, "data", name);
        for (const char* key : {"sheet", "columns"}) {
          if (name.empty()) study.erase(key);
        }
      });
  const std::size_t pasted = at(study(), "data").items().size();
  box->setPlaceholderText(pasted > 0 ? tr("a table of %1 lines, kept in the project").arg(pasted) : placeholder);
  QBoxLayout* row = makeRow(nullptr, 0, 2);
  row->addWidget(box, 1);
  const auto addSource = [&](const char* iconName, const char* name, const QString& text,
                             const std::function<Value()>& source) {
    QToolButton* button = makeButton(iconName, text);
    button->setObjectName(name);
    connect(button, &QToolButton::clicked, this,
            [this, title, source] { reportingFailure(this, title, [&] { mapColumns(source()); }); });
    row->addWidget(button);
    return button;
  };
  addSource("open", "browse", tr("Choose a file"), [this, title] {
    const std::filesystem::path project = document_->project().path();
    const QString chosen = QFileDialog::getOpenFileName(
        this, title, qtPath(project.parent_path()), tr("Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods);;All files (*)"));
    return chosen.isEmpty() ? Value() : Value(nameFromProject(pathOf(chosen), project));
  });
  addSource("copy", "pasteTable", tr("Paste a table"),
            [] { return pastedTable(QGuiApplication::clipboard()->text()); });
  QToolButton* map = addSource("equipment", "mapColumns", tr("Choose the sheet, and what its columns stand for"),
                               [this] { return at(study(), "data"); });
  QLabel* mapped = makeParagraph({}, "muted");
  followers_.emplace_back([this, map, mapped] {
    map->setEnabled(!at(study(), "data").isNull());
    QStringList lines;
    if (!at(study(), "sheet").isNull()) lines << tr("Sheet %1").arg(typedText(at(study(), "sheet")));
    for (const Member& column : at(study(), "columns").members()) lines << qt(column.key + " → " + column.value.text());
    mapped->setText(lines.join('\n'));
  });
  addHeading(title);
  column_->addLayout(row);
  column_->addWidget(mapped);
}

void StudyForm::mapColumns(const Value& table) {
  if (table.isNull()) return;
  Value changed = study();
  if (table != at(changed, "data")) changed.erase("sheet");
  changed["data"] = table;
  askForColumns(this, *document_, changed, [document = document_, name = name_](const Value& mapped) {
    document->edit(tr("Change the study %1").arg(qt(name)),
                   [&](Project& project) { project.root()["studies"][name] = mapped; });
  });
}

void StudyForm::addStep() {
  ValueEdit* box = makeBox(
      "step", [this] { return typedText(at(study(), "step")); },
      [](Value& study, const std::string& typed) { setOrErase(study, "step", parseTyped(typed)); });
  box->setPlaceholderText(tr("5 % up and down; temperatures move by 1 K"));
  addHeading(tr("Step"));
  column_->addWidget(box);
}

void StudyForm::addTableRows() {
  const auto read = [this] {
    const Value& rows = at(study(), "rows");
    QStringList names;
    for (const Value& name : rows.items()) names << qt(tagOfItem(name));
    return rows.isList() ? names.join("; ") : qt(rows.text());
  };
  const auto write = [](Value& study, const std::string& typed) {
    Value names = Value::list();
    for (const QString& name : qt(typed).split(';', Qt::SkipEmptyParts)) {
      names.items().push_back(listedTag(name.trimmed().toStdString()));
    }
    study["rows"] = typed == "streams" || typed == "units" || typed == "tanks" ? Value(typed) : names;
  };
  addHeading(tr("Rows"));
  column_->addWidget(makeBox("rows", read, write));
  column_->addWidget(makeParagraph(tr("“streams”, “tanks” or “units”, or names with ; between them"), "muted"));
}

}  // namespace gibbsflow::gui
