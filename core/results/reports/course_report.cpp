#include "core/results/reports/course_report.hpp"

#include "core/base/version.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {

CourseRecord::CourseRecord(std::span<const Tag> tags) : columns_{{"time", "h"}}, rows_(file_.path()) {
  for (const Tag& tag : tags) columns_.push_back({tag.text, symbolOf(tag)});
}

void CourseRecord::add(const Row& row) {
  Value list = Value::list();
  list.items() = row;
  rows_ << inlineJson(list) << '\n';
}

Report CourseRecord::report(const Flowsheet& flowsheet, const CoursePlan& plan, const CourseOutcome& outcome) {
  if (!rows_.flush()) throw InputError("", "the rows for the report could not be kept", {utf8(file_.path())});
  ReportTable summary{"Summary",
                      {{"Item"}, {"Value"}, {"Unit"}},
                      {{"Title", flowsheet.title(), {}},
                       {"Project", utf8(flowsheet.project().path()), {}},
                       {"Version", version(), {}},
                       {"Asked for", plan.end(), "h"},
                       {"Reached", outcome.reached, "h"}}};
  for (const std::vector<Message>& messages : {messagesInTime(flowsheet), outcome.messages}) {
    for (const Message& message : messages)
      summary.rows.push_back({"Message", describe({message.severity, message.tag, message.text}), {}});
  }

  ReportTable trends{"Trends", columns_};
  for (std::size_t column = 1; column < columns_.size(); ++column)
    trends.charts.push_back({.title = columns_[column].title, .series = {{column}}});
  trends.streamRows = [this](const ReportTable::RowVisitor& visit) {
    std::ifstream kept(file_.path());
    for (std::string line; std::getline(kept, line);) visit(parseJson(line).items());
  };
  Report report{std::move(summary), {std::move(trends)}};

  ReportTable changes{"Changes", {{"time", "h"}, {"Tag"}, {"Value"}}};
  for (const Change& change : plan.changes) {
    const bool plain = change.value.isNumber() || change.value.isText();
    changes.rows.push_back({change.time, change.tag, plain ? change.value : Value(inlineJson(change.value))});
  }
  if (!changes.rows.empty()) report.tables.push_back(std::move(changes));
  return report;
}

}  // namespace gibbsflow
