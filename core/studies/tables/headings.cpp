#include "core/studies/tables/headings.hpp"

#include <algorithm>
#include <set>

#include "core/base/text/encoding.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow::headings {
namespace {

using Column = TagSheet::Column;
using Role = Column::Role;

bool takeSuffix(std::string& heading, std::string_view suffix) {
  if (heading.size() < suffix.size() || foldText(heading.substr(heading.size() - suffix.size())) != suffix)
    return false;
  heading.resize(heading.size() - suffix.size());
  return true;
}

/// Forgives other letter case, and spaces in the path, where that leaves no doubt.
Tag resolve(const std::string& heading, const Flowsheet& flowsheet) {
  try {
    return flowsheet.resolve(heading);
  } catch (const InputError&) {
    const std::string_view name = splitTag(heading).name;
    const std::string wanted = foldText(stripSpaces(name));
    std::vector<std::string> alike = flowsheet.project().names();
    std::erase_if(alike, [&](const std::string& known) { return foldText(tidied(known)) != wanted; });
    if (alike.size() != 1) throw;
    std::string path = foldText(heading.substr(name.size()));
    std::erase(path, ' ');
    return flowsheet.resolve(alike[0] + path);
  }
}

Column plainColumnOf(std::string heading, const Flowsheet& flowsheet) {
  Column column;
  if (!flowsheet.project().sectionOf(heading)) {
    column.unit = takeUnit(heading);
    if (takeSuffix(heading, " sd")) column.role = Role::deviation;
  }
  if (column.role != Role::deviation && takeSuffix(heading, ".psd")) {
    column.role = Role::distribution;
    heading += ".d50";
  }
  column.tag = resolve(heading, flowsheet);
  if (column.role != Role::label) return column;
  const Tag& tag = column.tag;
  const Value* variable = tag.kind == Tag::Kind::variable ? flowsheet.project().find(tag.text) : nullptr;
  const bool computed = variable != nullptr && variable->isFormula();
  column.role = !tag.settable() || computed || whyNotSettable(tag, flowsheet) ? Role::result : Role::parameter;
  return column;
}

/// "T1.volume ML", "T1.volume, ML", "T1.volume / ML" and "T1.volume in ML" become "T1.volume (ML)".
std::optional<std::string> withUnitInBrackets(const std::string& heading) {
  const std::size_t gap = heading.find_last_of(" ,");
  if (gap == std::string::npos || !isUnitOfMeasure(heading.substr(gap + 1))) return std::nullopt;
  std::string tag = heading.substr(0, gap);
  takeSuffix(tag, " in");
  tag.erase(tag.find_last_not_of(" ,/") + 1);
  return tag + " (" + heading.substr(gap + 1) + ")";
}

}  // namespace

std::string tidied(std::string_view heading) {
  std::string text;
  for (heading = stripSpaces(heading); !heading.empty();) {
    std::string character;
    appendUtf8(character, takeCharacter(heading));
    const bool space = stripSpaces(character).empty();
    if (!space || !text.ends_with(' ')) text += space ? " " : character;
  }
  return text;
}

std::string takeUnit(std::string& heading) {
  const std::size_t open = heading.find_last_of("([");
  if (open == std::string::npos || !(heading.ends_with(')') || heading.ends_with(']'))) return {};
  const std::string unit(stripSpaces(std::string_view(heading).substr(open + 1, heading.size() - open - 2)));
  heading = stripSpaces(heading.substr(0, open));
  return unit == "-" ? "" : unit;
}

const std::string* mapped(const std::string& heading, const TableSource& source) {
  auto found = source.columns.find(heading);
  if (found == source.columns.end()) found = source.columns.find(tidied(heading));
  return found != source.columns.end() ? &found->second : nullptr;
}

Column columnOf(const std::string& heading, const Flowsheet& flowsheet) {
  const bool guarded = heading.starts_with('\'') && heading.find_first_of("=+-@") == 1;  // as csvLine writes it
  const std::string text = tidied(heading.substr(guarded ? 1 : 0));
  try {
    return plainColumnOf(text, flowsheet);
  } catch (const InputError&) {
    const std::optional<std::string> bracketed = withUnitInBrackets(text);
    if (!bracketed) throw;
    return plainColumnOf(*bracketed, flowsheet);
  }
}

bool isLabel(std::string_view heading) {
  return isTimeHeading(heading) ||
         saysOnly(heading,
                  "survey case run name label id no nr num number shift note notes comment comments remark remarks "
                  "status sample record row index item batch lot test trial scenario campaign unnamed",
                  "of lab") ||
         foldText(heading) == "n°";
}

Header findHeader(const Table& table, const Flowsheet& flowsheet, const TableSource& source) {
  std::set<std::string> names;
  for (const std::string& name : flowsheet.project().names()) names.insert(foldText(tidied(name)));
  const auto namesTag = [&](const std::string& written) {
    if (!source.columns.empty()) return mapped(written, source) != nullptr;
    std::string heading = tidied(written);
    if (heading.find('.') == std::string::npos) takeUnit(heading);
    return names.contains(foldText(stripSpaces(splitTag(heading).name)));
  };
  const std::size_t row = findHeaderRow(table, namesTag);
  return {row, static_cast<std::size_t>(std::ranges::count_if(table.rows.at(row).cells, namesTag, &TableCell::text))};
}

}  // namespace gibbsflow::headings
