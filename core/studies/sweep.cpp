#include <fmt/core.h>

#include <cmath>

#include "core/base/limits.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/case_runner.hpp"
#include "core/studies/project_files.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study_reader.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

/// Every row of the table with every point of the grid. Cases are made on demand, so that their count costs nothing.
struct Sweep {
  std::vector<Row> table = std::vector<Row>(1);
  std::vector<SweepAxis> axes;

  Row inputsOf(std::size_t index) const {
    Row point(axes.size());
    for (std::size_t i = axes.size(); i-- > 0; index /= axes[i].count) point[i] = axes[i].at(index % axes[i].count);
    point.insert(point.begin(), table[index].begin(), table[index].end());
    return point;
  }
};

SweepAxis readAxis(const StudyReader& in, const Value& item, const Tag& tag) {
  const Value& count = in.required(item, "count");
  if (!Range{.low = 1, .high = limits::sweepCases, .whole = true}.contains(count.number())) {
    in.refuse(count, tag.text,
              fmt::format("the count is {}, and must be a whole number from 1 to the limit of {}", inlineJson(count),
                          limits::sweepCases));
  }
  const SweepAxis axis{in.quantity(in.required(item, "from"), tag), in.quantity(in.required(item, "to"), tag),
                       static_cast<std::size_t>(count.number()), in.flag(item, "log")};
  if (axis.logarithmic && (axis.from <= 0 || axis.to <= 0)) {
    in.refuse(item, tag.text,
              fmt::format("a logarithmic sweep needs both ends above 0, not {} and {}", axis.from, axis.to));
  }
  return axis;
}

std::vector<Row> readCases(const TableSource& source, Study& study) {
  using Role = TagSheet::Column::Role;
  TagSheet sheet(source, *study.flowsheet, TagSheet::Rows::cases);
  std::vector<Row> rows(sheet.rowCount());
  for (const TagSheet::Column& column : sheet.columns()) {
    // An unset parameter, such as the temperature of a tank with a heat balance, reads as a result but can be set.
    if (column.role == Role::parameter ||
        (column.role == Role::result && !whyNotSettable(column.tag, *study.flowsheet))) {
      study.inputs.push_back(column.tag);
      for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(sheet.setting(row, column));
    } else if (column.role != Role::label) {
      sheet.note(Severity::warning, {}, column, "this column is no parameter that can be set, so it is left out");
    }
  }
  if (study.inputs.empty()) sheet.refuse("no heading is the tag of a parameter");
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row] != Row(study.inputs.size())) continue;
    sheet.note(Severity::warning, row, {}, "this row sets nothing, so its case is the project as it stands");
  }
  study.messages = sheet.finish();
  study.dataFiles = source.files();
  addFilesNamedBy(study.inputs, rows, study);
  return rows;
}

Findings runSweep(const Sweep& sweep, CaseRunner& runner) {
  const std::size_t skipped = runner.shard().skipped(runner.study().caseCount);
  const std::size_t count = runner.shard().size(runner.study().caseCount);
  std::size_t solved = 0;
  runner.skip(skipped);
  runner.run(
      count, [&](std::size_t index) { return sweep.inputsOf(skipped + index); },
      [&](std::size_t, const Case& each) { solved += each.solved() ? 1 : 0; });
  return {.status = solved > 0 || count == 0 ? StudyStatus::done : StudyStatus::notReached,
          .verdict = sweepVerdict(solved, count)};
}

}  // namespace

void readSweep(StudyReader& in, Study& study) {
  in.allowStudyKeys({"vary", "data", "sheet", "columns"});
  const auto sweep = std::make_shared<Sweep>();
  const bool hasTable = in.root().find("data") != nullptr;
  if (hasTable) in.attempt([&] { sweep->table = readCases(tableSourceOf(in), study); });
  for (const char* key : {"sheet", "columns"}) {
    const Value* stray = hasTable ? nullptr : in.root().find(key);
    if (stray != nullptr) in.attempt([&] { in.refuse(*stray, "", fmt::format("\"{}\" needs a table of cases", key)); });
  }
  auto cases = static_cast<double>(sweep->table.size());
  for (const Tag& tag : study.inputs) in.claim(in.root(), tag);
  in.each("vary", hasTable ? "" : "name a parameter to vary, or a table of cases", [&](const Value& item) {
    in.allowKeys(item, {"tag", "from", "to", "count", "log"});
    study.inputs.push_back(in.settableTag(item));
    sweep->axes.push_back(readAxis(in, item, study.inputs.back()));
    cases *= static_cast<double>(sweep->axes.back().count);
  });
  study.outputs = in.requested("name at least one result to get");
  if (cases > limits::sweepCases) {
    in.refuse(in.root(), "",
              fmt::format("this sweep has {:.0f} cases, and the limit is {}", cases, limits::sweepCases));
  }
  if (!hasTable) study.grid = sweep->axes;
  study.caseCount = static_cast<std::size_t>(cases);
  study.carryOut = [sweep](CaseRunner& runner) { return runSweep(*sweep, runner); };
}

double SweepAxis::at(std::size_t index) const {
  if (index == 0) return from;
  if (index + 1 == count) return to;
  const auto done = static_cast<double>(index);
  const auto steps = static_cast<double>(count - 1);
  if (logarithmic) return roundToDigits(from * std::pow(to / from, done / steps), 14);
  const double value = (from * (steps - done) + to * done) / steps;
  return std::abs(value) < 1e-14 * std::abs(from) ? 0 : roundToDigits(value, 14);
}

std::string sweepVerdict(std::size_t solved, std::size_t cases) {
  return fmt::format("{} of {} case{} solved.", solved, cases, cases == 1 ? "" : "s");
}

}  // namespace gibbsflow
