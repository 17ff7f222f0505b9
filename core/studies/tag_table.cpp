#include "core/studies/tag_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/studies/case_runner.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study_reader.hpp"

namespace gibbsflow {
namespace {

std::vector<std::string> namesOfKind(const StudyReader& in, const Value& kind) {
  const std::vector<std::string> kinds{"streams", "units", "tanks"};
  if (std::ranges::count(kinds, kind.text()) == 0) {
    in.refuse(kind, "", fmt::format("the rows are a list of names, or {}", listInWords(kinds, "or")));
  }
  const Flowsheet& flowsheet = in.flowsheet();
  std::vector<std::string> names;
  if (kind.text() == "streams") {
    for (const Member& stream : flowsheet.project().entries(Section::streams)) names.push_back(stream.key);
    return names;
  }
  for (const PlacedUnit& unit : flowsheet.units()) {
    if (kind.text() == "units" || (unit.type != nullptr && unit.type->hasContents)) names.push_back(unit.name);
  }
  return names;
}

std::vector<std::string> readNames(StudyReader& in) {
  const Value& rows = in.required(in.root(), "rows");
  if (!rows.isList()) return namesOfKind(in, rows);
  std::vector<std::string> names;
  in.each("rows", "name at least one unit or stream", [&](const Value& item) {
    const Project& project = in.flowsheet().project();
    names.push_back(tagOfItem(item));
    if (project.sectionOf(names.back())) return;
    in.refuse(item, "", fmt::format("nothing is named \"{}\"{}", names.back(), suggest(names.back(), project.names())));
  });
  return names;
}

/// A row may lack a column, as a cyclone lacks a growth rate, but some row must have it.
void readColumn(const StudyReader& in, const Value& column, const std::vector<std::string>& names,
                std::vector<std::vector<Tag>>& tagsByRow) {
  std::optional<std::string> reason;
  bool found = false;
  for (std::size_t row = 0; row < names.size(); ++row) {
    try {
      tagsByRow[row].push_back(in.flowsheet().resolve(names[row] + "." + column.text()));
      found = true;
    } catch (const InputError& error) {
      if (!reason) reason = error.messages().front().text;
    }
  }
  if (!found) in.refuse(column, column.text(), "no row has this tag: " + reason.value_or("there are no rows"));
}

ReportColumn columnOf(const Tag& tag) {
  return {std::string(splitTag(tag.text).path), symbolOf(tag)};
}

/// `cells` are those of the study's outputs. A tag that has different units in different rows gets a column for each.
ReportTable arrange(const Study& study, const Row& cells) {
  ReportTable table{study.name.empty() ? "Table" : study.name, {{"Name"}}};
  std::map<std::string, std::size_t> places;
  for (const Value& wanted : study.written.find("columns")->items()) {
    for (const Tag& tag : study.outputs) {
      const ReportColumn column = columnOf(tag);
      if (column.title == wanted.text() && places.emplace(column.heading(), table.columns.size()).second) {
        table.columns.push_back(column);
      }
    }
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::string_view name = splitTag(study.outputs[i].text).name;
    if (table.rows.empty() || table.rows.back()[0].text() != name)
      table.rows.emplace_back(table.columns.size())[0] = name;
    table.rows.back()[places.at(columnOf(study.outputs[i]).heading())] = cells[i];
  }
  return table;
}

Findings runTagTable(CaseRunner& runner) {
  Findings findings;
  const auto fill = [&](std::size_t, const Case& each) {
    findings.status = each.solved() ? StudyStatus::done : StudyStatus::notReached;
    findings.verdict = each.solved() ? "The flowsheet is solved." : "There are no results: " + each.status;
    if (each.solved()) findings.tables.push_back(arrange(runner.study(), each.outputs));
  };
  runner.run(
      1, [](std::size_t) { return Row(); }, fill);
  return findings;
}

}  // namespace

void readTagTable(StudyReader& in, Study& study) {
  in.allowStudyKeys({"rows", "columns"});
  in.requested();
  const std::vector<std::string> names = readNames(in);
  in.throwFaults();
  std::vector<std::vector<Tag>> tagsByRow(names.size());
  in.each("columns", "name at least one tag, such as d50",
          [&](const Value& item) { readColumn(in, item, names, tagsByRow); });
  for (const std::vector<Tag>& tags : tagsByRow) study.outputs.insert(study.outputs.end(), tags.begin(), tags.end());
  study.caseCount = 1;
  study.carryOut = runTagTable;
}

ReportTable tagTable(const Study& study, const Solution& solution) {
  Row cells;
  for (const Tag& tag : study.outputs) cells.push_back(cellOf(solution.read(tag)));
  return arrange(study, cells);
}

}  // namespace gibbsflow
