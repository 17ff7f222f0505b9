#include "app/gui/studies/new_study.hpp"

#include <array>

#include "app/gui/document/completion.hpp"
#include "app/gui/document/pins.hpp"
#include "app/gui/time/new_run.hpp"
#include "core/model/flowsheet/effects.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow::gui {
namespace {

/// In the order of StudyType.
constexpr std::array<std::pair<const char*, const char*>, 7> descriptions{
    {{"Sweep", "Solve a range of cases, and plot the results."},
     {"Tune", "Adjust parameters until results meet their targets."},
     {"Fit", "Find the parameters that best match plant surveys, or courses in time."},
     {"Optimise", "Find the best value of a result, under limits on others."},
     {"Sensitivity", "Rank the parameters by how much they move a result."},
     {"Table", "List tags against units or streams. Reports include it."},
     {"Run in time", "Follow the circuit through a step, a start-up or a batch."}}};

bool isFree(const Flowsheet& flowsheet, const std::string& text) {
  const std::optional<Tag> tag = lookUp(flowsheet, text);
  return tag && tag->constant.isNumber() &&
         (tag->field == nullptr || (tag->field->active && !tag->field->written.isFormula())) &&
         !whyNotSettable(*tag, flowsheet) && !whyNoEffect(flowsheet, text);
}

Value rangedParameter(const Flowsheet& flowsheet, const char* low, const char* high) {
  const std::string tag = freeParameterOf(flowsheet);
  Value item = Value::object({{"tag", tag}});
  if (const auto bounds = usualBounds(flowsheet, tag)) {
    item[low] = bounds->first;
    item[high] = bounds->second;
  }
  return Value::list({item});
}

}  // namespace

std::string productOf(const Document& document) {
  std::string product;
  double most = -1;
  for (const PlacedStream& stream : document.flowsheet()->streams()) {
    const double solids = document.result(stream.name + ".solids").value_or(0);
    if (stream.to || !stream.declared || solids <= most) continue;
    most = solids;
    product = stream.name;
  }
  return product;
}

std::string freeParameterOf(const Flowsheet& flowsheet) {
  for (const char* path : {"agglomeration.factor", "value", "temperature", "volume"}) {
    for (const Section section : {Section::presets, Section::controllers, Section::units}) {
      for (const Member& entry : flowsheet.project().entries(section)) {
        const std::string tag = entry.key + "." + path;
        if (findField(flowsheet.fields(entry.key), path) != nullptr && isFree(flowsheet, tag)) return tag;
      }
    }
  }
  return {};
}

QString titleOf(StudyType type) {
  return QObject::tr(descriptions.at(static_cast<std::size_t>(type)).first);
}

QString purposeOf(StudyType type) {
  return QObject::tr(descriptions.at(static_cast<std::size_t>(type)).second);
}

Value newStudy(StudyType type, const Document& document) {
  if (type == StudyType::simulate) return newRunInTime(document);
  const std::string product = productOf(document);
  const auto result = [&product](const char* key) { return product.empty() ? "" : product + "." + key; };
  const auto ranged = [&](const char* low, const char* high) {
    return rangedParameter(*document.flowsheet(), low, high);
  };

  Value study = Value::object({{"type", nameOf(type)}});
  if (type == StudyType::tune || type == StudyType::fit || type == StudyType::optimise) {
    study["adjust"] = ranged("low", "high");
  }
  if (type == StudyType::sweep) {
    study["vary"] = ranged("from", "to");
    study["vary"].items()[0]["count"] = 11;
    study["get"] = Value::list({result("d50"), result("solids")});
  } else if (type == StudyType::tune) {
    study["targets"] = Value::list({Value::object({{"tag", result("passing_45")}, {"value", 5}})});
  } else if (type == StudyType::optimise) {
    study["maximise"] = result("solids");
    study["subject_to"] = Value::list({Value::object({{"tag", result("passing_45")}, {"at_most", 5}})});
  } else if (type == StudyType::sensitivity) {
    study["of"] = result("d50");
  } else if (type == StudyType::table) {
    study["rows"] = "streams";
    study["columns"] = Value::list({"solids", "d50"});
  }
  return study;
}

Value usualAdjustments(const Document& document) {
  Value list = Value::list();
  for (const Pin& pin : pinsOf(document.project())) {
    if (pin.slider && isFree(*document.flowsheet(), pin.tag))
      list.items().push_back(Value::object({{"tag", pin.tag}, {"low", pin.low}, {"high", pin.high}}));
  }
  return list.items().empty() ? rangedParameter(*document.flowsheet(), "low", "high") : list;
}

std::optional<std::pair<double, double>> usualBounds(const Flowsheet& flowsheet, std::string_view text) {
  try {
    const Tag tag = flowsheet.resolve(text);
    const std::optional<double> value = presentValue(tag);
    if (!value) return std::nullopt;
    std::pair bounds(*value / 2, *value * 1.5);
    if (*value < 0) std::swap(bounds.first, bounds.second);
    if (*value == 0) bounds = {0, 1};
    if (text.ends_with(".factor") && *value > 0) bounds = {*value / 4, *value * 2};
    if (tag.dimension == &dim::temperature) bounds = {*value - 5, *value + 5};
    const auto allowed = [&tag](double bound) { return roundToDigits(rangeOf(tag).clamp(bound), 3); };
    return std::pair(allowed(bounds.first), allowed(bounds.second));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace gibbsflow::gui
