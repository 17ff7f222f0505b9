#include "core/studies/measured_course.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/dynamics/stability.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/schedule.hpp"
#include "core/studies/study_reader.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

bool isOfTheCharge(const Change& change) {
  return splitTag(change.tag).path.starts_with("initial.");
}

/// In the order of time. A column that repeats its value would otherwise stop and start the run at every row.
std::vector<Change> withoutRepeats(std::vector<Change> changes) {
  std::ranges::stable_sort(changes, {}, &Change::time);
  std::map<std::string, Value> last;
  std::vector<Change> kept;
  for (Change& change : changes) {
    if (std::exchange(last[change.tag], change.value) != change.value) kept.push_back(std::move(change));
  }
  return kept;
}

/// A batch runs at the values of its first row from the start. From a steady state they are steps, as in a schedule.
void sortChanges(MeasuredCourse& course, std::vector<Change> changes, double firstTime, const Flowsheet& flowsheet,
                 CourseStart start) {
  const bool charged =
      start.from == StartFrom::initial ||
      (start.from != StartFrom::steady && (hasCharge(flowsheet) || std::ranges::any_of(changes, isOfTheCharge)));
  for (Change& change : changes) {
    const bool first = change.time == firstTime;
    const bool before = first && (charged || start.atFirstRow || isOfTheCharge(change));
    const auto note = [&](std::string text) {
      course.messages.push_back({Severity::notice, change.tag, std::move(text), change.place});
    };
    const Value own = flowsheet.resolve(change.tag).constant;
    if (before && firstTime > 0 && change.value != own && !isOfTheCharge(change))
      note(fmt::format("the first row is at {:.6g} h, and its value is taken to hold from the start", firstTime));
    if (first && !before && change.value != own) {
      note(
          fmt::format("the run starts from the project's steady state, and steps to {} at {:.6g} h; if the plant was "
                      "already steady there, start from \"first-row\"",
                      inlineJson(change.value), firstTime));
    }
    (before ? course.settings : course.changes).push_back(std::move(change));
  }
}

}  // namespace

bool hasCharge(const Flowsheet& flowsheet) {
  return std::ranges::any_of(flowsheet.units(), [&](const PlacedUnit& unit) {
    return std::ranges::any_of(flowsheet.fields(unit.name), [](const Field& field) {
      return field.path == "initial" && field.origin != Field::Origin::unset;
    });
  });
}

CourseStart readCourseStart(const StudyReader& in) {
  const Value* from = in.root().find("from");
  if (from == nullptr) return {};
  if (from->text() == "initial") return {StartFrom::initial};
  if (from->text() != "steady" && from->text() != "first-row")
    in.refuse(*from, "",
              fmt::format("a run starts from steady, initial or first-row, and not from {}", inlineJson(*from)));
  return {StartFrom::steady, from->text() == "first-row"};
}

MeasuredCourse readMeasuredCourse(std::string name, const TableSource& source, const Flowsheet& flowsheet,
                                  const Deviations& stated, CourseStart start) {
  TagSheet sheet(source, flowsheet, TagSheet::Rows::course);
  const std::vector<double> times = timesOfRows(sheet);
  std::vector<Change> changes = withoutRepeats(changesIn(sheet, times));
  for (const TagSheet::Column& column : sheet.columns()) {
    if (needsStability(column.tag)) sheet.note(Severity::error, {}, column, "this is a result of a steady state only");
  }
  Surveys measured = readMeasurements(sheet, source, flowsheet, stated);

  MeasuredCourse course{
      .name = std::move(name), .files = std::move(measured.files), .messages = std::move(measured.messages)};
  for (const Measurement& each : measured.measurements) {
    Observation& observation = course.observations.emplace_back(observationOf(each, measured));
    observation.experiment = course.name;
    observation.time = times[measured.rows[each.survey]];
  }
  std::ranges::stable_sort(course.observations, {}, &Observation::time);
  sortChanges(course, std::move(changes), std::ranges::min(times), flowsheet, start);
  return course;
}

Project withSettings(Project project, const Registry& registry, std::span<const Change> settings) {
  for (const Change& setting : settings) {
    try {
      setParameter(project, registry, setting.tag, setting.value);
    } catch (const InputError& error) {
      throw InputError(setting.tag, error.messages().front().text, setting.place);
    }
  }
  return project;
}

}  // namespace gibbsflow
