#include "app/gui/studies/study_form.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>

#include "app/gui/document/notation.hpp"
#include "app/gui/studies/new_study.hpp"
#include "app/gui/studies/study_values.hpp"
#include "app/gui/text.hpp"
#include "app/gui/time/new_run.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "core/model/project/json.hpp"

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

QString typedText(const Value& value) {
  return value.isNull() || value.isText() ? qt(value.text()) : qt(inlineJson(value));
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
  if (type && type != StudyType::simulate) column_->addWidget(makeParagraph(purposeOf(*type), "muted"));
  if (type == StudyType::sweep) {
    addList(
        {"vary", tr("Vary"), parameters, {{"from", tr("From")}, {"to", tr("To")}, {"count", tr("Cases")}, {"log"}}});
    addList({"get", tr("Results")});
    addHeading(tr("Table of cases"));
    addTable({"data"}, tr("optional: tags as the header"));
  } else if (type == StudyType::tune) {
    addList(adjust);
    addList({"targets", tr("Targets"), results, {{"value", tr("Target")}}});
  } else if (type == StudyType::fit) {
    addList(adjust);
    addFitData();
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
  } else if (type == StudyType::simulate) {
    addLength();
    addStart();
    addList({"at", tr("Steps"), parameters, {{"time", tr("At")}, {"value", tr("to")}}, tr("None")});
    addList({"get", tr("Trends")});
    addHeading(tr("Schedule"));
    addTable({"schedule"}, tr("times and parameters"));
    addHeading(tr("Measured points"));
    addTable({"measured"}, tr("times and results"));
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

QWidget* StudyForm::makeAddButton(const std::string& key, const std::function<Value()>& newItem) {
  QToolButton* add = makeButton("add", tr("Add"));
  add->setObjectName(qt(key + ".add"));
  add->setFocusPolicy(Qt::StrongFocus);
  connect(add, &QToolButton::clicked, this,
          [this, key, newItem] { change([&](Value& study) { append(study, key, newItem()); }); });
  return add;
}

QWidget* StudyForm::makeRemoveButton(const std::string& key, std::size_t index) {
  QToolButton* remove = makeButton("remove", tr("Remove"));
  remove->setObjectName(qt(key + "." + std::to_string(index + 1) + ".remove"));
  connect(remove, &QToolButton::clicked, this,
          [this, key, index] { change([&](Value& study) { eraseItem(study, key, index); }); });
  return remove;
}

void StudyForm::addList(const List& list) {
  const auto newItem = [this, isStep = list.key == "at"] { return isStep ? newStep(*document_, study(), 0) : ""; };
  addHeading(list.title, makeAddButton(list.key, newItem));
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
    if (list.key != "at") group[list.parts[0].key] = bounds->first;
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

  QBoxLayout* row = makeRow();
  row->addWidget(box, 1);
  row->addWidget(makeRemoveButton(list.key, index));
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
    const auto notation = [this, value, key = list.key, index, measured = part.key != "count",
                           isTime = part.key == "time"] {
      if (isTime) return Notation(value(), dim::time, document_->units());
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

void StudyForm::addLength() {
  QBoxLayout* row = makeRow(nullptr, 0, 5);
  for (const List::Part& part : {List::Part{"for", tr("Run for")}, List::Part{"every", tr("a row every")}}) {
    const auto notation = [this, part] { return Notation(at(study(), part.key), dim::time, document_->units()); };
    ValueEdit* box = makeBox(
        part.key, [this, part, notation] { return notation().text(at(study(), part.key)); },
        [part, notation](Value& study, const std::string& typed) {
          setOrErase(study, part.key, parseTyped(notation().spelledOut(qt(typed)).toStdString()));
          if (study.find("for") != nullptr) study.erase("times");
        });
    box->setAccessibleName(part.title);
    followers_.emplace_back([this, box, part, notation] {
      const std::size_t given = at(study(), "times").items().size();
      box->setPlaceholderText(given > 0 ? tr("%1 times").arg(given) : part.key == "every" ? tr("1 %") : QString());
      box->setUnit(at(study(), part.key).isNull() ? QString() : notation().symbol());
    });
    row->addWidget(makeLabel(part.title, "muted"));
    row->addWidget(box, 1);
  }
  column_->addLayout(row);
}

void StudyForm::addStart() {
  auto* start = new QComboBox;
  start->setObjectName("from");
  start->setAccessibleName(tr("Start from"));
  start->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  start->addItem(tr("the charges, or else the steady state"), "");
  start->addItem(tr("the steady state"), "steady");
  start->addItem(tr("the tanks' initial charges"), "initial");
  start->addItem(tr("steady at the first measured row"), "first-row");
  followers_.emplace_back([this, start] { start->setCurrentIndex(start->findData(qt(at(study(), "from").text()))); });
  connect(start, &QComboBox::activated, this, [this, start] {
    change([start](Value& study) { setOrErase(study, "from", start->currentData().toString().toStdString()); });
  });
  QBoxLayout* row = makeRow(nullptr, 0, 5);
  row->addWidget(makeLabel(tr("From"), "muted"));
  row->addWidget(start, 1);
  column_->addLayout(row);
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
