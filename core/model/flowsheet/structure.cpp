// The parts of checking that concern a project's outline, its names and how its units are joined.
#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "core/base/limits.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/model/flowsheet/builder.hpp"
#include "core/model/flowsheet/declarations.hpp"
#include "core/model/parameters/display_units.hpp"
#include "core/model/project/json.hpp"
#include "core/model/sizes/project_sieves.hpp"

namespace gibbsflow {

bool FlowsheetBuilder::checkOutline() {
  const Value& root = project_->root();
  const std::vector<std::string> groups{"size_grid", "presets",       "units",       "streams",
                                        "variables", "controllers",   "solver",      "sieves",
                                        "scenarios", "display_units", liquorLawsName};
  std::vector<std::string> known{"format", "title", "notes", "studies", "drawing", "$schema"};
  known.insert(known.end(), groups.begin(), groups.end());
  try {
    sievesOf(*project_);
    DisplayUnits::check(*project_);
  } catch (const InputError& error) {
    sheet_.messages_.push_back(error.messages().front());
  }
  for (const auto& [key, value, keySpan] : root.members()) {
    if (std::find(known.begin(), known.end(), key) == known.end()) {
      refuse(key, keySpan, fmt::format("unknown key \"{}\"{}", key, suggestOrList(key, known)));
    } else if (std::find(groups.begin(), groups.end(), key) != groups.end() && !value.isObject()) {
      refuse(key, value.span, fmt::format("{:.80} must be a group, in {{ }}", inlineJson(value)));
    } else if ((key == "title" || key == "notes") && !value.isText()) {
      refuse(key, value.span, fmt::format("{:.80} must be text, in quotes", inlineJson(value)));
    } else if (key == "format" && value != Value(projectFormat)) {
      refuse(key, value.span,
             fmt::format("{:.80} is not a known format: it must be {}", inlineJson(value), projectFormat));
    }
  }
  for (const char* key : {"format", "units", "streams"}) {
    if (root.find(key) == nullptr) refuse(key, root.span, fmt::format("\"{}\" is required in every project", key));
  }
  constexpr std::pair<Section, std::size_t> most[] = {{Section::units, limits::units},
                                                      {Section::streams, limits::streams},
                                                      {Section::variables, limits::variables},
                                                      {Section::presets, limits::presets},
                                                      {Section::controllers, limits::controllers}};
  for (const auto& [section, limit] : most) {
    const std::size_t count = project_->entries(section).size();
    if (count <= limit) continue;
    const std::string key(keyOf(section));
    refuse(key, root.find(key)->span, fmt::format("{} {} are more than the limit of {}", count, key, limit));
    return false;
  }
  return true;
}

void FlowsheetBuilder::declareNames() {
  sheet_.entries_["size_grid"];
  sheet_.entries_["solver"];
  if (project_->sectionOf(liquorLawsName) == Section::settings) {
    sheet_.entries_[liquorLawsName];
  } else if (const Value* laws = project_->root().find(liquorLawsName)) {
    refuse(liquorLawsName, laws->span, "this group has no effect while something else has its name: rename that");
  }
  for (const Section section :
       {Section::presets, Section::units, Section::streams, Section::variables, Section::controllers}) {
    for (const Member& entry : project_->entries(section)) {
      if (const auto fault = nameFault(entry.key)) {
        refuse(entry.key, entry.keySpan, fmt::format("\"{}\": {}", entry.key, *fault));
      } else if (const auto [first, fresh] = sheet_.entries_.try_emplace(entry.key, Flowsheet::Entry{section});
                 !fresh) {
        refuse(entry.key, entry.keySpan,
               fmt::format("the name \"{}\" is also used under \"{}\"; presets, units, streams, variables and "
                           "controllers share one set of names",
                           entry.key, keyOf(first->second.section)));
      }
    }
  }
}

std::optional<std::size_t> FlowsheetBuilder::findOutlet(const Member& entry, const std::string& from) {
  const auto fail = [&](std::string rule) {
    refuse(entry.key + ".from", entry.value.find("from")->span, fmt::format("\"{}\": {}", from, rule));
    return std::nullopt;
  };
  const auto [name, outlet] = splitTag(from);
  const std::optional<std::size_t> index = sheet_.findUnit(name);
  if (!index) return fail(fmt::format("there is no unit named \"{}\"{}", name, suggest(name, namesIn(Section::units))));
  const PlacedUnit& unit = sheet_.units_[*index];
  const std::vector<std::string>& outlets = unit.outletNames;
  if (outlets.empty()) return std::nullopt;  // the unit's own fault has been reported
  if (outlet.empty() && outlets.size() == 1) return unit.firstOutlet;
  const auto found = std::find(outlets.begin(), outlets.end(), outlet);
  if (found != outlets.end()) return unit.firstOutlet + (found - outlets.begin());
  if (outlet.empty())
    return fail(
        fmt::format("name one of its outlets, {}, as in \"{}.{}\"", listInWords(outlets, "or"), name, outlets[0]));
  if (outlets.size() == 1) return fail(fmt::format("{} has one outlet, so write \"{}\" alone", name, name));
  return fail(
      fmt::format("{} has no outlet \"{}\", only {}{}", name, outlet, listInWords(outlets), suggest(outlet, outlets)));
}

std::optional<std::pair<std::size_t, std::size_t>> FlowsheetBuilder::findInlet(const Member& entry,
                                                                               const std::string& to) {
  const auto fail = [&](std::string rule) {
    refuse(entry.key + ".to", entry.value.find("to")->span, std::move(rule));
    return std::nullopt;
  };
  const auto [name, inlet] = splitTag(to);
  const std::optional<std::size_t> index = sheet_.findUnit(name);
  if (!index) return fail(fmt::format("there is no unit named \"{}\"{}", name, suggest(name, namesIn(Section::units))));
  const PlacedUnit& unit = sheet_.units_[*index];
  if (unit.type == nullptr) return std::pair(*index, 0);  // the unit's own fault has been reported
  if (!unit.type->hasInlet) return fail(fmt::format("\"{}\" is a {}, which has no inlet", name, unit.type->name));
  const std::vector<std::string>& inlets = unit.inletNames;
  if (inlets.empty()) {
    if (name == to) return std::pair(*index, 0);
    return fail(fmt::format("\"{}\": {} has one inlet, so write \"{}\" alone", to, name, name));
  }
  const auto found = std::ranges::find(inlets, inlet);
  if (found != inlets.end()) return std::pair(*index, found - inlets.begin());
  if (inlet.empty()) {
    return fail(fmt::format("\"{}\": name one of its inlets, {}, as in \"{}.{}\"", to, listInWords(inlets, "or"), name,
                            inlets[0]));
  }
  return fail(fmt::format("\"{}\": {} has no inlet \"{}\", only {}{}", to, name, inlet, listInWords(inlets),
                          suggest(inlet, inlets)));
}

void FlowsheetBuilder::connect(const Member& entry, const std::string& from, const std::string& to) {
  const Value* destination = entry.value.find("to");
  std::optional<std::size_t> target;
  std::size_t inlet = 0;
  if (destination != nullptr && destination->isText()) {
    if (const auto found = findInlet(entry, to)) std::tie(target, inlet) = *found;
  }
  const Value* source = entry.value.find("from");
  const std::optional<std::size_t> index =
      source != nullptr && source->isText() ? findOutlet(entry, from) : std::nullopt;
  if (!index) return;
  PlacedStream& stream = sheet_.streams_[*index];
  if (stream.declared) {
    refuse(
        entry.key + ".from", source->span,
        fmt::format("\"{}\" already feeds the stream \"{}\"; an outlet takes one stream, so divide it with a splitter",
                    from, stream.name));
    return;
  }
  stream = {entry.key, true, stream.from, target, inlet};
  sheet_.entries_.at(entry.key).index = *index;
  if (target) sheet_.units_[*target].inlets.push_back(*index);
}

void FlowsheetBuilder::connectStreams() {
  std::vector<PlacedStream>& streams = sheet_.streams_;
  for (std::size_t u = 0; u < sheet_.units_.size(); ++u) {
    PlacedUnit& unit = sheet_.units_[u];
    unit.firstOutlet = streams.size();
    for (const std::string& outlet : unit.outletNames) streams.push_back({unit.name + "." + outlet, false, u});
  }
  const bool soundBefore = !hasErrors(sheet_.messages_);
  for (const Member& entry : project_->entries(Section::streams)) {
    if (!owns(entry, Section::streams)) continue;
    StreamEnds ends;
    read(entry, Reading::Purpose::check, nullptr, [&ends](Parameters& in) { ends = declareStream(in); });
    connect(entry, ends.from, ends.to);
  }
  // A stream that could not be connected would make these notes misleading.
  const bool complete = soundBefore && !hasErrors(sheet_.messages_);
  for (PlacedUnit& unit : sheet_.units_) {
    // Sums are taken in this order, so that the order in the file does not reach even the last digit.
    std::sort(unit.inlets.begin(), unit.inlets.end(),
              [&](std::size_t a, std::size_t b) { return streams[a].name < streams[b].name; });
    for (const std::size_t inlet : unit.inlets) {
      if (unit.ports.count > 0) unit.ports.ofStream.push_back(streams[inlet].port);
    }
    if (!complete) continue;
    const auto isCharge = [](const Field& field) {
      return field.path == "initial" && field.origin != Field::Origin::unset;
    };
    if (unit.inlets.empty() && std::ranges::any_of(sheet_.fields(unit.name), isCharge)) {
      note(Severity::notice, unit.name, {},
           "no stream enters it, so its steady state is empty; `simulate` runs it as a batch");
      continue;
    }
    if (unit.type->hasInlet && unit.inlets.empty()) note(Severity::warning, unit.name, {}, "no stream enters it");
    for (std::size_t port = 0; port < unit.ports.count && !unit.inlets.empty(); ++port) {
      if (std::ranges::count(unit.ports.ofStream, port) == 0)
        note(Severity::warning, unit.name, {}, fmt::format("no stream enters its inlet {}", unit.inletNames[port]));
    }
    for (std::size_t k = 0; k < unit.outletNames.size(); ++k) {
      if (streams[unit.firstOutlet + k].declared) continue;
      note(Severity::notice, unit.name, {},
           fmt::format("its {} has no stream, and leaves the flowsheet", unit.outletNames[k]));
    }
  }
}

}  // namespace gibbsflow
