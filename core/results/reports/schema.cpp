#include <cmath>

#include "core/model/flowsheet/declarations.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/liquor_law_choice.hpp"
#include "core/results/reports/reference.hpp"

namespace gibbsflow {
namespace {

Value types(std::vector<Value> names) {
  return Value::object({{"type", Value::list(std::move(names))}});
}

Value listOf(Value item) {
  return Value::object({{"type", "array"}, {"items", std::move(item)}});
}

Value namedEntries(Value entry) {
  return Value::object({{"type", "object"},
                        {"propertyNames", Value::object({{"pattern", "^[^.]+$"}})},
                        {"additionalProperties", std::move(entry)}});
}

/// A string is a quantity with a unit, or a formula.
Value quantity(const Range& range) {
  Value schema = types({range.whole ? "integer" : "number", "string", "null"});
  if (std::isfinite(range.low)) schema[range.lowExcluded ? "exclusiveMinimum" : "minimum"] = range.low;
  if (std::isfinite(range.high)) schema[range.highExcluded ? "exclusiveMaximum" : "maximum"] = range.high;
  return schema;
}

Value groupSchema(std::span<const Field> fields, const std::string& prefix);

Value shapeOf(std::span<const Field> fields, const Field& field) {
  using Kind = Field::Kind;
  Value names = Value::list();
  switch (field.kind) {
    case Kind::number:
      return quantity(field.range);
    case Kind::flag:
      return Value::object({{"enum", Value::list({true, false, 0, 1})}});
    case Kind::choice:
      for (const Choice& choice : field.choices) names.items().emplace_back(choice.name);
      names.items().emplace_back();
      return Value::object({{"enum", names}});
    case Kind::text:
      return types({"string", "null"});
    case Kind::numbers:
      return listOf(quantity(field.range));
    case Kind::rows:
      return listOf(listOf(quantity(field.range)));
    case Kind::shares:
      return namedEntries(quantity({0, 1}));
    case Kind::groups:
      return listOf(groupSchema(fields, field.path + ".1."));
    case Kind::group:
      break;
  }
  return groupSchema(fields, field.path + ".");
}

/// Nothing is required, since a preset may give it. A key that several models share may have any of their shapes.
Value groupSchema(std::span<const Field> fields, const std::string& prefix) {
  Value properties = Value::object();
  for (const Field& field : fields) {
    if (!field.path.starts_with(prefix) || field.path.find('.', prefix.size()) != std::string::npos) continue;
    Value shape = shapeOf(fields, field);
    const std::string unit = field.dimension->symbol.empty() ? "" : " [" + std::string(field.dimension->symbol) + "]";
    shape["description"] =
        (field.condition.empty() ? "" : "(" + field.condition + ") ") + std::string(field.help) + unit;
    if (!field.fallback.isNull() && !field.path.ends_with(".on")) shape["default"] = field.fallback;
    Value& known = properties[field.path.substr(prefix.size())];
    if (!known.isNull() && known.find("anyOf") == nullptr) known = Value::object({{"anyOf", Value::list({known})}});
    (known.isNull() ? known : known["anyOf"].items().emplace_back()) = std::move(shape);
  }
  return Value::object(
      {{"type", Value::list({"object", "null"})}, {"properties", properties}, {"additionalProperties", false}});
}

Value reference(std::string_view name) {
  return Value::object({{"$ref", "#/definitions/" + std::string(name)}});
}

}  // namespace

Value projectSchema(const Registry& registry) {
  Value definitions;
  Value anyUnit = Value::list();
  for (const UnitType& type : registry) {
    Value& schema = definitions[type.name] = groupSchema(surveyUnit(type), "");
    schema["description"] = type.help;
    schema["properties"]["type"] = Value::object({{"const", type.name}});
    anyUnit.items().push_back(reference(type.name));
  }
  definitions["unit"] = Value::object({{"anyOf", anyUnit}});
  const Value text = Value::object({{"type", "string"}});
  const Value properties = Value::object(
      {{"$schema", text},
       {"format", Value::object({{"const", projectFormat}})},
       {"title", text},
       {"notes", text},
       {"size_grid", groupSchema(surveyParameters(declareSizeGrid), "")},
       {liquorLawsName, groupSchema(surveyLiquorLaws(), "")},
       {"presets", namedEntries(reference("unit"))},
       {"units", namedEntries(reference("unit"))},
       {"streams", namedEntries(groupSchema(surveyParameters(declareStream), ""))},
       {"variables", namedEntries(types({"number", "string", "object"}))},
       {"scenarios", Value::object({{"type", "object"}, {"additionalProperties", types({"object"})}})},
       {"display_units", Value::object({{"type", "object"}, {"additionalProperties", text}})},
       {"controllers", namedEntries(groupSchema(surveyController(), ""))},
       {"solver", groupSchema(surveyParameters(declareSolver), "")},
       {"sieves", namedEntries(Value::object({{"type", "array"}, {"items", types({"number", "string"})}}))},
       {"studies", Value::object({{"description", "Saved studies"}})},
       {"drawing", Value::object({{"description", "Positions, notes and pins of the window"}})}});
  return Value::object({{"$schema", "http://json-schema.org/draft-07/schema#"},
                        {"title", "gibbsflow project"},
                        {"type", "object"},
                        {"required", Value::list({"format", "units", "streams"})},
                        {"additionalProperties", false},
                        {"properties", properties},
                        {"definitions", definitions}});
}

}  // namespace gibbsflow
