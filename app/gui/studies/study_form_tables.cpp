// The parts of a StudyForm that name or hold tables.
#include <QBoxLayout>
#include <QClipboard>
#include <QComboBox>
#include <QFileDialog>
#include <QGuiApplication>

#include "app/gui/paths.hpp"
#include "app/gui/studies/column_mapping.hpp"
#include "app/gui/studies/study_form.hpp"
#include "app/gui/studies/study_values.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "core/studies/project_files.hpp"
#include "core/studies/study_reader.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow::gui {
namespace {

bool hasTagsAndTimes(const Value& table, const Document& document) {
  try {
    const Study study{.written = table, .flowsheet = document.flowsheet()};
    return TagSheet(tableSourceOf(StudyReader(study)), *study.flowsheet, TagSheet::Rows::steps).times().has_value();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Value StudyForm::TablePlace::read(const Value& study) const {
  const Value& own = key == "data" ? study : index ? at(at(study, key), std::to_string(*index + 1)) : at(study, key);
  Value table = Value::object();
  if (!own.isObject()) setOrErase(table, "data", own);
  for (const char* part : {"data", "name", "sheet", "columns"}) {
    if (own.find(part) != nullptr) table[part] = at(own, part);
  }
  return table;
}

void StudyForm::TablePlace::write(Value& study, Value table) const {
  if (at(table, "data").isNull()) table = Value::object();
  if (key == "data") {
    for (const char* part : {"data", "sheet", "columns"}) setOrErase(study, part, at(table, part));
    return;
  }
  const Value shortest = table.members().size() > 1 ? table : at(table, "data");
  if (!index) return setOrErase(study, key, shortest);
  study[key].items().at(*index) = shortest.isNull() ? "" : shortest;
}

void StudyForm::addTable(const TablePlace& place, const QString& placeholder, QWidget* last) {
  const std::string name = place.index ? place.key + "." + std::to_string(*place.index + 1) : place.key;
  const auto table = [this, place] { return place.read(study()); };
  ValueEdit* box = makeBox(
      name, [table] { return qt(at(table(), "data").text()); },
      [place](Value& study, const std::string& file) {
        Value changed = place.read(study);
        setOrErase(changed, "data", file);
        place.write(study, changed);
      });
  QBoxLayout* row = makeRow(nullptr, 0, 2);
  row->addWidget(box, 1);
  const auto addButton = [&](const char* iconName, const char* purpose, const QString& text,
                             const std::function<void()>& act) {
    QToolButton* button = makeButton(iconName, text);
    button->setObjectName(place.key == "data" ? purpose : qt(name) + '.' + purpose);
    connect(button, &QToolButton::clicked, this, [this, text, act] { reportingFailure(this, text, act); });
    row->addWidget(button);
    return button;
  };
  addButton("open", "browse", tr("Choose a file"), [this, place] {
    const std::filesystem::path project = document_->project().path();
    const QString chosen =
        QFileDialog::getOpenFileName(this, tr("Choose a table"), qtPath(project.parent_path()),
                                     tr("Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods);;All files (*)"));
    if (!chosen.isEmpty()) takeTable(place, nameFromProject(pathOf(chosen), project));
  });
  addButton("copy", "pasteTable", tr("Paste a table"),
            [this, place] { takeTable(place, pastedTable(QGuiApplication::clipboard()->text())); });
  QToolButton* map = addButton("equipment", "mapColumns", tr("Choose the sheet, and what its columns stand for"),
                               [this, place, table] { mapColumns(place, table()); });
  QWidget* clear = last != nullptr ? nullptr : addButton("remove", "clear", tr("Remove the table"), [this, place] {
    change([&](Value& study) { place.write(study, {}); });
  });
  if (last != nullptr) row->addWidget(last);
  QLabel* mapped = makeParagraph({}, "muted");
  column_->addLayout(row);
  column_->addWidget(mapped);
  followers_.emplace_back([=] {
    const Value now = table();
    const std::size_t pasted = at(now, "data").items().size();
    box->setPlaceholderText(pasted > 0 ? tr("a table of %1 lines, kept in the project").arg(pasted) : placeholder);
    map->setEnabled(!at(now, "data").isNull());
    if (clear != nullptr) clear->setVisible(pasted > 0);
    QStringList lines;
    if (!at(now, "sheet").isNull()) lines << tr("Sheet %1").arg(qt(cellText(at(now, "sheet"))));
    for (const Member& column : at(now, "columns").members()) lines << qt(column.key + " → " + column.value.text());
    mapped->setText(lines.join('\n'));
    mapped->setVisible(!lines.empty());
  });
}

/// A table in time that needs no explaining is taken as it is.
void StudyForm::takeTable(const TablePlace& place, const Value& source) {
  const Value alone = Value::object({{"data", source}});
  if (place.key != "data" && hasTagsAndTimes(alone, *document_))
    return change([&](Value& study) { place.write(study, alone); });
  Value table = place.read(study());
  if (source != at(table, "data")) table.erase("sheet");
  table["data"] = source;
  mapColumns(place, table);
}

void StudyForm::mapColumns(const TablePlace& place, const Value& table) {
  askForColumns(this, *document_, table, [document = document_, name = name_, place](const Value& mapped) {
    document->edit(tr("Change the study %1").arg(qt(name)),
                   [&](Project& project) { place.write(project.root()["studies"][name], mapped); });
  });
}

void StudyForm::addFitData() {
  const bool inTime = study().find("courses") != nullptr;
  auto* kind = new QComboBox;
  kind->setObjectName("fitTo");
  kind->addItems({tr("Surveys of steady states"), tr("Courses in time")});
  kind->setCurrentIndex(inTime ? 1 : 0);
  connect(kind, &QComboBox::activated, this, [this, inTime](int chosen) {
    if ((chosen == 1) == inTime) return;
    change([inTime](Value& study) {
      for (const char* key : {"data", "courses", "from", "sheet", "columns", "hold_back"}) study.erase(key);
      if (!inTime) append(study, "courses", "");
    });
  });
  addHeading(tr("Fit to"), inTime ? makeAddButton("courses", [] { return ""; }) : nullptr);
  column_->addWidget(kind);
  if (!inTime) addTable({"data"}, tr("a file or a pasted table, a survey to a row"));
  for (std::size_t i = 0; i < at(study(), "courses").items().size(); ++i)
    addTable({"courses", i}, tr("one batch, or a history"), makeRemoveButton("courses", i));
  if (inTime) addStart();

  const auto read = [this] {
    const Value& held = at(study(), "hold_back");
    QStringList parts(qt(cellText(held)));
    for (const Value& each : held.items()) parts << qt(cellText(each));
    return parts.mid(held.isList() ? 1 : 0).join(", ");
  };
  ValueEdit* box =
      makeBox("hold_back", read, [](Value& study, const std::string& typed) { setOrErase(study, "hold_back", typed); });
  box->setPlaceholderText(inTime ? tr("courses by name, or the last 25 %")
                                 : tr("names, rows such as 5-8, or the last 25 %"));
  addHeading(tr("Hold back and predict"));
  column_->addWidget(box);
}

}  // namespace gibbsflow::gui
