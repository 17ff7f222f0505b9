#include "core/results/reports/solution_json.hpp"

#include <unordered_map>

#include "core/base/version.hpp"

namespace gibbsflow {
namespace {

Value toJson(const TagValue& value) {
  return value.number ? Value(*value.number) : value.text.empty() ? Value() : Value(value.text);
}

void append(Value& object, std::string_view key, Value value) {
  object.members().push_back({std::string(key), std::move(value)});
}

Value streamDetail(const Solution& solution, std::size_t index, Value properties) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  const PlacedStream& placed = flowsheet.streams()[index];
  const Stream& stream = solution.streams[index];
  properties["from"] = flowsheet.units()[placed.from].name;
  properties["to"] = placed.to ? Value(flowsheet.units()[*placed.to].name) : Value();
  for (std::size_t c = 0; c < componentCount; ++c)
    properties["components"][liquorCompounds[c].formula] = stream.liquor.flows[c];
  properties["components"][gibbsite.formula] = stream.gibbsiteFlow();

  std::vector<double> shares = flowsheet.grid().binned(stream.cells);
  const double total = stream.gibbsiteFlow();
  properties["distribution"]["mass"] = Value::listOf(shares);
  std::vector<double> passing;
  for (double& share : shares) passing.push_back((passing.empty() ? 0 : passing.back()) + 100 * (share /= total));
  properties["distribution"]["share"] = total > 0 ? Value::listOf(shares) : Value();
  properties["distribution"]["passing"] = total > 0 ? Value::listOf(passing) : Value();
  return properties;
}

Value messagesJson(const Solution& solution, const GridError* gridError) {
  std::vector<Message> all = solution.flowsheet->messages();
  all.insert(all.end(), solution.messages.begin(), solution.messages.end());
  if (gridError != nullptr) all.insert(all.end(), gridError->messages().begin(), gridError->messages().end());
  Value list = Value::list();
  for (const Message& message : all) {
    list.items().push_back(Value::object({{"severity", message.severity == Severity::notice ? "notice" : "warning"},
                                          {"tag", message.tag},
                                          {"text", message.text}}));
  }
  return list;
}

}  // namespace

Value solutionJson(const Solution& solution, std::span<const Tag> requested, const GridError* gridError) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  std::unordered_map<std::string, Value> byName;
  Value errors = Value::object();
  for (const Tag& tag : flowsheet.tags()) {
    const auto [name, path] = splitTag(tag.text);
    if (tag.field != nullptr && !tag.field->active) continue;
    Value& owner = byName[std::string(name)];
    (path.empty() ? owner : owner[path]) = toJson(solution.read(tag));
    if (gridError != nullptr && !tag.settable() && tag.kind != Tag::Kind::solver)
      append(errors, tag.text, toJson({gridError->of(tag.text)}));
  }

  Value root = Value::object({{"version", version()},
                              {"title", flowsheet.title()},
                              {"status", solution.statusText()},
                              {"solver", byName["solver"]},
                              {"size_grid", byName["size_grid"]},
                              {"messages", messagesJson(solution, gridError)}});
  root["size_grid"]["edges"] = Value::listOf(flowsheet.grid().binEdges());
  if (flowsheet.project().sectionOf(liquorLawsName) == Section::settings) root[liquorLawsName] = byName[liquorLawsName];
  for (const ElementBalance& element : solution.balance) {
    root["balance"][element.element] =
        Value::object({{"in", element.in}, {"out", element.out}, {"error", element.error()}});
  }
  Value& units = root["units"] = Value::object();
  for (const PlacedUnit& unit : flowsheet.units()) {
    byName[unit.name]["type"] = unit.type->name;
    append(units, unit.name, std::move(byName[unit.name]));
  }
  Value& streams = root["streams"] = Value::object();
  for (std::size_t s = 0; s < flowsheet.streams().size(); ++s) {
    Value properties;
    for (const std::string& key : usualStreamKeys())
      properties[key] = toJson({readStream(solution.streams[s], flowsheet.grid(), key, flowsheet.laws())});
    append(streams, flowsheet.streams()[s].name, streamDetail(solution, s, std::move(properties)));
  }
  for (const Section section : {Section::variables, Section::controllers}) {
    Value& group = root[keyOf(section)] = Value::object();
    for (const Member& entry : flowsheet.project().entries(section))
      append(group, entry.key, toJson({solution.number(entry.key)}));
  }
  for (const Tag& tag : requested) {
    root["values"][tag.text] = toJson(solution.read(tag));
    if (gridError != nullptr) errors[tag.text] = toJson({gridError->of(tag.text)});
  }
  if (gridError != nullptr) root["grid_error"] = std::move(errors);
  return root;
}

}  // namespace gibbsflow
