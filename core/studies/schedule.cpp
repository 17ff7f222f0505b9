#include "core/studies/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/import/cell_words.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/project_files.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

/// A cell's text as a project would hold it. Plants log a switch in their own words.
Value valueOfText(const std::string& text, const Tag& tag) {
  const Field::Kind kind = tag.field != nullptr ? tag.field->kind : Field::Kind::number;
  if (kind == Field::Kind::flag && isAmongWords(text, "on yes online running")) return true;
  if (kind == Field::Kind::flag && isAmongWords(text, "off no offline stopped")) return false;
  return kind == Field::Kind::text ? Value(text) : parseTyped(text);
}

void addChangesOf(const TagSheet::Column& column, TagSheet& sheet, std::span<const double> times,
                  std::vector<Change>& changes) {
  std::map<double, Value> byTime;
  for (std::size_t row = 0; row < times.size(); ++row) {
    Value value = sheet.setting(row, column);
    if (value.isNull()) continue;
    if (value.isText()) value = valueOfText(value.text(), column.tag);
    if (byTime.try_emplace(times[row], value).first->second != value) {
      sheet.note(Severity::warning, row, column,
                 "an earlier row gives this another value at the same time, and the later row holds");
    }
    changes.push_back({times[row], column.tag.text, std::move(value), sheet.place(row, column)});
  }
}

/// Newest first, as many historians write, is an order too.
void warnOfDisorder(TagSheet& sheet, std::span<const double> times) {
  const auto fall = std::ranges::is_sorted_until(times);
  if (fall == times.end() || std::ranges::is_sorted(times, std::greater())) return;
  sheet.noteRows(Severity::warning, {static_cast<std::size_t>(fall - times.begin())},
                 "the rows are taken in the order of their times, which is not that of the table");
}

}  // namespace

std::vector<double> timesOfRows(TagSheet& sheet) {
  const std::optional<TimeColumn> column = sheet.times();
  if (!column) sheet.refuse("there is no column of times: head one \"time\", with hours, durations or timestamps");
  if (hasErrors(column->messages)) throw InputError(column->messages);
  for (const Message& message : column->messages) sheet.note(message.severity, {}, {}, message.text);

  std::vector<double> times;
  std::vector<std::size_t> faulty;
  for (const std::optional<double>& hours : column->hours) {
    if (!hours || (*hours < 0 && !column->origin)) faulty.push_back(times.size());
    times.push_back(hours.value_or(0));
  }
  sheet.noteRows(Severity::error, faulty, "every row needs a time, of 0 or later");
  sheet.finish();
  warnOfDisorder(sheet, times);
  if (column->origin) {
    const double earliest = std::ranges::min(times);
    for (double& time : times) time -= earliest;
    sheet.note(Severity::notice, {}, {},
               fmt::format("the time 0 is {}", timestampText(timestampIn(*column->origin).value() + earliest / 24)));
  }
  return times;
}

std::vector<Change> changesIn(TagSheet& sheet, std::span<const double> times) {
  std::vector<Change> changes;
  for (const TagSheet::Column& column : sheet.columns()) {
    if (column.role == TagSheet::Column::Role::parameter) addChangesOf(column, sheet, times, changes);
  }
  return changes;
}

Schedule readSchedule(const TableSource& source, const Flowsheet& flowsheet) {
  using Role = TagSheet::Column::Role;
  TagSheet sheet(source, flowsheet, TagSheet::Rows::steps);
  const std::vector<double> times = timesOfRows(sheet);
  std::vector<Change> changes = changesIn(sheet, times);
  for (const TagSheet::Column& column : sheet.columns()) {
    // An unset parameter, or one that a controller chose for the start, reads as a result but can be set.
    if (column.role == Role::result && column.tag.field != nullptr) {
      addChangesOf(column, sheet, times, changes);
    } else if (column.role != Role::parameter && column.role != Role::label) {
      sheet.note(Severity::warning, {}, column, "this column is no parameter that can be set, so it is left out");
    }
  }
  std::vector<Message> messages = sheet.finish();
  if (changes.empty()) sheet.refuse("the schedule sets nothing: no column has a parameter's tag and a value");
  return {std::move(changes), std::move(messages)};
}

void addFilesOfChanges(std::span<const Change> changes, Study& study) {
  for (const Change& change : changes) {
    if (change.value.isText())
      addFilesNamedBy(std::array{Tag{.text = change.tag}}, std::array{Row{change.value}}, study);
  }
}

}  // namespace gibbsflow
