#include "core/model/parameters/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/base/limits.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/base/text/written_number.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/parameters/reading.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow {
namespace {

using Kind = Field::Kind;
using Purpose = Reading::Purpose;

double standIn(const Number& declared) {
  return declared.sample.value_or(declared.fallback.value_or(declared.range.clamp(1)));
}

std::string shown(const Value& value) {
  constexpr std::size_t longest = 80;
  std::string text = inlineJson(value);
  if (text.size() <= longest) return text;
  return value.isText() ? "this text" : value.isList() ? "this list" : "this group";
}

Value nested(const std::vector<std::vector<double>>& rows) {
  Value list = Value::list();
  for (const std::vector<double>& row : rows) list.items().push_back(Value::listOf(row));
  return list;
}

}  // namespace

Parameters::Parameters(Reading& reading)
    : reading_(&reading), own_(reading.own), preset_(reading.preset), active_(true) {
  reading.entered.push_back(own_);
}

Parameters::Found Parameters::find(std::string_view key) const {
  // A null in the unit takes back what its preset gives.
  if (const Value* own = own_ != nullptr ? own_->find(key) : nullptr) {
    return own->isNull() ? Found{} : Found{own, Field::Origin::own};
  }
  const Value* inherited = preset_ != nullptr ? preset_->find(key) : nullptr;
  return inherited == nullptr || inherited->isNull() ? Found{} : Found{inherited, Field::Origin::preset};
}

Parameters::Found Parameters::take(std::string_view key) {
  const Found found = find(key);
  if (found.origin == Field::Origin::own) reading_->taken.push_back(found.value);
  return found;
}

std::string Parameters::pathOf(std::string_view key) const {
  std::string path = path_;
  if (!path.empty() && !key.empty()) path += '.';
  return path += key;
}

Field* Parameters::record(Kind kind, std::string_view key, std::string_view help, const Found& found, bool required) {
  if (required && found.value == nullptr) missing(key, help);
  if (reading_->purpose == Purpose::build) return nullptr;
  Field& field = reading_->fields.emplace_back();
  field.kind = kind;
  field.path = pathOf(key);
  field.help = help;
  field.required = required;
  field.condition = reading_->condition;
  field.origin = found.origin;
  field.active = active_;
  if (found.value != nullptr && kind != Kind::group) field.written = *found.value;
  return &field;
}

Field* Parameters::record(Kind kind, const Number& declared, const Found& found, bool required) {
  Field* field = record(kind, declared.key, declared.help, found, required);
  if (field == nullptr) return nullptr;
  field->dimension = declared.dimension;
  field->range = declared.range;
  field->label = declared.label;
  if (declared.fallback) field->fallback = *declared.fallback;
  field->example = standIn(declared);
  return field;
}

void Parameters::fault(const std::string& path, const Value* at, std::string rule) {
  reading_->note(Severity::error, path, at != nullptr ? at->span : TextSpan{}, std::move(rule));
}

void Parameters::missing(std::string_view key, std::string_view help) {
  if (!active_ || reading_->purpose == Purpose::preset || reading_->purpose == Purpose::survey) return;
  const Value* group = own_ != nullptr ? own_ : preset_;
  fault(pathOf(key), group != nullptr ? group : reading_->own, fmt::format("\"{}\" is required: {}", key, help));
}

double Parameters::convert(const Number& declared, const std::string& path, const Value& written) {
  double value = written.number();
  if (written.isFormula()) {
    const std::string tag = reading_->name + "." + path;
    if (reading_->purpose != Purpose::build) {
      reading_->formulas.push_back({tag, written, declared.range, declared.dimension, standIn(declared), active_});
    }
    const FormulaValues* known = reading_->formulaValues;
    if (known == nullptr || !known->contains(tag)) {
      reading_->provisional = reading_->provisional || active_;
      return standIn(declared);
    }
    value = known->at(tag);
  } else if (written.isText()) {
    try {
      value = parseQuantity(written.text(), *declared.dimension);
    } catch (const QuantityError& error) {
      fault(path, &written, error.what());
      return standIn(declared);
    }
  } else if (!written.isNumber()) {
    fault(path, &written, fmt::format("{} is not a number; {} is needed", shown(written), declared.dimension->name));
    return standIn(declared);
  }
  if (declared.range.contains(value)) return value;
  const std::string result = written.isFormula() ? fmt::format(" gives {:.6g}, which", value) : "";
  const bool meantPercent = declared.dimension == &dim::fraction && written.isNumber() && value > 1 && value <= 100;
  fault(path, &written,
        fmt::format("{}{} is out of range: it must be {}{}", shown(written), result,
                    declared.range.describe(*declared.dimension),
                    meantPercent ? fmt::format("; for per cent, write \"{} %\"", value) : ""));
  return standIn(declared);
}

std::optional<double> Parameters::readNumber(const Number& declared, bool required) {
  const Found found = take(declared.key);
  // Scripts write a missing number as null, which must not turn quietly into the default.
  const Value* own = own_ != nullptr ? own_->find(declared.key) : nullptr;
  if (own != nullptr && own->isNull() && declared.fallback &&
      (preset_ == nullptr || preset_->find(declared.key) == nullptr)) {
    fault(pathOf(declared.key), own,
          fmt::format("null is not a number; leave the key out for the default, {:.6g}", *declared.fallback));
  }
  const std::optional<double> value =
      found.value != nullptr ? convert(declared, pathOf(declared.key), *found.value) : declared.fallback;
  if (Field* field = record(Kind::number, declared, found, required); field != nullptr && value) field->value = *value;
  return value;
}

double Parameters::number(const Number& declared) {
  return readNumber(declared, !declared.fallback).value_or(standIn(declared));
}

std::optional<double> Parameters::optionalNumber(const Number& declared) {
  return readNumber(declared, false);
}

std::optional<double> Parameters::numberOrWord(const Number& declared, std::string_view word) {
  const Value* written = find(declared.key).value;
  const bool isWord = written != nullptr && written->isText() && !written->isFormula() &&
                      std::ranges::none_of(written->text(), isAsciiDigit);
  if (!isWord) return number(declared);
  if (written->text() != word) {
    fault(pathOf(declared.key), written,
          fmt::format("{} is neither {} nor \"{}\"", shown(*written), declared.dimension->name, word));
  }
  record(Kind::number, declared, take(declared.key), false);
  return std::nullopt;
}

bool Parameters::isWrittenAs(std::string_view key, const Dimension& dimension) const {
  const Value* value = find(key).value;
  return value != nullptr && value->isText() && hasUnitOf(value->text(), dimension);
}

bool Parameters::mixesUnits(std::string_view key) const {
  const Value* list = find(key).value;
  const auto has = [&](auto test) { return std::any_of(list->items().begin(), list->items().end(), test); };
  return list != nullptr && has([](const Value& item) { return item.number() > 0; }) &&
         has([](const Value& item) { return item.isText() && !item.isFormula(); });
}

std::vector<double> Parameters::convertList(const Number& each, const std::string& path, const Value& written) {
  if (written.items().empty()) fault(path, &written, fmt::format("{} must be a list of numbers", shown(written)));
  std::vector<double> values;
  for (const Value& item : written.items()) {
    values.push_back(convert(each, fmt::format("{}.{}", path, values.size() + 1), item));
  }
  return values;
}

std::vector<double> Parameters::numbers(const Number& each, const std::vector<double>& example) {
  const Found found = take(each.key);
  const std::vector<double> values =
      found.value != nullptr ? convertList(each, pathOf(each.key), *found.value) : example;
  if (Field* field = record(Kind::numbers, each, found, true)) {
    field->example = Value::listOf(example);
    if (found.value != nullptr) field->value = Value::listOf(values);
  }
  return values.empty() ? example : values;
}

std::vector<std::vector<double>> Parameters::rows(const Number& each, const std::vector<std::vector<double>>& example) {
  const Found found = take(each.key);
  std::vector<std::vector<double>> values;
  if (found.value != nullptr) {
    const std::string path = pathOf(each.key);
    if (found.value->items().empty())
      fault(path, found.value, shown(*found.value) + " must be a list of rows of numbers");
    for (const Value& row : found.value->items()) {
      values.push_back(convertList(each, fmt::format("{}.{}", path, values.size() + 1), row));
    }
  }
  if (Field* field = record(Kind::rows, each, found, true)) {
    field->example = nested(example);
    if (found.value != nullptr) field->value = nested(values);
  }
  return values.empty() ? example : values;
}

std::vector<NamedShare> Parameters::shares(std::string_view key, std::string_view help, const Value& example) {
  const Found found = take(key);
  if (Field* field = record(Kind::shares, key, help, found, true)) field->example = example;
  if (found.value == nullptr) return {};
  if (found.value->members().size() > limits::outlets) {
    fault(pathOf(key), found.value, fmt::format("there may be {} outlets at most", limits::outlets));
    return {};
  }
  Parameters inner = *this;
  inner.path_ = pathOf(key);
  inner.own_ = found.origin == Field::Origin::own ? found.value : nullptr;
  inner.preset_ = preset_ != nullptr ? preset_->find(key) : nullptr;

  std::vector<NamedShare> result;
  for (const Value* layer : {inner.preset_, inner.own_}) {
    if (layer == nullptr) continue;
    for (const Member& member : layer->members()) {
      const Found share = inner.find(member.key);
      if (share.value != &member.value) continue;
      const Number declared = Number(member.key, dim::fraction, "This outlet's share, or \"rest\"").between(0, 1);
      if (member.key.empty() || member.key.find('.') != std::string::npos) {
        fault(inner.pathOf(member.key), share.value, "an outlet's name may not be empty or hold a dot");
      }
      const bool rest = member.value.text() == "rest";
      if (rest) inner.record(Kind::number, declared, share, false);
      result.push_back({member.key, rest ? std::nullopt : inner.readNumber(declared, false)});
    }
  }
  if (result.empty())
    fault(inner.path_, found.value, shown(*found.value) + " must be a group such as " + shown(example));
  return result;
}

bool Parameters::flag(std::string_view key, std::string_view help, bool byDefault) {
  const Found found = take(key);
  bool value = byDefault;
  if (const Value* written = found.value) {
    // 0 and 1 are allowed because that is how a switch reads by its tag, and how a sweep sets it.
    const bool numeric = written->isNumber() && (written->number() == 0 || written->number() == 1);
    if (!numeric && !written->isBoolean()) fault(pathOf(key), written, shown(*written) + " must be true or false");
    value = written->boolean() || written->number() == 1;
  }
  if (Field* field = record(Kind::flag, key, help, found, false)) {
    field->fallback = field->example = byDefault;
    field->value = value;
  }
  return value;
}

std::string Parameters::text(std::string_view key, std::string_view help, bool required) {
  const Found found = take(key);
  if (Field* field = record(Kind::text, key, help, found, required)) {
    field->example = "";
    field->value = field->written;
  }
  if (found.value == nullptr) return "";
  if (!found.value->isText()) fault(pathOf(key), found.value, shown(*found.value) + " must be text, in quotes");
  return found.value->text();
}

std::size_t Parameters::choice(std::string_view key, std::string_view help, std::vector<Choice> choices,
                               bool required) {
  const Found found = take(key);
  std::size_t index = 0;
  if (found.value != nullptr) {
    while (index < choices.size() && choices[index].name != found.value->text()) ++index;
    if (index == choices.size()) {
      std::vector<std::string> names;
      for (const Choice& each : choices) names.emplace_back(each.name);
      fault(pathOf(key), found.value,
            fmt::format("{} is not one of {}{}", shown(*found.value), listInWords(names, "or"),
                        suggest(found.value->text(), names)));
      index = 0;
    }
  }
  if (Field* field = record(Kind::choice, key, help, found, required)) {
    field->example = choices.front().name;
    if (!required) field->fallback = field->example;
    field->value = choices[index].name;
    field->choices = std::move(choices);
  }
  return index;
}

Parameters Parameters::enter(std::string_view key, std::string_view help, bool optional) {
  const Found found = take(key);
  if (Field* field = record(Kind::group, key, help, found, false)) field->optionalGroup = optional;
  Parameters inner = *this;
  inner.path_ = pathOf(key);
  inner.own_ = inner.preset_ = nullptr;
  if (found.value != nullptr && !found.value->isObject()) {
    fault(inner.path_, found.value, fmt::format("{} must be a group of parameters, in {{ }}", shown(*found.value)));
    inner.active_ = false;
  } else if (found.value != nullptr) {
    inner.own_ = found.origin == Field::Origin::own ? found.value : nullptr;
    inner.preset_ = preset_ != nullptr ? preset_->find(key) : nullptr;
    reading_->entered.push_back(inner.own_);
  } else if (optional && reading_->purpose != Purpose::survey) {
    inner.active_ = false;
  }
  return inner;
}

Parameters Parameters::group(std::string_view key, std::string_view help) {
  return enter(key, help, false);
}

Parameters Parameters::optionalGroup(std::string_view key, std::string_view help) {
  return enter(key, help, true);
}

Parameters Parameters::mechanism(std::string_view key, std::string_view help) {
  Parameters inner = optionalGroup(key, help);
  inner.active_ = inner.flag("on", "Whether this mechanism acts", inner.active_) && inner.active_;
  return inner;
}

std::vector<Parameters> Parameters::groups(std::string_view key, std::string_view help, bool required) {
  const Found found = take(key);
  if (Field* field = record(Kind::groups, key, help, found, required)) field->example = Value::list({Value::object()});
  Parameters list = *this;
  list.path_ = pathOf(key);
  list.own_ = found.origin == Field::Origin::own ? found.value : nullptr;
  list.preset_ = found.origin == Field::Origin::preset ? found.value : nullptr;
  if (reading_->purpose == Purpose::survey) return {list.group("1", help)};
  if (found.value == nullptr) return {};
  if (!found.value->isList() || (required && found.value->items().empty())) {
    fault(list.path_, found.value, fmt::format("{} must be a list of groups, as [{{…}}, {{…}}]", shown(*found.value)));
  }
  reading_->entered.push_back(found.value->isList() ? list.own_ : nullptr);
  std::vector<Parameters> result;
  for (std::size_t i = 1; i <= found.value->items().size(); ++i) result.push_back(list.group(std::to_string(i), help));
  return result;
}

void Parameters::chooseModel(std::vector<Choice> choices, bool required,
                             const std::function<void(std::size_t, Parameters&)>& read) {
  if (reading_->purpose == Purpose::survey) {
    choice("model", "Which law applies", choices, required);
    for (std::size_t index = 0; index < choices.size(); ++index) {
      when(true, fmt::format("with model {}", choices[index].name), [&] { read(index, *this); });
    }
    return;
  }
  const std::size_t faultsBefore = reading_->messages.size();
  const std::size_t index = choice("model", "Which law applies", std::move(choices), required);
  if (reading_->messages.size() == faultsBefore) return read(index, *this);
  // With no law chosen, nothing can be said about the keys beside it.
  std::erase(reading_->entered, own_);
  Parameters blank = *this;
  blank.own_ = blank.preset_ = nullptr;
  blank.active_ = false;
  read(index, blank);
}

void Parameters::when(bool applies, std::string_view condition, const std::function<void()>& declare) {
  if (reading_->purpose != Purpose::survey) {
    if (applies) declare();
    return;
  }
  const std::string outer = reading_->condition;
  reading_->condition += (outer.empty() ? "" : ", ") + std::string(condition);
  declare();
  reading_->condition = outer;
}

bool Parameters::given(std::string_view key) const {
  return find(key).value != nullptr;
}

bool Parameters::isGroup(std::string_view key) const {
  return given(key) && find(key).value->isObject();
}

bool Parameters::sound() const {
  const bool real = reading_->purpose == Purpose::check || reading_->purpose == Purpose::build;
  return real && active_ && !reading_->faulty && !reading_->provisional;
}

void Parameters::refuse(std::string_view key, std::string rule) {
  const Value* value = find(key).value;
  const bool showValue = value != nullptr && !value->isObject();
  warn(key, showValue ? fmt::format("{}: {}", shown(*value), rule) : std::move(rule), Severity::error);
}

void Parameters::warn(std::string_view key, std::string text, Severity severity) {
  if (!sound()) return;
  for (const Value* at : {find(key).value, own_, preset_, reading_->own}) {
    if (at != nullptr) return reading_->note(severity, pathOf(key), at->span, std::move(text));
  }
  reading_->note(severity, pathOf(key), {}, std::move(text));
}

const SizeGrid& Parameters::grid() const {
  return *reading_->grid;
}

const LiquorLaws& Parameters::laws() const {
  return *reading_->laws;
}

std::filesystem::path Parameters::folder() const {
  return reading_->project != nullptr ? reading_->project->path().parent_path() : std::filesystem::path();
}

}  // namespace gibbsflow
