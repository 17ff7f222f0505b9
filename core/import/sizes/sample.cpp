#include "core/import/sizes/sample.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/printed.hpp"

namespace gibbsflow::sizes {
namespace {

std::optional<double> meanDisagreement(const MeasuredCurve& curve, const std::vector<PrintedPercentile>& printed) {
  double sum = 0;
  int count = 0;
  for (const PrintedPercentile& each : printed) {
    if (const std::optional<double> value = disagreement(curve, each)) {
      sum += *value;
      ++count;
    }
  }
  return count > 0 ? std::optional(sum / count) : std::nullopt;
}

/// Another placement than the likeliest is taken only if it fits, and fits clearly better.
const Placement& bestPlacement(const Reading& reading, const std::vector<PrintedPercentile>& printed) {
  const Placement* best = &reading.placements.front();
  double least = meanDisagreement(best->curve, printed).value_or(0);
  if (reading.edgeKnown && (least <= 1 || printed.size() < 2)) return *best;
  for (const Placement& placement : reading.placements) {
    const double value = meanDisagreement(placement.curve, printed).value_or(least);
    if (value >= std::min(least, reading.edgeKnown ? 0.5 : 1)) continue;
    best = &placement;
    least = value;
  }
  return *best;
}

std::string whereAndWhat(const Block& block, std::size_t lane, const std::string& heading) {
  return block.view.nameOf(lane) + (heading.empty() ? "" : fmt::format(" (\"{}\")", abridged(heading)));
}

std::string describeSizes(const Finding& finding) {
  const Block& block = *finding.block;
  const Spot first = block.spots.front();
  const Spot last = block.spots[block.labels.size() - 1];
  const std::string span = block.view.across
                               ? fmt::format("columns {} to {}", columnLetters(first.step), columnLetters(last.step))
                               : fmt::format("rows {} to {}", block.place(first).line, block.place(last).line);
  return fmt::format("Sizes: {} {} in {}, in {}, {}", block.labels.size(), finding.axis.bothEdges ? "classes" : "sizes",
                     describe(finding.axis.unit), whereAndWhat(block, first.lane, block.heading), span);
}

std::string describeValues(const Finding& finding, const Reading& reading, SizeEdge edge) {
  constexpr const char* shares[] = {"retained on each size, up to the next", "in the class under each size",
                                    "in a class around each size"};
  constexpr const char* shifts[] = {", at the next size", "", ", at the upper edge of a class around each size"};
  const int at = static_cast<int>(edge);
  std::string what;
  if (reading.values == SizeValues::shares) {
    what = fmt::format("{} {}", reading.scale, finding.axis.bothEdges ? "in each class" : shares[at]);
  } else {
    what = fmt::format("cumulative {} {}{}", reading.scale, sizeValuesNames[static_cast<int>(reading.values)],
                       finding.axis.bothEdges ? fmt::format(", at each {} edge", sizeEdgeNames[at]) : shifts[at]);
  }
  const Series& series = *reading.series;
  return fmt::format(
      "Values: {}, in {}", what,
      whereAndWhat(*finding.block, series.spots[0].lane, series.name.empty() ? joined(series.heading) : series.name));
}

}  // namespace

SizeSample sampleOf(const Finding& finding, const Candidate& candidate, std::vector<PrintedPercentile> printed) {
  const Reading& reading = candidate.reading;
  const Placement& placement = bestPlacement(reading, printed);
  const Table& table = *finding.block->view.table;
  SizeSample sample{"", placement.curve, finding.axis.unit, reading.values, placement.edge};
  sample.doubtful = candidate.doubtful;
  sample.understood = {"Format: " + table.format(), describeSizes(finding),
                       describeValues(finding, reading, placement.edge)};
  for (const auto* messages : {&finding.axis.messages, &reading.messages, &placement.messages}) {
    sample.messages.insert(sample.messages.end(), messages->begin(), messages->end());
  }
  const auto say = [&](Severity severity, std::string text) {
    sample.messages.push_back({severity, "", std::move(text)});
  };

  bool confirmed = false;
  for (PrintedPercentile& each : printed) {
    const std::optional<double> apart = disagreement(sample.curve, each);
    each.agrees = apart.value_or(0) <= 1;
    confirmed = confirmed || (apart && each.agrees);
    if (each.agrees) continue;
    say(Severity::warning,
        fmt::format("the file prints d{:g} = {:.5g} µm, but its table, as it was read, gives {:.5g} µm", each.percent,
                    each.size, *sample.curve.percentile(each.percent / 100)));
  }
  sample.printed = std::move(printed);
  if (!reading.edgeKnown && !confirmed) {
    const bool sieveLike = finding.axis.sieves || !finding.block->rising;
    say(sieveLike ? Severity::notice : Severity::warning,
        "each value was assumed to be retained on its size, as on a sieve; --edge upper or middle says otherwise");
  }
  for (Message& message : sample.messages) {
    if (message.place.file.empty()) message.place.file = table.file;
    message.place.excerpt.clear();
  }
  return sample;
}

}  // namespace gibbsflow::sizes
