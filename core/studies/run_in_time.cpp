#include "core/studies/run_in_time.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/dynamics/stability.hpp"
#include "core/dynamics/timeline.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/schedule.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study_reader.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

double timeAt(const StudyReader& in, const Value& written, std::string_view what) {
  try {
    const double hours = hoursIn(written);
    if (hours < 0) throw QuantityError(fmt::format("{} must not be under 0", inlineJson(written)));
    return hours;
  } catch (const QuantityError& error) {
    in.refuse(written, "", fmt::format("{}: {}", what, error.what()));
  }
}

void readTimesOfRows(StudyReader& in, CoursePlan& plan) {
  const Value* length = in.root().find("for");
  const Value* every = in.root().find("every");
  if ((length == nullptr) == (in.root().find("times") == nullptr))
    in.refuse(in.root(), "", R"(say either how long to run ("for") or which rows to give ("times"))");
  if (length == nullptr) {
    if (every != nullptr) in.refuse(*every, "", R"("every" goes with "for", and not with "times")");
    return in.each("times", "give at least one time",
                   [&](const Value& item) { plan.times.push_back(timeAt(in, item, "the time of a row")); });
  }
  plan.duration = timeAt(in, *length, "the length of the run");
  if (every == nullptr) return;
  plan.every = timeAt(in, *every, "the time between rows");
  if (plan.every == 0) in.refuse(*every, "", "the time between rows must be above 0");
}

Change readStep(StudyReader& in, const Value& item) {
  in.allowKeys(item, {"time", "tag", "value"});
  const std::string tag = tagOfItem(item);
  if (!item.isObject() || tag.empty()) in.refuse(item, "", R"(a step has a "time", a "tag" and a "value")");
  // The rest of the tag may belong to a law that another step chooses, so the run itself checks it.
  if (!in.flowsheet().project().sectionOf(splitTag(tag).name)) in.anyTag(item);
  const double time = timeAt(in, in.required(item, "time"), "the time of a step");
  return {time, tag, in.required(item, "value"),
          item.span.empty() ? Place() : in.flowsheet().project().placeOf(item.span)};
}

void readTables(StudyReader& in, RunInTime& run, Study& study) {
  const CourseStart start = readCourseStart(in);
  run.plan.from = start.from;
  if (const Value* table = in.root().find("measured")) {
    run.measured = readMeasuredCourse("measured", tableSourceOf(in, *table), in.flowsheet(), {}, start);
    run.plan.changes = run.measured.changes;
    study.dataFiles = run.measured.files;
    study.messages = run.measured.messages;
  } else if (start.atFirstRow) {
    in.refuse(*in.root().find("from"), "", "only a measured course has a first row to start from");
  }
  if (const Value* table = in.root().find("schedule")) {
    const TableSource source = tableSourceOf(in, *table);
    Schedule schedule = readSchedule(source, in.flowsheet());
    std::ranges::move(schedule.changes, std::back_inserter(run.plan.changes));
    std::ranges::move(schedule.messages, std::back_inserter(study.messages));
    std::ranges::copy(source.files(), std::back_inserter(study.dataFiles));
  }
}

ReportTable changeTable(const RunInTime& run) {
  ReportTable table{"Changes", {{"time", "h"}, {"Tag"}, {"Value"}}};
  const auto add = [&](const Value& time, const Change& change) {
    const bool plain = change.value.isNumber() || change.value.isText();
    table.rows.push_back({time, change.tag, plain ? change.value : Value(inlineJson(change.value))});
  };
  std::vector<Change> changes = run.plan.changes;
  std::ranges::stable_sort(changes, {}, &Change::time);
  for (const Change& setting : run.measured.settings) add("before the start", setting);
  for (const Change& change : changes) add(change.time, change);
  return table;
}

ReportTable measuredTable(const MeasuredCourse& course) {
  ReportTable table{"Measured", {{"time", "h"}, {"Result"}, {"Unit"}, {"Value"}}};
  for (const Observation& each : course.observations)
    table.rows.push_back({cellOf(each.time), each.result.text, symbolOf(each.result), each.goal.value});
  return table;
}

}  // namespace

void readRunInTime(StudyReader& in, Study& study) {
  in.allowStudyKeys({"for", "every", "times", "from", "at", "schedule", "measured", "tolerance"});
  const auto run = std::make_shared<RunInTime>();
  in.attempt([&] { readTimesOfRows(in, run->plan); });
  in.attempt([&] { readTables(in, *run, study); });
  in.each("at", "", [&](const Value& item) { run->plan.changes.push_back(readStep(in, item)); });
  if (const Value* tolerance = in.root().find("tolerance"))
    run->plan.tolerance = in.quantity(*tolerance, {.text = "tolerance", .dimension = &dim::fraction});
  study.inputs = {{.text = "time", .kind = Tag::Kind::solver, .dimension = &dim::time}};
  study.outputs = in.requested("name at least one tag to follow");
  for (const Tag& tag : study.outputs) {
    if (needsStability(tag)) in.refuse(in.root(), tag.text, "this is a result of a steady state: ask `solve` for it");
  }
  in.throwFaults();
  checkRows(run->plan);
  study.caseCount = run->plan.rowCount();
  addFilesOfChanges(run->measured.settings, study);
  addFilesOfChanges(run->plan.changes, study);
  study.inTime = run;
  study.carryOut = [](CaseRunner& runner) {
    const Study& own = runner.study();
    return findingsOfRun(own, runInTime(own, startOfRun(own, runner.registry()), runner.registry(),
                                        {.stop = runner.stop()}, [&runner](const Case& row) { runner.give(row); }));
  };
}

double hoursIn(const Value& written) {
  if (written.isNumber()) return written.number();
  const std::string text = written.isText() ? written.text() : inlineJson(written);
  try {
    return parseQuantity(text, dim::time);
  } catch (const QuantityError&) {
    if (const std::optional<double> hours = durationIn(text)) return *hours;
    throw QuantityError(fmt::format(R"("{}" is no time: write hours, or a duration such as "60 d")", text));
  }
}

std::shared_ptr<const Flowsheet> startOfRun(const Study& study, const Registry& registry) {
  const std::vector<Change>& settings = study.inTime->measured.settings;
  if (settings.empty()) return study.flowsheet;
  return Flowsheet::compile(withSettings(study.flowsheet->project(), registry, settings), registry);
}

CourseOutcome runInTime(const Study& study, const std::shared_ptr<const Flowsheet>& start, const Registry& registry,
                        CourseOptions options, const std::function<void(const Case&)>& give) {
  std::size_t rows = 0;
  options.row = [&, watch = std::move(options.row)](double time, const Solution& now) {
    give(rowOfRun(study, ++rows, time, now));
    if (watch) watch(time, now);
  };
  return simulate(start, registry, study.inTime->plan, options);
}

Case rowOfRun(const Study& study, std::size_t number, double time, const Solution& now) {
  constexpr int timeDigits = 12;
  Case row{.number = number, .inputs = {roundToDigits(time, timeDigits)}, .status = std::string(solvedStatus)};
  for (const Tag& tag : study.outputs) row.outputs.push_back(cellIn(now, tag.text));
  return row;
}

Findings findingsOfRun(const Study& study, const CourseOutcome& outcome) {
  Findings findings{.status = StudyStatus::done,
                    .verdict = fmt::format("The run reached its end, at {:.6g} h.", outcome.reached)};
  std::span<const Message> messages = outcome.messages;
  if (!outcome.finished()) {
    findings.status = outcome.status == SolveStatus::cancelled ? StudyStatus::cancelled : StudyStatus::notReached;
    findings.verdict =
        fmt::format("The run did not reach {:.6g} h: {}.", study.inTime->plan.end(), plainLine(messages.back()));
    messages = messages.first(messages.size() - 1);
  }
  for (const Message& message : messagesInTime(*study.flowsheet)) findings.warnings.push_back(plainLine(message));
  for (const Message& message : messages) findings.warnings.push_back(plainLine(message));
  for (const ReportTable& table : {changeTable(*study.inTime), measuredTable(study.inTime->measured)}) {
    if (!table.rows.empty()) findings.tables.push_back(table);
  }
  return findings;
}

}  // namespace gibbsflow
