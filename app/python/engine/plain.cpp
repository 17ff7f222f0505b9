#include "app/python/engine/plain.hpp"

#include <array>

namespace gibbsflow::python {
namespace {

template <typename Texts>
Value textList(const Texts& texts) {
  return Value::list({texts.begin(), texts.end()});
}

template <typename Choice, typename Names>
std::string_view nameIn(const Names& names, Choice choice) {
  return names[static_cast<std::size_t>(choice)];
}

}  // namespace

Value plain(std::span<const Message> messages) {
  constexpr std::array<std::string_view, 3> severities{"notice", "warning", "error"};
  Value list = Value::list();
  for (const Message& message : messages) {
    list.items().push_back(Value::list({nameIn(severities, message.severity), message.tag, message.text,
                                        message.place.file, message.place.line, describe(message)}));
  }
  return list;
}

Value plain(const ReportTable& table) {
  Value headings = Value::list();
  for (const ReportColumn& column : table.columns) headings.items().emplace_back(column.heading());
  Value rows = Value::list();
  table.forEachRow([&](const Row& row) { rows.items().push_back(Value::list(row)); });
  return Value::object({{"name", table.name}, {"headings", std::move(headings)}, {"rows", std::move(rows)}});
}

Value plain(const Findings& findings) {
  Value settings = Value::object();
  for (const Setting& setting : findings.settings) settings[setting.tag] = setting.value;
  return Value::object({{"status", nameOf(findings.status)},
                        {"verdict", findings.verdict},
                        {"settings", std::move(settings)},
                        {"warnings", textList(findings.warnings)},
                        {"tables", plainList(findings.tables)}});
}

Value plain(const Case& each) {
  Row row{static_cast<double>(each.number)};
  for (const Row* cells : {&each.inputs, &each.outputs}) row.insert(row.end(), cells->begin(), cells->end());
  row.insert(row.end(), {each.status, each.warnings});
  return Value::list(std::move(row));
}

Value plain(const Tag& tag) {
  constexpr std::array<std::string_view, 6> kinds{"parameter", "variable", "stream", "contents", "result", "solver"};
  return Value::object({{"tag", tag.text},
                        {"unit", tag.dimension->symbol},
                        {"kind", nameIn(kinds, tag.kind)},
                        {"meaning", tag.meaning},
                        {"settable", tag.settable() || tag.field != nullptr},
                        {"value", tag.constant},
                        {"written", tag.field != nullptr ? tag.field->written : Value()}});
}

Value plain(const TagValue& value) {
  if (value.number) return *value.number;
  return value.text.empty() ? Value() : Value(value.text);
}

Value plain(const SizeAnalysis& analysis) {
  Value samples = Value::list();
  for (const SizeSample& sample : analysis.samples) {
    Value points = Value::list();
    for (const MeasuredCurve::Point& point : sample.curve.points()) {
      points.items().push_back(Value::list({point.size, point.passing}));
    }
    samples.items().push_back(Value::object({{"name", sample.name},
                                             {"points", std::move(points)},
                                             {"parameter", tableEntryOf(sample.curve)},
                                             {"understood", textList(sample.understood)},
                                             {"doubtful", sample.doubtful},
                                             {"messages", plain(sample.messages)}}));
  }
  return Value::object({{"samples", std::move(samples)}, {"chosen", static_cast<double>(analysis.chosen)}});
}

Value outlineOf(const Flowsheet& flowsheet) {
  const std::vector<PlacedUnit>& placed = flowsheet.units();
  Value units = Value::list();
  for (const PlacedUnit& unit : placed) {
    const bool known = unit.type != nullptr;
    units.items().push_back(Value::list({unit.name, known ? unit.type->name : "", known && unit.type->hasContents}));
  }
  Value streams = Value::list();
  for (const PlacedStream& stream : flowsheet.streams()) {
    streams.items().push_back(
        Value::list({stream.name, placed[stream.from].name, stream.to ? placed[*stream.to].name : ""}));
  }
  return Value::object({{"units", std::move(units)},
                        {"streams", std::move(streams)},
                        {"stream_keys", textList(usualStreamKeys())},
                        {"messages", plain(flowsheet.messages())}});
}

}  // namespace gibbsflow::python
