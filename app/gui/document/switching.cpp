#include "app/gui/document/switching.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "app/gui/document/partition_forms.hpp"
#include "app/gui/document/set_aside.hpp"
#include "app/gui/document/size_forms.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int convertedDigits = 6;

bool meansTheSame(const Field* one, const Field* other) {
  return one != nullptr && other != nullptr && one->kind == other->kind && one->help == other->help &&
         one->dimension == other->dimension && one->fallback == other->fallback;
}

Value ownGroup(const Project& project, const std::string& tag) {
  const Value* own = project.find(tag);
  return own != nullptr && own->isObject() ? *own : Value::object();
}

/// A key that the preset holds for another law would reach this one too, so the unit says what this law starts from.
void shieldFromPreset(Project& project, const std::string& name, const std::string& path, std::span<const Field> before,
                      std::span<const Field> now) {
  for (const Field& field : now) {
    if (parentOf(field.path) != path || lastKeyOf(field.path) == "model" ||
        inherited(project, name, field.path) == nullptr || project.find(join(name, field.path)) != nullptr ||
        meansTheSame(findField(before, field.path), &field))
      continue;
    project.set(join(name, field.path), field.required ? field.example : field.fallback);
  }
}

double meanOf(const Value& list) {
  const auto add = [](double sum, const Value& item) { return sum + (item.isList() ? meanOf(item) : item.number()); };
  return std::accumulate(list.items().begin(), list.items().end(), 0.0, add) / static_cast<double>(list.items().size());
}

/// The lists of a table, whose last holds its values and whose first their places.
std::vector<const Field*> listsIn(std::span<const Field> fields, std::string_view table) {
  std::vector<const Field*> lists;
  for (const Field& field : fields) {
    const bool list = field.kind == Field::Kind::numbers || field.kind == Field::Kind::rows;
    if (list && parentOf(field.path) == table) lists.push_back(&field);
  }
  return lists;
}

/// The table's value where the unit runs, if the unit has a parameter of the name of its places, and else its mean.
double oneValueOf(std::span<const Field> fields, const std::string& table) {
  const std::vector<const Field*> lists = listsIn(fields, table);
  if (lists.empty() || lists.back()->value.items().empty())
    throw InputError(table, "the table has no values to convert");
  const std::vector<Value>& values = lists.back()->value.items();
  const std::vector<Value>& places = lists.front()->value.items();
  const Field* own = findField(fields, lastKeyOf(lists.front()->path));
  if (own == nullptr || !own->value.isNumber() || places.size() != values.size()) return meanOf(lists.back()->value);
  const auto at = [&](std::size_t row) { return values[row].isList() ? meanOf(values[row]) : values[row].number(); };
  const std::size_t above = std::ranges::lower_bound(places, own->value.number(), {}, &Value::number) - places.begin();
  if (above == 0 || above == places.size()) return at(above == 0 ? 0 : above - 1);
  const double low = places[above - 1].number();
  return std::lerp(at(above - 1), at(above), (own->value.number() - low) / (places[above].number() - low));
}

/// A table that gives this value everywhere.
void spreadOverTable(Project& project, const Registry& registry, const std::string& name, const std::string& table,
                     double value) {
  project.set(join(name, table), Value::object());
  const auto now = checkAlone(project, registry, name);
  const std::vector<const Field*> lists = listsIn(now->fields(name), table);
  for (const Field* list : lists) {
    const std::vector<double> same(lists.front()->example.items().size(), value);
    project.set(join(name, list->path), list == lists.back() ? Value::listOf(same) : list->example);
  }
}

/// A table gains or loses its second axis.
void switchAxis(Project& project, const std::string& name, std::span<const Field> fields, const Member& axis) {
  const Field& values = *listsIn(fields, parentOf(axis.key)).back();
  Value converted = Value::list();
  for (const Value& row : values.value.items()) {
    converted.items().push_back(axis.value.isNull() ? Value(roundToDigits(meanOf(row), convertedDigits))
                                                    : Value::list(std::vector(axis.value.items().size(), row)));
  }
  axis.value.isNull() ? takeAway(project, name, axis.key) : project.set(join(name, axis.key), axis.value);
  project.set(join(name, values.path), converted);
}

void convertForm(Project& project, const Registry& registry, const std::string& name, const Alternative& form,
                 std::optional<double> solved) {
  const auto before = checkAlone(project, registry, name);
  const std::span<const Field> fields = before->fields(name);
  if (form.kind == Alternative::Kind::axis) return switchAxis(project, name, fields, form.list);
  if (form.kind == Alternative::Kind::sizeColumn) {
    return project.set(join(name, form.subject),
                       sizeTableAs(*before, name, form.subject, std::string(lastKeyOf(form.list.key))));
  }
  const Field* field = findField(fields, form.subject);
  if (field->kind == Field::Kind::group)
    return project.set(join(name, form.subject), roundToDigits(oneValueOf(fields, form.subject), convertedDigits));
  if (field->written.isFormula() && !solved)
    throw InputError(field->path, "its formula has no value yet that a table could start from");
  const double own = (field->value.isNumber() ? field->value : field->example).number();
  spreadOverTable(project, registry, name, form.subject,
                  field->written.isFormula() ? roundToDigits(*solved, convertedDigits) : own);
}

}  // namespace

const Value* inherited(const Project& project, const std::string& name, std::string_view path) {
  const Value* preset = project.find(name + ".preset");
  return preset != nullptr && preset->isText() ? project.find(join(preset->text(), path)) : nullptr;
}

void eraseOwn(Project& project, const std::string& name, const std::string& path) {
  project.erase(join(name, path));
  for (std::string_view group = parentOf(path); !group.empty(); group = parentOf(group)) {
    const Value* own = project.find(join(name, group));
    const bool idle = own != nullptr && *own == Value::object() && inherited(project, name, group) != nullptr;
    if (idle) project.erase(join(name, group));
  }
}

void takeAway(Project& project, const std::string& name, const std::string& path) {
  if (inherited(project, name, path) != nullptr)
    return project.set(join(name, path), {});  // null takes back a preset's
  project.erase(join(name, path));
}

void switchOptionalGroup(Project& project, const std::string& name, const std::string& path, bool on) {
  const std::string tag = join(name, path);
  const Value* own = project.find(tag);
  const bool present = own != nullptr && !own->isNull();
  if (!on) {
    if (present && project.sectionOf(name) != Section::streams) setAside(project, tag, "", *own);
    return takeAway(project, name, path);
  }
  if (present) return;
  if (std::optional<Value> kept = takeBack(project, tag, "")) return project.set(tag, std::move(*kept));
  inherited(project, name, path) != nullptr ? eraseOwn(project, name, path) : project.set(tag, Value::object());
}

void switchLaw(Project& project, const Registry& registry, const std::string& name, const std::string& path,
               const std::string& law) {
  const std::string tag = join(name, path);
  const auto before = checkAlone(project, registry, name);
  const std::span<const Field> was = before->fields(name);
  const Field* choice = findField(was, path + ".model");
  if (choice == nullptr || choice->value.text() == law) return setParameter(project, registry, tag + ".model", law);

  const Value old = ownGroup(project, tag);
  setParameter(project, registry, tag + ".model", law);
  const auto after = checkAlone(project, registry, name);
  const auto carried = [&](const std::string& key) {
    return key == "model" ||
           meansTheSame(findField(was, join(path, key)), findField(after->fields(name), join(path, key)));
  };
  // The whole of a distribution is its law's, since even a d50 that carries over may then be changed.
  const bool distribution = choosesDistribution(*choice);
  Value left = old;
  Value group = ownGroup(project, tag);
  std::erase_if(left.members(),
                [&](const Member& member) { return member.key == "model" || (!distribution && carried(member.key)); });
  std::erase_if(group.members(), [&](const Member& member) { return !carried(member.key); });
  std::optional<Value> kept = takeBack(project, tag, law);
  if (!kept && distribution) kept = distributionAs(*before, name, path, law);
  if (!kept && path == "partition") kept = partitionAs(*before, name, law);
  const Value restored = kept.value_or(Value());
  for (const Member& member : restored.members()) group[member.key] = member.value;
  if (!left.members().empty()) setAside(project, tag, choice->value.text(), std::move(left));
  project.set(tag, std::move(group));

  const Value* presetLaw = inherited(project, name, path + ".model");
  if (presetLaw != nullptr && presetLaw->text() == law) return eraseOwn(project, name, path + ".model");
  if (presetLaw != nullptr || choice->fallback.text() != law)
    shieldFromPreset(project, name, path, was, after->fields(name));
}

void setOrSwitch(Project& project, const Registry& registry, const std::string& name, const std::string& path,
                 const Value& value) {
  if (path.ends_with(".model") && value.isText())
    return switchLaw(project, registry, name, std::string(parentOf(path)), value.text());
  setParameter(project, registry, join(name, path), value);
}

void switchForm(Project& project, const Registry& registry, const std::string& name, const Alternative& form,
                std::optional<double> solved) {
  const std::string tag = join(name, form.subject);
  const auto own = [&] { return project.find(tag) != nullptr ? *project.find(tag) : Value(); };
  const Value old = own();
  // A conversion may lose detail, so going straight back gives what was there, and not the conversion's conversion.
  const std::optional<Value> last = takeBack(project, tag, "converted");
  const Value* became = last ? last->find("became") : nullptr;
  const bool back = became != nullptr && *became == old && last->find("by") != nullptr &&
                    last->find("was") != nullptr && last->find("by")->text() == form.reverse;
  if (back) {
    const Value& was = *last->find("was");
    return was.isNull() ? eraseOwn(project, name, form.subject) : project.set(tag, was);
  }
  convertForm(project, registry, name, form, solved);
  if (form.kind != Alternative::Kind::sizeColumn)
    setAside(project, tag, "converted", Value::object({{"by", form.label}, {"was", old}, {"became", own()}}));
}

}  // namespace gibbsflow::gui
