#include "app/gui/document/parameter_editor.hpp"

#include <algorithm>

#include "app/gui/document/scenario_edits.hpp"
#include "app/gui/document/switching.hpp"
#include "app/gui/text.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/variables.hpp"

namespace gibbsflow::gui {
namespace {

Member* streamFrom(Project& project, const std::string& outlet) {
  for (Member& stream : project.root()["streams"].members()) {
    const Value* from = stream.value.find("from");
    if (from != nullptr && from->text() == outlet) return &stream;
  }
  return nullptr;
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

QString ParameterEditor::tag(std::string_view path) const {
  return qt(join(names().front().toStdString(), path));
}

std::vector<SharedField> ParameterEditor::fields() const {
  const Project& project = document_->project();
  const std::string first = names().front().toStdString();
  if (project.sectionOf(first) == Section::variables) {
    const Value& entry = *project.find(first);
    const std::optional<Tag> variable = lookUp(*document_->flowsheet(), first);
    const bool measured = variable && !unitOfVariable(entry).empty();
    SharedField value{{.help = "A number or a formula, which other formulas read by this name",
                       .dimension = measured ? variable->dimension : &dim::fraction,
                       .required = true,
                       .origin = Field::Origin::own,
                       .written = valueOfVariable(entry)}};
    value.inScenario = setByScenario(*document_, first);
    return {
        value,
        {{.kind = Field::Kind::text,
          .path = "unit",
          .help = "Its unit. A default one, such as t/h or um, follows the display units; any other is only a label",
          .written = measured ? Value(unitOfVariable(entry)) : Value()}}};
  }
  std::vector<SharedField> shared;
  for (const Field& field : document_->flowsheet()->fields(first)) {
    shared.push_back({field});
    if (field.origin == Field::Origin::preset) shared.back().preset = qt(project.find(first + ".preset")->text());
  }
  for (const QString& name : names()) keepWhatIsShared(shared, *document_->flowsheet(), name.toStdString());
  for (SharedField& field : shared) field.inScenario = setByScenario(*document_, join(first, field.path));
  return shared;
}

void ParameterEditor::forEach(std::string_view path, const Step& step, const QString& mergeKey) const {
  const QString what =
      names().size() == 1 ? tag(path) : QObject::tr("%1 of %2 units").arg(qt(path)).arg(names().size());
  const auto change = [&](Project& project) {
    for (const QString& each : names()) {
      const std::string name = each.toStdString();
      changeAndComplete(project, document_->registry(), name, [&] { step(project, name); });
    }
  };
  document_->edit(QObject::tr("Change %1").arg(what), change, mergeKey);
}

void ParameterEditor::set(const std::string& path, const Value& value, const QString& mergeKey) const {
  const auto step = [&](Project& project, const std::string& name) {
    setOrSwitch(project, document_->registry(), name, path, value);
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
  const std::string name = names().front().toStdString();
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
                           inherited(document_->project(), names().front().toStdString(), field.path) == nullptr)) {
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
  forEach(path, [&](Project& project, const std::string& name) { eraseOwn(project, name, path); });
}

QString ParameterEditor::sharedPreset() const {
  QStringList presets;
  for (const QString& name : names()) {
    const std::optional<std::size_t> index = document_->flowsheet()->findUnit(name.toStdString());
    const PlacedUnit* unit = index ? &document_->flowsheet()->units()[*index] : nullptr;
    presets << (unit != nullptr && unit->preset != nullptr ? qt(unit->own->find("preset")->text()) : QString());
  }
  return presets.count(presets.front()) == presets.size() ? presets.front() : QString();
}

bool ParameterEditor::presetHas(const std::string& path) const {
  const std::span<const Field> own = document_->flowsheet()->fields(names().front().toStdString());
  const Field* field = findField(document_->flowsheet()->fields(sharedPreset().toStdString()), path);
  return field != nullptr && field->active && findField(own, path) != nullptr &&
         findField(own, path)->help == field->help;
}

void ParameterEditor::setInPreset(const std::string& path, const Value& value) const {
  const std::string preset = sharedPreset().toStdString();
  const Registry& registry = document_->registry();
  document_->edit(QObject::tr("Change %1").arg(qt(join(preset, path))), [&](Project& project) {
    changeAndComplete(project, registry, preset, [&] { setOrSwitch(project, registry, preset, path, value); });
    for (const QString& name : names()) eraseOwn(project, name.toStdString(), path);
  });
}

QStringList ParameterEditor::namesWhere(const Field& field, bool on) const {
  QStringList found;
  for (const QString& name : names()) {
    const std::span<const Field> fields = document_->flowsheet()->fields(name.toStdString());
    const Field* flag = findField(fields, field.optionalGroup ? field.path + ".on" : field.path);
    if (on == (flag != nullptr ? flag->value.boolean() : findField(fields, field.path)->origin != Field::Origin::unset))
      found << name;
  }
  return found;
}

void ParameterEditor::switchForm(const Alternative& form) const {
  forEach(form.subject, [&](Project& project, const std::string& name) {
    gui::switchForm(project, document_->registry(), name, form, document_->result(join(name, form.subject)));
  });
}

void ParameterEditor::switchGroup(const Field& group, bool on) const {
  const std::string flag = group.path + ".on";
  const bool hasFlag = findField(document_->flowsheet()->fields(names().front().toStdString()), flag) != nullptr;
  const QStringList already = namesWhere(group, on);
  forEach(group.path, [&](Project& project, const std::string& name) {
    if (already.contains(qt(name))) return;
    if (!hasFlag) return switchOptionalGroup(project, name, group.path, on);
    const Value* usual = inherited(project, name, flag);
    const bool asPreset =
        inherited(project, name, group.path) != nullptr && on == (usual == nullptr || usual->boolean());
    const Value* own = project.find(join(name, flag));
    asPreset&& own != nullptr ? eraseOwn(project, name, flag) : project.set(join(name, flag), on);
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
  const std::span<const Field> taken = document_->flowsheet()->fields(names().front().toStdString());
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
