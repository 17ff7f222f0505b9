#include "core/studies/study_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/base/system.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {

void StudyReader::attempt(const std::function<void()>& read) {
  try {
    read();
  } catch (const InputError& error) {
    for (const Message& message : error.messages()) {
      if (std::ranges::find(faults_, message) == faults_.end()) faults_.push_back(message);
    }
  }
}

void StudyReader::each(std::string_view key, std::string_view needed, const std::function<void(const Value&)>& read) {
  attempt([&] {
    const Value* list = root().find(key);
    if (list != nullptr && !list->isList()) refuse(*list, "", fmt::format("\"{}\" is a list, in [ ]", key));
    if (list != nullptr && !list->items().empty()) {
      for (const Value& item : list->items()) attempt([&] { read(item); });
    } else if (!needed.empty()) {
      refuse(root(), "", fmt::format("{} (\"{}\")", needed, key));
    }
  });
}

void StudyReader::throwFaults() const {
  if (!faults_.empty()) throw InputError(faults_);
}

void StudyReader::refuse(const Value& at, std::string tag, const std::string& rule) const {
  if (at.span.empty()) throw InputError(std::move(tag), rule);
  throw InputError(std::move(tag), fmt::format("in the study \"{}\": {}", study_->name, rule),
                   flowsheet().project().placeOf(at.span));
}

void StudyReader::allowKeys(const Value& group, std::vector<std::string> keys) {
  for (const Member& member : group.members()) {
    if (std::ranges::find(keys, member.key) != keys.end()) continue;
    attempt([&] {
      refuse(member.value, "", fmt::format("unknown key \"{}\"{}", member.key, suggestOrList(member.key, keys)));
    });
  }
}

void StudyReader::allowStudyKeys(std::vector<std::string> keys) {
  keys.insert(keys.end(), {"type", "note", "get"});
  allowKeys(root(), std::move(keys));
}

const Value& StudyReader::required(const Value& group, std::string_view key) const {
  const Value* value = group.isObject() ? group.find(key) : nullptr;
  if (value == nullptr) refuse(group, tagOfItem(group), fmt::format("\"{}\" is missing", key));
  return *value;
}

bool StudyReader::flag(const Value& group, std::string_view key) const {
  const Value* value = group.find(key);
  if (value != nullptr && !value->isBoolean()) {
    refuse(*value, tagOfItem(group), fmt::format("\"{}\" is true or false, not {}", key, inlineJson(*value)));
  }
  return value != nullptr && value->boolean();
}

double StudyReader::quantity(const Value& written, const Tag& tag) const {
  if (written.isNumber()) return written.number();
  if (!written.isText() || written.isFormula()) {
    refuse(written, tag.text, fmt::format("{} is not a number, with or without a unit", inlineJson(written)));
  }
  try {
    return parseQuantity(written.text(), *tag.dimension);
  } catch (const QuantityError& error) {
    refuse(written, tag.text, error.what());
  }
}

std::filesystem::path StudyReader::dataFile() const {
  const Value& name = required(root(), "data");
  if (name.text().empty()) refuse(name, "", "\"data\" is the name of a CSV or xlsx file");
  return flowsheet().project().path().parent_path() / pathFromUtf8(name.text());
}

Tag StudyReader::anyTag(const Value& item) const {
  const std::string text = tagOfItem(item);
  if (text.empty()) refuse(item, "", fmt::format("{} names no tag", inlineJson(item)));
  try {
    return flowsheet().resolve(text);
  } catch (const InputError& error) {
    refuse(item, text, error.messages().front().text);
  }
}

Tag StudyReader::numericTag(const Value& item) const {
  Tag tag = anyTag(item);
  if (!isNumeric(tag)) refuse(item, tag.text, "this is not a number; a sweep's table of cases can set it");
  return tag;
}

Tag StudyReader::settableTag(const Value& item) {
  Tag tag = numericTag(item);
  if (const auto reason = whyNotSettable(tag, flowsheet())) refuse(item, tag.text, *reason);
  claim(item, tag);
  return tag;
}

void StudyReader::claim(const Value& at, const Tag& parameter) {
  if (!claimed_.insert(parameter.text).second) refuse(at, parameter.text, "this parameter is given twice");
}

Adjustment StudyReader::adjustment(const Value& item) {
  allowKeys(item, {"tag", "low", "high"});
  const Tag tag = settableTag(item);
  double low = quantity(required(item, "low"), tag);
  double high = quantity(required(item, "high"), tag);
  if (!(low < high) || !std::isfinite(high - low)) {
    refuse(item, tag.text, fmt::format("the low bound, {}, must be under the high one, {}", low, high));
  }
  const Range range = rangeOf(tag);
  if (range.whole) refuse(item, tag.text, "this is a whole number, which can be swept but not adjusted");
  const double inward = 1e-6 * (high - low);  // "0:5000" for a volume means from just above 0
  if (range.lowExcluded && low == range.low) low += inward;
  if (range.highExcluded && high == range.high) high -= inward;
  for (const double bound : {low, high}) {
    if (range.contains(bound)) continue;
    refuse(item, tag.text,
           fmt::format("the bound {} is not allowed: it must be {}", formatQuantity(bound, *tag.dimension),
                       range.describe(*tag.dimension)));
  }
  return {tag, low, high};
}

std::vector<Adjustment> StudyReader::adjustments() {
  std::vector<Adjustment> all;
  each("adjust", "name at least one parameter to adjust", [&](const Value& item) { all.push_back(adjustment(item)); });
  return all;
}

std::vector<Tag> StudyReader::requested(std::string_view needed) {
  std::vector<Tag> tags;
  each("get", needed, [&](const Value& item) {
    allowKeys(item, {"tag"});
    tags.push_back(anyTag(item));
  });
  return tags;
}

}  // namespace gibbsflow
