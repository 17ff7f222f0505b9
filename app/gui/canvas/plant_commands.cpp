#include "app/gui/canvas/plant_commands.hpp"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QSpinBox>
#include <algorithm>
#include <cmath>

#include "app/gui/canvas/editing/wiring.hpp"
#include "app/gui/document/notation.hpp"
#include "app/gui/document/switching.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/parameters/quantity.hpp"

namespace gibbsflow::gui::pfd {
namespace {

/// A small form that stays open, with the reason, for as long as `use` throws InputError.
class Question : public QDialog {
 public:
  Question(QWidget* parent, const QString& title) : QDialog(parent) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(title);
    setMinimumWidth(48 * fontMetrics().averageCharWidth());
  }

  template <typename Control>
  Control* add(const QString& label, const char* name) {
    auto* control = new Control;
    control->setObjectName(name);
    form_->addRow(label, control);
    return control;
  }

  void ask(const std::function<void()>& use) {
    QLabel* problem = makeParagraph({}, "error");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    form_->addRow(problem);
    form_->addRow(buttons);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this, use, problem] {
      try {
        use();
        accept();
      } catch (const InputError& error) {
        problem->setText(lineOf(error.messages().front()));
      }
    });
    for (ValueEdit* box : findChildren<ValueEdit*>())
      connect(box, &ValueEdit::returned, buttons, &QDialogButtonBox::accepted);
    open();
  }

 private:
  QFormLayout* form_ = new QFormLayout(this);
};

struct Row {
  const UnitType* type;
  Value volume;
  std::vector<Value> temperatures;
};

/// The item that has been typed, or else the only one that holds that text. Throws InputError.
int itemTyped(const QComboBox& box) {
  const QString typed = box.currentText().trimmed();
  if (const int exact = box.findText(typed); exact >= 0) return exact;
  if (typed.isEmpty()) throw InputError("", "Choose where it leads.");
  std::vector<std::string> fitting;
  for (int item = 0; item < box.count(); ++item) {
    if (box.itemText(item).contains(typed, Qt::CaseInsensitive)) fitting.push_back(box.itemText(item).toStdString());
  }
  if (fitting.size() == 1) return box.findText(qt(fitting.front()));
  throw InputError(
      "", '"' + typed.toStdString() +
              (fitting.empty() ? "\" is no unit with an inlet." : "\" could be " + listInWords(fitting, "or") + '.'));
}

/// The chosen stream, or the one outlet of the chosen unit.
std::optional<std::size_t> chosenStream(const Editor& editor) {
  const Chosen& chosen = editor.chosen();
  if (chosen.streams.size() == 1) return *chosen.streams.begin();
  if (chosen.units.size() != 1) return std::nullopt;
  const std::vector<std::size_t>& outlets = editor.picture().diagram().units[*chosen.units.begin()].outlets;
  return outlets.size() == 1 ? std::optional(outlets.front()) : std::nullopt;
}

/// Sets the new units in a line from `start`, and then moves them together clear of everything else.
void placeInLine(Diagram& diagram, const Diagram::Unit& model, const QStringList& names, Placement start) {
  constexpr int pitch = 130;
  Diagram crowded = diagram;
  Group added;
  for (const QString& name : names) {
    start.at.rx() += start.mirrored ? -pitch : pitch;
    added.units.insert(diagram.units.size());
    diagram.units.push_back({.name = name.toStdString(), .shape = model.shape, .place = start, .label = model.label});
    crowded.units.push_back(diagram.units.back());
  }
  shift(diagram, added, wayOutWithLabels(std::move(crowded), added));
}

void addRow(Editor& editor, const Row& row, QPoint point) {
  Document& document = editor.document();
  const std::optional<std::size_t> stream = chosenStream(editor);
  Diagram diagram = editor.picture().diagram();
  const Placement start = stream ? *diagram.units[diagram.streams[*stream].from].place : Placement{point};
  if (stream) {
    diagram.streams[*stream].corners.clear();
    diagram.streams[*stream].end.reset();
  }
  QStringList names;
  document.edit(QObject::tr("Insert a row of tanks"), [&](Project& project) {
    const std::string preset = nextName("row_", namesOf(project));
    Value shared = newUnit(*row.type);
    shared.erase("temperature");
    shared["volume"] = row.volume;
    project.root()["presets"][preset] = std::move(shared);
    names.clear();
    for (const Value& temperature : row.temperatures) {
      const std::string name = addUnit(project, *row.type);
      project.set(name, Value::object({{"type", row.type->name}, {"preset", preset}, {"temperature", temperature}}));
      names << qt(name);
    }
    Diagram placed = diagram;
    placeInLine(placed, editor.newcomer(*row.type).unit, names, start);
    storeGeometry(project, placed);
    if (stream)
      insertInto(project, *document.flowsheet(), *stream, names.front().toStdString(), names.back().toStdString());
    for (qsizetype i = 1; i < names.size(); ++i) {
      const std::string name = nextName("S", namesOf(project));
      project.root()["streams"][name] =
          Value::object({{"from", names[i - 1].toStdString()}, {"to", names[i].toStdString()}});
    }
  });
  document.setSelection(names);
}

}  // namespace

std::vector<std::string> switchableUnits(const Editor& editor) {
  std::vector<std::string> names;
  for (const std::size_t unit : editor.chosen().units) {
    const std::string& name = editor.picture().diagram().units[unit].name;
    if (findField(editor.document().flowsheet()->fields(name), "online") != nullptr) names.push_back(name);
  }
  return names;
}

void toggleOnline(Editor& editor) {
  const std::vector<std::string> names = switchableUnits(editor);
  const auto isOff = [&](const std::string& name) { return isOffLine(*editor.document().flowsheet(), name); };
  const bool online = std::ranges::all_of(names, isOff);
  editor.document().edit(online ? QObject::tr("Put on line") : QObject::tr("Take off line"), [&](Project& project) {
    for (const std::string& name : names) {
      const bool usual = online && inherited(project, name, "online") == nullptr;
      usual ? project.erase(name + ".online") : project.set(name + ".online", online);
    }
  });
}

void chooseAlongFlow(Editor& editor, int step) {
  const std::vector<std::size_t> order = flowOrder(editor.picture().diagram());
  if (order.empty()) return;
  const auto chosen = std::ranges::find_first_of(order, editor.chosen().units);
  const std::ptrdiff_t next =
      chosen == order.end() ? 0 : (chosen - order.begin() + step + std::ssize(order)) % std::ssize(order);
  editor.document().reveal(qt(editor.picture().diagram().units[order[next]].name));
}

void askConnection(QWidget* parent, Editor& editor) {
  Document& document = editor.document();
  const std::shared_ptr<const Flowsheet> flowsheet = document.flowsheet();
  const Chosen& chosen = editor.chosen();
  const std::vector<std::size_t> streams = chosen.units.empty()
                                               ? std::vector(chosen.streams.begin(), chosen.streams.end())
                                               : editor.picture().diagram().units[*chosen.units.begin()].outlets;
  if (streams.empty()) return;
  auto* question = new Question(parent, QObject::tr("Connect"));
  auto* from = question->add<QComboBox>(QObject::tr("&From"), "from");
  auto* to = question->add<QComboBox>(QObject::tr("&To"), "to");
  for (const std::size_t stream : streams) from->addItem(qt(sourceOf(*flowsheet, stream)));
  const auto open =
      std::ranges::find_if(streams, [&](std::size_t stream) { return !flowsheet->streams()[stream].declared; });
  if (open != streams.end()) from->setCurrentIndex(static_cast<int>(open - streams.begin()));
  to->setEditable(true);
  to->setCompleter(nullptr);  // it would turn T1 into T10
  to->setInsertPolicy(QComboBox::NoInsert);
  to->lineEdit()->setPlaceholderText(QObject::tr("Type a name, or a part of it"));
  for (const PlacedUnit& unit : flowsheet->units()) {
    if (unit.type == nullptr || !unit.type->hasInlet) continue;
    if (unit.inletNames.empty()) to->addItem(qt(unit.name));
    for (const std::string& inlet : unit.inletNames) to->addItem(qt(join(unit.name, inlet)));
  }
  to->addItem(QObject::tr("Out of the flowsheet"));
  to->setCurrentIndex(-1);
  (streams.size() == 1 ? to : from)->setFocus();
  question->ask([&editor, &document, flowsheet, streams, from, to] {
    const std::size_t stream = streams[from->currentIndex()];
    const int item = itemTyped(*to);
    const bool leaves = item == to->count() - 1;
    Diagram diagram = editor.picture().diagram();
    diagram.streams[stream].corners.clear();
    document.edit(QObject::tr("Connect %1").arg(from->currentText()), [&](Project& project) {
      storeGeometry(project, diagram);
      lead(project, *flowsheet, stream, leaves ? std::nullopt : std::optional(to->itemText(item).toStdString()));
    });
  });
}

void askForRow(QWidget* parent, Editor& editor, QPoint point, const std::function<void()>& added) {
  const Document& document = editor.document();
  const auto type = std::ranges::find(document.registry(), true, &UnitType::hasContents);
  if (type == document.registry().end()) return;
  const std::vector<Field> fields = surveyUnit(*type);
  auto* question = new Question(parent, QObject::tr("Insert a row of tanks"));
  auto* count = question->add<QSpinBox>(QObject::tr("&Tanks"), "count");
  constexpr int mostTanks = 40;
  count->setRange(1, mostTanks);
  count->setValue(6);
  count->selectAll();
  const auto addBox = [&](const QString& label, const char* name, const char* key, double start) {
    const Field field = *findField(fields, key);
    const Notation notation(*field.dimension, document.units());
    auto* box = question->add<ValueEdit>(label, name);
    box->setUnit(notation.symbol());
    box->showValue(notation.text(start, 3));
    return [box, notation, field] { return typedValue(notation.spelledOut(box->text()), field); };
  };
  const auto volume = addBox(QObject::tr("&Volume of each"), "volume", "volume", 4000);
  const auto first = addBox(QObject::tr("&First temperature"), "first", "temperature", 75);
  const auto last = addBox(QObject::tr("&Last temperature"), "last", "temperature", 60);
  question->ask([&editor, point, added, tank = &*type, count, volume, first, last] {
    const auto degrees = [](const Value& typed) {
      if (typed.isFormula())
        throw InputError("temperature", "type a number here; a formula can follow in the inspector");
      return typed.isNumber() ? typed.number() : parseQuantity(typed.text(), dim::temperature);
    };
    const Notation notation(dim::temperature, editor.document().units());
    Row row{tank, volume()};
    for (int i = 0; i < count->value(); ++i) {
      const double temperature = std::lerp(degrees(first()), degrees(last()), i / std::max(count->value() - 1.0, 1.0));
      row.temperatures.push_back(
          typedValue(notation.spelledOut(notation.text(temperature, 4)), {.dimension = &dim::temperature}));
    }
    addRow(editor, row, point);
    added();
  });
}

}  // namespace gibbsflow::gui::pfd
