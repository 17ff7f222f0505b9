#include "app/gui/equipment/equipment_model.hpp"

#include <QApplication>
#include <QPalette>
#include <algorithm>
#include <cmath>

#include "app/gui/document/notation.hpp"
#include "app/gui/document/switching.hpp"
#include "app/gui/text.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/labels.hpp"
#include "core/model/parameters/quantity.hpp"

namespace gibbsflow::gui {
namespace {

using Kind = Field::Kind;

/// A spreadsheet hands back what it was given to about this.
constexpr double sameWithin = 1e-10;

bool fitsACell(const Field& field) {
  return field.active && (field.kind == Kind::number || field.kind == Kind::flag || field.kind == Kind::choice);
}

Value flagOf(const QString& text, const Field& field) {
  const QString word = text.toLower();
  if (QStringList{"yes", "true", "on", "1"}.contains(word)) return true;
  if (QStringList{"no", "false", "off", "0"}.contains(word)) return false;
  throw InputError(field.path, '"' + text.toStdString() + "\" is not Yes or No");
}

Value choiceOf(const QString& text, const Field& field) {
  for (const Choice& choice : field.choices) {
    if (text == qt(choice.name) || text.compare(qt(humanName(choice)), Qt::CaseInsensitive) == 0) return choice.name;
  }
  throw InputError(field.path, '"' + text.toStdString() + "\" is not one of its choices");
}

bool unchanged(const Value& value, const Field& field) {
  if (field.kind != Kind::number) return value == field.value;
  if (value.isFormula() || field.written.isFormula() || !field.value.isNumber()) return value == field.written;
  const double number = value.isNumber() ? value.number() : parseQuantity(value.text(), *field.dimension);
  return std::abs(number - field.value.number()) <= sameWithin * std::abs(number);
}

}  // namespace

std::vector<EquipmentModel::Column> EquipmentModel::offered() const {
  std::vector<Column> all;
  const auto offer = [&all](Column column) {
    if (std::ranges::count(all, column.path, &Column::path) == 0) all.push_back(std::move(column));
  };
  for (const QString& name : names_) {
    for (const Field& field : document_->flowsheet()->fields(name.toStdString())) {
      if (!fitsACell(field)) continue;
      const std::string group = humanPath(parentOf(field.path));
      const std::string title = group.empty() ? humanName(field) : group + ' ' + inPhrase(humanName(field));
      offer({field.path, sentence(qt(title)), field.dimension, true});
    }
  }
  if (type_ == nullptr) return all;
  for (const Result& result : type_->results) offer({std::string(result.key), labelOf(result.key), result.dimension});
  for (const std::string& key : type_->hasContents ? usualStreamKeys() : std::vector<std::string>()) {
    const StreamQuery query = StreamQuery::parse(key).value();
    offer({key, qt(humanName(query)), query.property->dimension});
  }
  return all;
}

std::vector<std::string> EquipmentModel::chosenPaths() const {
  std::vector<std::string> paths;
  if (type_ == nullptr) return paths;
  const Value* chosen = &document_->project().root();
  for (const std::string_view key : {std::string_view("drawing"), std::string_view("tables"), type_->name})
    chosen = chosen != nullptr ? chosen->find(key) : nullptr;
  if (chosen != nullptr && chosen->isList()) {
    for (const Value& item : chosen->items()) paths.push_back(item.text());
    return paths;
  }
  if (type_->hasContents) {
    return {"online",      "volume", "temperature", "residence_time", "a_c", "solids_concentration",
            "growth_rate", "d50",    "yield"};
  }
  for (const Column& column : offered()) {
    const auto written = [&](const QString& name) {
      const Field* field = findField(document_->flowsheet()->fields(name.toStdString()), column.path);
      return field != nullptr ? field->origin != Field::Origin::unset
                              : !column.parameter && document_->result(join(name.toStdString(), column.path));
    };
    if (column.path == "online" || std::ranges::any_of(names_, written)) paths.push_back(column.path);
  }
  return paths;
}

void EquipmentModel::follow(const UnitType* type) {
  type_ = type;
  QStringList names;
  for (const PlacedUnit& unit : document_->flowsheet()->units()) {
    if (type != nullptr && unit.type == type) names << qt(unit.name);
  }
  // The view asks about its old rows until it is told of the new ones.
  std::swap(names_, names);
  const std::vector<Column> all = offered();
  std::vector<Column> columns;
  for (const std::string& path : chosenPaths()) {
    if (const auto found = std::ranges::find(all, path, &Column::path); found != all.end()) columns.push_back(*found);
  }
  std::swap(names_, names);
  const bool reshaped = names != names_ || !std::ranges::equal(columns, columns_, {}, &Column::path, &Column::path);
  if (reshaped) beginResetModel();
  names_ = std::move(names);
  columns_ = std::move(columns);
  if (reshaped) return endResetModel();
  if (names_.empty() || columns_.empty()) return;
  emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
  emit headerDataChanged(Qt::Horizontal, 0, columnCount({}) - 1);
}

void EquipmentModel::toggleColumn(const std::string& path) {
  std::vector<std::string> paths = chosenPaths();
  if (std::erase(paths, path) == 0) paths.push_back(path);
  document_->edit(tr("Choose columns"), [&](Project& project) {
    project.root()["drawing"]["tables"][type_->name] = Value::list({paths.begin(), paths.end()});
  });
}

QString EquipmentModel::tag(const QModelIndex& cell) const {
  return names_[cell.row()] + '.' + qt(columns_[cell.column()].path);
}

const Field* EquipmentModel::fieldAt(int row, int column) const {
  const Field* field = findField(document_->flowsheet()->fields(names_[row].toStdString()), columns_[column].path);
  return field != nullptr && fitsACell(*field) ? field : nullptr;
}

QString EquipmentModel::heading(int column) const {
  return withUnit(columns_[column].title, document_->unitOf(*columns_[column].dimension));
}

std::optional<double> EquipmentModel::resultAt(int row, int column) const {
  const Solution* solution = document_->solution().get();
  if (solution == nullptr || document_->outdated() || !solution->flowsheet->findUnit(names_[row].toStdString()))
    return std::nullopt;
  const std::optional<double> value = document_->result(tag(index(row, column)).toStdString());
  return value ? std::optional(document_->unitOf(*columns_[column].dimension).fromDefault(*value)) : std::nullopt;
}

QString EquipmentModel::textOf(const Field& field, int column) const {
  if (field.kind == Kind::flag) return field.value.boolean() ? tr("Yes") : tr("No");
  for (const Choice& choice : field.choices) {
    if (choice.name == field.value.text()) return qt(humanName(choice));
  }
  if (field.written.isFormula() || !field.value.isNumber()) return qt(field.written.text());
  const Notation notation(*field.dimension, document_->units());
  return notation.text(field.value.number()) +
         (field.dimension == columns_[column].dimension ? "" : ' ' + notation.symbol());
}

QVariant EquipmentModel::exported(int row, int column) const {
  const Field* field = fieldAt(row, column);
  if (!columns_[column].parameter) return resultAt(row, column).value_or(qQNaN());
  if (field == nullptr) return {};
  const bool plain =
      field->value.isNumber() && !field->written.isFormula() && field->dimension == columns_[column].dimension;
  return plain ? QVariant(document_->unitOf(*field->dimension).fromDefault(field->value.number()))
               : textOf(*field, column);
}

QVariant EquipmentModel::data(const QModelIndex& cell, int role) const {
  const Field* field = fieldAt(cell.row(), cell.column());
  const QString text = field != nullptr ? textOf(*field, cell.column()) : QString();
  const QPalette palette = QApplication::palette();
  switch (role) {
    case Qt::EditRole:
      return text;
    case Qt::DisplayRole:
      if (field == nullptr && columns_[cell.column()].parameter) return "–";
      return text.isEmpty() ? shortNumber(resultAt(cell.row(), cell.column())) : text;
    case Qt::TextAlignmentRole:
      return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
    case Qt::ForegroundRole:
      if (text.isEmpty()) return palette.brush(QPalette::PlaceholderText);
      return field->origin == Field::Origin::preset ? palette.brush(QPalette::Highlight) : QVariant();
    case Qt::BackgroundRole:
      return field == nullptr ? palette.brush(QPalette::Window) : QVariant();
    case Qt::ToolTipRole:
      return plainTip(tag(cell) +
                      (field != nullptr && field->origin == Field::Origin::preset ? tr(", from its preset") : ""));
    default:
      return {};
  }
}

QVariant EquipmentModel::headerData(int section, Qt::Orientation orientation, int role) const {
  if (orientation == Qt::Vertical) return role == Qt::DisplayRole ? names_.value(section) : QVariant();
  if (section >= columnCount({})) return {};
  if (role == Qt::ToolTipRole) return plainTip(qt(columns_[section].path));
  if (role == Qt::TextAlignmentRole) return static_cast<int>(Qt::AlignRight | Qt::AlignTop);
  if (role != Qt::DisplayRole) return {};
  return columns_[section].title + '\n' + qt(document_->unitOf(*columns_[section].dimension).symbol);
}

Qt::ItemFlags EquipmentModel::flags(const QModelIndex& cell) const {
  const Qt::ItemFlags usual = QAbstractTableModel::flags(cell);
  return cell.isValid() && fieldAt(cell.row(), cell.column()) != nullptr ? usual | Qt::ItemIsEditable : usual;
}

bool EquipmentModel::setData(const QModelIndex& cell, const QVariant& value, int /*role*/) {
  const QString text = value.toString().trimmed();
  return text == data(cell, Qt::EditRole) || enter(tr("Change %1").arg(tag(cell)), {{cell.row(), cell.column(), text}});
}

Value EquipmentModel::valueOf(const Field& field, const Entry& entry) const {
  if (field.kind == Kind::flag) return flagOf(entry.text, field);
  if (field.kind == Kind::choice) return choiceOf(entry.text, field);
  if (entry.text == qt(field.written.text())) return field.written;
  const Dimension& heading = *columns_[entry.column].dimension;
  bool bare = false;
  entry.text.toDouble(&bare);
  if (bare && field.dimension != &heading) {
    throw InputError(field.path, entry.text.toStdString() + " needs a unit, since this one is " +
                                     std::string(field.dimension->name));
  }
  return typedValue(Notation(heading, document_->units()).spelledOut(entry.text), field);
}

void EquipmentModel::write(Project& project, const Entry& entry) const {
  const Field& field = *fieldAt(entry.row, entry.column);
  const std::string name = names_[entry.row].toStdString();
  const Registry& registry = document_->registry();
  if (entry.text.isEmpty()) {
    if (field.required && inherited(project, name, field.path) == nullptr)
      throw InputError(field.path, "a value is needed here");
    return changeAndComplete(project, registry, name, [&] { eraseOwn(project, name, field.path); });
  }
  const Value value = valueOf(field, entry);
  if (value == field.written || unchanged(value, field)) return;
  changeAndComplete(project, registry, name, [&] { setOrSwitch(project, registry, name, field.path, value); });
}

bool EquipmentModel::enter(const QString& description, const std::vector<Entry>& entries) {
  return document_->edit(description, [&](Project& project) {
    for (const Entry& entry : entries) {
      try {
        if (fieldAt(entry.row, entry.column) != nullptr) write(project, entry);
      } catch (const InputError& error) {
        const QString cell = names_[entry.row] + ", " + columns_[entry.column].title;
        throw InputError("", cell.toStdString() + ": " + error.messages().front().text);
      }
    }
  });
}

}  // namespace gibbsflow::gui
