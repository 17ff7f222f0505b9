#include "app/gui/document/parameter_editor.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <cmath>

#include "app/gui/text.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow::gui {
namespace {

const Value* inherited(const Project& project, const std::string& name, std::string_view path) {
  const Value* preset = project.find(name + ".preset");
  return preset != nullptr && preset->isText() ? project.find(join(preset->text(), path)) : nullptr;
}

/// "2500" and "0.005", but "5e8" and "1e-9".
QString plainNumber(double number) {
  static const QRegularExpression padding(R"(\.?0*e\+?(-?)0*(\d))");
  const bool ordinary = number == 0 || (std::abs(number) >= 1e-4 && std::abs(number) < 1e6);
  return ordinary ? QString::number(number, 'g', 12) : QString::number(number, 'e', 11).replace(padding, R"(e\1\2)");
}

/// "2.5 ML" gives "2.5" and "ML".
std::pair<QString, QString> splitQuantity(const QString& text) {
  static const QRegularExpression form(R"(^([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)$)");
  const QRegularExpressionMatch match = form.match(text.trimmed());
  return {match.captured(1), match.captured(2)};
}

bool inDefaultUnit(const Value& written, const Dimension& dimension) {
  if (!written.isText() || !hasUnitOf(written.text(), dimension)) return false;
  const std::string unit = splitQuantity(qt(written.text())).second.toStdString();
  return !unit.empty() && hasUnitOf("1 " + unit, dimension) && parseQuantity("1 " + unit, dimension) == 1;
}

Member* streamFrom(Project& project, const std::string& outlet) {
  for (Member& stream : project.root()["streams"].members()) {
    const Value* from = stream.value.find("from");
    if (from != nullptr && from->text() == outlet) return &stream;
  }
  return nullptr;
}

void takeAway(Project& project, const std::string& name, const std::string& path) {
  if (inherited(project, name, path) != nullptr)
    return project.set(join(name, path), {});  // null takes back a preset's
  project.erase(join(name, path));
}

const Value* valueAt(const Value* group, std::string_view path) {
  for (; group != nullptr && !path.empty(); path = splitTag(path).path) group = group->find(splitTag(path).name);
  return group;
}

void keepWhatIsShared(std::vector<SharedField>& shared, const Flowsheet& flowsheet, const std::string& name) {
  const std::span<const Field> fields = flowsheet.fields(name);
  const std::optional<std::size_t> index = flowsheet.findUnit(name);
  const PlacedUnit* unit = index ? &flowsheet.units()[*index] : nullptr;
  std::erase_if(shared, [&](SharedField& field) {
    const Field* other = findField(fields, field.path);
    if (other == nullptr || other->kind != field.kind) return true;
    const bool formula = field.written.isFormula() || other->written.isFormula();
    const bool presence = (other->origin == Field::Origin::unset) != (field.origin == Field::Origin::unset);
    field.mixed |= other->value != field.value || (formula && other->written != field.written) ||
                   (field.optionalGroup && presence);
    field.active &= other->active;
    if (other->origin != Field::Origin::preset || qt(valueAt(unit->own, "preset")->text()) != field.preset)
      field.preset.clear();
    field.overrides |=
        unit != nullptr && valueAt(unit->preset, field.path) != nullptr && valueAt(unit->own, field.path) != nullptr;
    return false;
  });
}

}  // namespace

QString editableText(const Value& written, const Dimension& dimension) {
  if (written.isNull()) return {};
  if (written.isNumber()) return plainNumber(written.number());
  if (inDefaultUnit(written, dimension)) return splitQuantity(qt(written.text())).first;
  return qt(written.isText() ? written.text() : inlineJson(written));
}

Value typedValue(const QString& typed, const Field& field) {
  const std::string text = typed.trimmed().toStdString();
  if (text.starts_with('=')) return text;
  double number = 0;
  try {
    number = parseQuantity(text, *field.dimension);
  } catch (const QuantityError& error) {
    throw InputError(field.path, error.what());
  }
  if (!field.range.contains(number)) {
    const bool meantPercent = field.dimension == &dim::fraction && number > 1 && !text.ends_with('%');
    throw InputError(field.path, text + " is out of range: it must be " + field.range.describe(*field.dimension) +
                                     (meantPercent ? "; for per cent, type " + text + " %" : ""));
  }
  if (hasUnitOf(text, *field.dimension)) return text;
  // Where a parameter takes two kinds of quantity, only the unit says which is meant.
  const bool hadUnit = field.written.isText() && hasUnitOf(field.written.text(), *field.dimension);
  if (!hadUnit || field.dimension->unit.empty()) return number;
  return editableText(number, dim::none).toStdString() + " " + std::string(field.dimension->unit);
}

QString ParameterEditor::tag(std::string_view path) const {
  return qt(join(names_.front().toStdString(), path));
}

std::vector<SharedField> ParameterEditor::fields() const {
  const Project& project = document_->project();
  const std::string first = names_.front().toStdString();
  if (project.sectionOf(first) == Section::variables) {
    return {{{.help = "A number or a formula, which other formulas read by this name",
              .dimension = &dim::fraction,
              .required = true,
              .origin = Field::Origin::own,
              .written = *project.find(first)}}};
  }
  std::vector<SharedField> shared;
  for (const Field& field : document_->flowsheet()->fields(first)) {
    shared.push_back({field});
    if (field.origin == Field::Origin::preset) shared.back().preset = qt(project.find(first + ".preset")->text());
  }
  for (const QString& name : names_) keepWhatIsShared(shared, *document_->flowsheet(), name.toStdString());
  return shared;
}

void ParameterEditor::forEach(std::string_view path, const Step& step, const QString& mergeKey) const {
  const QString what = names_.size() == 1 ? tag(path) : QObject::tr("%1 of %2 units").arg(qt(path)).arg(names_.size());
  const auto change = [&](Project& project) {
    for (const QString& each : names_) {
      const std::string name = each.toStdString();
      changeAndComplete(project, document_->registry(), name, [&] { step(project, name); });
    }
  };
  document_->edit(QObject::tr("Change %1").arg(what), change, mergeKey);
}

void ParameterEditor::set(const std::string& path, const Value& value, const QString& mergeKey) const {
  const auto step = [&](Project& project, const std::string& name) {
    setParameter(project, document_->registry(), join(name, path), value);
  };
  forEach(path, step, mergeKey);
}

void ParameterEditor::setAll(const std::vector<Member>& values) const {
  forEach(values.front().key, [&](Project& project, const std::string& name) {
    for (const Member& each : values) {
      if (each.value.isNull()) takeAway(project, name, each.key);
      if (!each.value.isNull()) setParameter(project, document_->registry(), join(name, each.key), each.value);
    }
  });
}

bool ParameterEditor::engineAccepts(const std::string& path, const Value& value) const {
  const std::string name = names_.front().toStdString();
  Project trial = document_->project();
  if (trial.sectionOf(name) != Section::units && trial.sectionOf(name) != Section::presets) return false;
  setParameter(trial, document_->registry(), join(name, path), value);
  return std::ranges::none_of(checkAlone(trial, document_->registry(), name)->messages(), [&](const Message& message) {
    return message.severity == Severity::error && message.tag == join(name, path);
  });
}

void ParameterEditor::setTyped(const Field& field, const QString& typed) const {
  const std::string text = typed.trimmed().toStdString();
  if (text.empty()) {
    if (field.required && (field.origin != Field::Origin::own || field.path.empty() ||
                           inherited(document_->project(), names_.front().toStdString(), field.path) == nullptr)) {
      throw InputError(field.path, "a value is needed here");
    }
    return field.origin == Field::Origin::preset ? set(field.path, {}) : reset(field.path);
  }
  if (field.kind == Field::Kind::text) return set(field.path, text);
  try {
    set(field.path, typedValue(typed, field));
  } catch (const InputError&) {
    // Some parameters also take another kind of quantity, or a word.
    if (!engineAccepts(field.path, text)) throw;
    set(field.path, text);
  }
}

void ParameterEditor::reset(const std::string& path) const {
  forEach(path, [&](Project& project, const std::string& name) {
    project.erase(join(name, path));
    for (std::string_view group = parentOf(path); !group.empty(); group = parentOf(group)) {
      const Value* own = project.find(join(name, group));
      const bool idle = own != nullptr && *own == Value::object() && inherited(project, name, group) != nullptr;
      if (idle) project.erase(join(name, group));
    }
  });
}

void ParameterEditor::switchGroup(const Field& group, bool on) const {
  const std::string flag = group.path + ".on";
  if (findField(document_->flowsheet()->fields(names_.front().toStdString()), flag) != nullptr) return set(flag, on);
  forEach(group.path, [&](Project& project, const std::string& name) {
    if (!on) return takeAway(project, name, group.path);
    const Value* own = project.find(join(name, group.path));
    if (own == nullptr || own->isNull())
      setParameter(project, document_->registry(), join(name, group.path), Value::object());
  });
}

void ParameterEditor::addItem(const Field& list) const {
  Value items = list.written.isList() ? list.written : Value::list();
  items.items().push_back(Value::object());
  set(list.path, items);
}

void ParameterEditor::removeItem(const std::string& path) const {
  forEach(path, [&](Project& project, const std::string& name) {
    setParameter(project, document_->registry(), join(name, path), {});  // makes an inherited list its own
    project.erase(join(name, path));
    if (project.find(join(name, parentOf(path)))->items().empty()) takeAway(project, name, std::string(parentOf(path)));
  });
}

void ParameterEditor::addShare(const Field& shares) const {
  const std::span<const Field> taken = document_->flowsheet()->fields(names_.front().toStdString());
  int number = static_cast<int>(shares.written.members().size()) + 1;
  const auto path = [&] { return shares.path + ".outlet_" + std::to_string(number); };
  while (findField(taken, path()) != nullptr) ++number;
  set(path(), 0);
}

void ParameterEditor::renameShare(const SharedField& share, const QString& name) const {
  const std::string key = name.trimmed().toStdString();
  if (key == share.key()) return;
  forEach(share.path, [&](Project& project, const std::string& unit) {
    const std::string path = join(share.parent(), key);
    if (const auto fault = nameFault(key)) throw InputError(share.path, *fault);
    if (project.find(join(unit, path)) != nullptr) throw InputError(path, "another outlet has this name");
    if (const Value* own = project.find(join(unit, share.path)); own != nullptr && !share.overrides) {
      Value shares = *project.find(join(unit, share.parent()));
      std::ranges::find(shares.members(), share.key(), &Member::key)->key = key;
      project.set(join(unit, share.parent()), shares);
    } else {
      takeAway(project, unit, share.path);
      project.set(join(unit, path), share.written);
    }
    if (Member* stream = streamFrom(project, join(unit, share.key()))) stream->value["from"] = join(unit, key);
  });
}

void ParameterEditor::removeShare(const SharedField& share) const {
  forEach(share.path, [&](Project& project, const std::string& name) {
    takeAway(project, name, share.path);
    if (const Member* stream = streamFrom(project, join(name, share.key()))) project.erase(std::string(stream->key));
  });
}

}  // namespace gibbsflow::gui
