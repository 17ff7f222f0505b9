#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/model/parameters/quantity.hpp"
#include "core/studies/least_squares.hpp"
#include "core/studies/search_findings.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study_reader.hpp"

namespace gibbsflow {
namespace {

class Tuner {
 public:
  Tuner(const std::vector<Adjustment>& adjustments, const std::vector<double>& targets, CaseRunner& runner)
      : study_(runner.study()), search_(searchCases(adjustments, runner)) {
    for (const double target : targets) goals_.push_back({target, std::abs(target)});
  }

  /// Tries the cheap way first: a descent from the project's own values.
  Findings run() {
    if (!search_.at(search_.start()).exists()) search_.exploreThoroughly();
    if (!search_.hasResponse()) return nothingSolves(search_);
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      if (goals_[i].scale == 0) goals_[i].scale = typicalSize(search_, i);
    }
    if (descendsFrom(nearest(1))) return reached();
    search_.exploreThoroughly();
    if (descendsFrom(nearest(4))) return reached();

    std::vector<Reach> reaches;
    for (std::size_t i = 0; i < goals_.size(); ++i) reaches.push_back(findReach(search_, i));
    if (goals_.size() == 1 && within(reaches[0], 0)) bisect(reaches[0]);
    return descendsFrom(nearest(2)) ? reached() : outOfReach(reaches);
  }

 private:
  std::vector<Point> nearest(std::size_t count) const {
    return search_.best([this](const std::vector<double>& results) { return sumOfSquares(results, goals_); }, count);
  }

  bool descendsFrom(const std::vector<Point>& starts) {
    const double allowed = std::max(1e-6, 10 * search_.noise());
    return std::ranges::any_of(starts, [&](const Point& start) {
      return std::sqrt(minimiseSquares(search_, start, goals_).sumOfSquares) <= allowed;
    });
  }

  bool within(const Reach& reach, std::size_t target) {
    return search_.at(reach.lowest).values[target] <= goals_[target].value &&
           goals_[target].value <= search_.at(reach.highest).values[target];
  }

  /// A single target between two results lies on the line that joins their points, however the result winds.
  void bisect(Reach ends) {
    for (int step = 0; step < 45; ++step) {
      Point middle = ends.lowest;
      for (std::size_t j = 0; j < middle.size(); ++j) middle[j] = (middle[j] + ends.highest[j]) / 2;
      const Response& response = search_.at(middle);
      if (!response.exists()) return;
      (response.values[0] < goals_[0].value ? ends.lowest : ends.highest) = middle;
    }
  }

  ReportTable targetTable(const Point& point, std::string column) {
    ReportTable table{"Targets", {{"Result"}, {"Unit"}, {"Target"}, {std::move(column)}}};
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      const Tag& tag = study_.outputs[i];
      table.rows.push_back({tag.text, symbolOf(tag), goals_[i].value, search_.at(point).values[i]});
    }
    return table;
  }

  Findings reached() {
    const Point point = nearest(1).front();
    Findings findings = findingsAt(search_, point);
    findings.verdict =
        fmt::format("The {} met with {}.", goals_.size() == 1 ? "target is" : "targets are", search_.describe(point));
    if (point.size() > goals_.size()) {
      findings.warnings.emplace_back("there are more parameters than targets, so other values may meet them too");
    }
    findings.tables.push_back(targetTable(point, "Reached"));
    return findings;
  }

  Findings outOfReach(const std::vector<Reach>& reaches) {
    const Point point = nearest(1).front();
    Findings findings{.status = StudyStatus::notReached, .tables = {targetTable(point, "Nearest")}};
    ReportTable& table = findings.tables[0];
    table.columns.insert(table.columns.end(), {{"Lowest"}, {"Highest"}});
    bool eachWithin = true;
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      const Tag& tag = study_.outputs[i];
      table.rows[i].emplace_back(search_.at(reaches[i].lowest).values[i]);
      table.rows[i].emplace_back(search_.at(reaches[i].highest).values[i]);
      eachWithin = eachWithin && within(reaches[i], i);
      findings.verdict +=
          fmt::format("The target {} is {}: within the bounds, {}.\n", formatQuantity(goals_[i].value, *tag.dimension),
                      within(reaches[i], i) ? "in range" : "out of reach", describeReach(search_, reaches[i], i, tag));
    }
    if (eachWithin) {
      findings.verdict += goals_.size() == 1
                              ? "Yet it is out of reach: the result jumps past it, or has no steady state there.\n"
                              : "Together they are out of reach; a fit would find the best compromise.\n";
    }
    findings.verdict += fmt::format("The nearest is at {}.", search_.describe(point));
    return findings;
  }

  const Study& study_;
  Search search_;
  std::vector<Goal> goals_;
};

}  // namespace

void readTune(StudyReader& in, Study& study) {
  in.allowStudyKeys({"adjust", "targets"});
  in.requested();
  const std::vector<Adjustment> adjustments = in.adjustments();
  study.inputs = tagsOf(adjustments);
  std::vector<double> targets;
  in.each("targets", "name at least one target", [&](const Value& item) {
    in.allowKeys(item, {"tag", "value"});
    const Tag tag = in.numericTag(item);
    if (std::ranges::count(study.outputs, tag.text, &Tag::text) > 0) in.refuse(item, tag.text, "this has two targets");
    targets.push_back(in.quantity(in.required(item, "value"), tag));
    study.outputs.push_back(tag);
  });
  study.carryOut = [=](CaseRunner& runner) { return Tuner(adjustments, targets, runner).run(); };
}

}  // namespace gibbsflow
