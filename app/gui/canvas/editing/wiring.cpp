#include "app/gui/canvas/editing/wiring.hpp"

#include <charconv>

#include "app/gui/canvas/editing/stored.hpp"
#include "core/model/flowsheet/editing.hpp"

namespace gibbsflow::gui::pfd {
namespace {

std::string freeName(const Project& project, const std::string& wanted) {
  const Names taken = namesOf(project);
  return taken.contains(wanted) ? nextName(wanted, taken) : wanted;
}

std::string nextStreamName(const Project& project) {
  return nextName("S", namesOf(project));
}

void addStream(Project& project, const std::string& name, const std::string& from,
               const std::optional<std::string>& to) {
  Value entry = Value::object({{"from", from}});
  if (to) entry["to"] = *to;
  project.root()["streams"][name] = std::move(entry);
}

std::string exitName(const Project& project, const Flowsheet& flowsheet, std::size_t stream) {
  const std::string outlet(splitTag(sourceOf(flowsheet, stream)).path);
  return freeName(project, nameFault(outlet) ? "product" : outlet);
}

std::string endOf(const Member& stream, const char* key) {
  return stream.value.find(key) != nullptr ? stream.value.find(key)->text() : std::string();
}

/// Leads what enters at `port`, such as "T1" or "E1.hot", to where the outlet of the same name leads. A stream that
/// leaves the flowsheet keeps its name.
void bridge(Project& project, const std::string& port, const Names& going) {
  std::vector<Member> inlets;
  std::optional<Member> outlet;
  for (const Member& stream : project.entries(Section::streams)) {
    if (going.contains(stream.key) && !going.contains(splitTag(endOf(stream, "from")).name)) continue;
    if (endOf(stream, "to") == port) inlets.push_back(stream);
    if (endOf(stream, "from") == port || endOf(stream, "from") == port + ".outlet") outlet = stream;
  }
  if (!outlet) return;
  const std::string onward = endOf(*outlet, "to");
  // A stream that is selected along with the two units that it joins is part of the row; one that leads on is cut.
  if (going.contains(outlet->key) && !going.contains(splitTag(onward).name)) return;
  if (onward.empty() && inlets.size() == 1) {
    project.set(outlet->key + ".from", endOf(inlets.front(), "from"));
    project.erase(inlets.front().key);
    return eraseEntry(project, Section::streams, inlets.front().key);
  }
  for (const Member& inlet : inlets) {
    if (onward.empty() || splitTag(onward).name == splitTag(endOf(inlet, "from")).name) continue;
    project.set(inlet.key + ".to", onward);
    forgetCorners(project, inlet.key);
  }
}

}  // namespace

Names namesOf(const Project& project) {
  const std::vector<std::string> names = project.names();
  return {names.begin(), names.end()};
}

std::string nextName(std::string_view name, const Names& taken) {
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  const std::string stem(name.substr(0, digits));
  unsigned number = taken.contains(name) ? 1 : 0;
  std::from_chars(name.data() + digits, name.data() + name.size(), number);
  while (taken.contains(stem + std::to_string(number + 1))) ++number;
  return stem + std::to_string(number + 1);
}

std::string addUnit(Project& project, const UnitType& type) {
  const std::string& prefix = symbolFor(type.name).prefix;
  std::string name = nextName(prefix.empty() ? type.name : prefix, namesOf(project));
  project.root()["units"][name] = newUnit(type);
  return name;
}

std::string sourceOf(const Flowsheet& flowsheet, std::size_t stream) {
  const PlacedUnit& unit = flowsheet.units()[flowsheet.streams()[stream].from];
  const std::string& outlet = unit.outletNames[stream - unit.firstOutlet];
  return outlet == "outlet" && unit.outletNames.size() == 1 ? unit.name : unit.name + '.' + outlet;
}

std::string inletName(const std::string& unit, std::span<const std::string> inlets, std::size_t port) {
  return inlets.empty() ? unit : unit + '.' + inlets[port];
}

std::string lead(Project& project, const Flowsheet& flowsheet, std::size_t stream, const std::optional<std::string>& to,
                 const std::optional<std::string>& name) {
  const PlacedStream& placed = flowsheet.streams()[stream];
  if (placed.declared) {
    if (to) project.set(placed.name + ".to", *to);
    if (!to) project.erase(placed.name + ".to");
    return placed.name;
  }
  const std::string given = to ? nextStreamName(project) : exitName(project, flowsheet, stream);
  addStream(project, given, sourceOf(flowsheet, stream), to);
  if (name) project.rename(given, *name);
  return name.value_or(given);
}

void insertInto(Project& project, const Flowsheet& flowsheet, std::size_t stream, const std::string& inlet,
                const std::string& onward) {
  const PlacedStream& placed = flowsheet.streams()[stream];
  if (placed.declared && !placed.to) {
    addStream(project, nextStreamName(project), sourceOf(flowsheet, stream), inlet);
    project.set(placed.name + ".from", onward);
    return;
  }
  lead(project, flowsheet, stream, inlet);
  if (!placed.to) return;
  const PlacedUnit& next = flowsheet.units()[*placed.to];
  addStream(project, nextStreamName(project), onward, inletName(next.name, next.inletNames, placed.port));
}

void removeAll(Project& project, const Names& names) {
  Names ports;
  for (const Member& stream : project.entries(Section::streams)) {
    if (const std::string to = endOf(stream, "to"); names.contains(splitTag(to).name)) ports.insert(to);
  }
  for (const std::string& port : ports) bridge(project, port, names);
  const auto goes = [&names](const Member& entry) {
    const auto endsAtOne = [&](std::string_view key) {
      const Value* end = entry.value.find(key);
      return end != nullptr && names.contains(splitTag(end->text()).name);
    };
    return names.contains(entry.key) || endsAtOne("from") || endsAtOne("to");
  };
  for (const Section section : {Section::units, Section::streams}) {
    for (const Member& entry : std::vector(project.entries(section))) {
      if (!goes(entry)) continue;
      project.root()[keyOf(section)].erase(entry.key);
      eraseEntry(project, section, entry.key);
    }
  }
}

}  // namespace gibbsflow::gui::pfd
