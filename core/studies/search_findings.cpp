#include "core/studies/search_findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "core/dynamics/stability.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {

std::vector<Tag> tagsOf(std::span<const Adjustment> adjustments) {
  std::vector<Tag> tags;
  for (const Adjustment& each : adjustments) tags.push_back(each.tag);
  return tags;
}

void appendResult(Response& response, const Case& solved, const Study& study, std::size_t output) {
  const Value& cell = solved.outputs[output];
  response.values.push_back(cell.number());
  if (cell.isNumber() || !response.exists()) return;
  response.failure = solved.solved() ? study.outputs[output].text + " is undefined" : solved.status;
}

Search searchCases(const std::vector<Adjustment>& adjustments, CaseRunner& runner, Row standIns) {
  const auto evaluate = [&runner, standIns = std::move(standIns)](const std::vector<Row>& rows) {
    std::vector<Response> responses(rows.size());
    const auto collect = [&](std::size_t index, Case each) {
      for (std::size_t i = 0; i < standIns.size() && each.solved(); ++i) {
        if (each.outputs[i].isNull()) each.outputs[i] = standIns[i];
      }
      for (std::size_t i = 0; i < each.outputs.size(); ++i) appendResult(responses[index], each, runner.study(), i);
      responses[index].warnings = each.warnings;
    };
    runner.run(
        rows.size(), [&](std::size_t index) { return rows[index]; }, collect);
    return responses;
  };
  Search search(adjustments, *runner.study().flowsheet, evaluate);
  constexpr double eigenvalueNoise = 1e-6;
  if (needsStability(runner.study().outputs)) search.setNoise(eigenvalueNoise);
  return search;
}

std::string boundAt(double position) {
  constexpr double nearness = 1e-7;
  if (position < nearness) return "low bound";
  return position > 1 - nearness ? "high bound" : "";
}

Findings findingsAt(Search& search, const Point& point) {
  Findings findings{.status = StudyStatus::done, .settings = search.settingsAt(point)};
  ReportTable table{"Parameters", {{"Parameter"}, {"Unit"}, {"Was"}, {"Value"}, {"Low bound"}, {"High bound"}}};
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Adjustment& each = search.adjustments()[i];
    table.rows.push_back({each.tag.text, symbolOf(each.tag), cellOf(presentValue(each.tag)), findings.settings[i].value,
                          each.low, each.high});
  }
  findings.tables.push_back(std::move(table));
  std::istringstream lines(search.at(point).warnings);
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty() && std::ranges::count(findings.warnings, line) == 0) findings.warnings.push_back(line);
  }
  return findings;
}

Findings nothingSolves(Search& search) {
  const std::string failure = search.at(search.start()).failure;
  return {.status = StudyStatus::notReached,
          .verdict = fmt::format("None of the {} points tried within the bounds gives results. With {}: {}",
                                 search.known().size(), search.describe(search.start()), failure)};
}

std::string describeReach(Search& search, const Reach& reach, std::size_t result, const Tag& tag) {
  const double lowest = search.at(reach.lowest).values[result];
  const double highest = search.at(reach.highest).values[result];
  if (highest - lowest <= 100 * search.noise() * typicalSize(search, result)) {
    return fmt::format("{} stays at {}, whatever the adjusted parameters are", tag.text,
                       formatQuantity(lowest, *tag.dimension));
  }
  return fmt::format("{} can reach from {} (at {}) to {} (at {})", tag.text, formatQuantity(lowest, *tag.dimension),
                     search.describe(reach.lowest), formatQuantity(highest, *tag.dimension),
                     search.describe(reach.highest));
}

}  // namespace gibbsflow
