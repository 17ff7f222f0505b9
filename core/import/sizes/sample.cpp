#include "core/import/sizes/sample.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/basis.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/printed.hpp"
#include "core/model/sizes/sieve_series.hpp"

namespace gibbsflow::sizes {
namespace {

// In the measure of `disagreement`.
constexpr double fits = 1;
constexpr double fitsClosely = 0.5;
constexpr std::size_t mostPointsOfCoarse = 4;

/// A distribution by number may print its percentiles by number or by volume.
std::optional<double> leastDisagreement(const MeasuredCurve& curve, SizeBasis basis, const PrintedPercentile& printed) {
  const std::optional<double> own = disagreement(curve, printed);
  if (basis == SizeBasis::mass) return own;
  const std::optional<double> converted = disagreement(convertedToMass(curve, basis), printed);
  return own && converted ? std::min(own, converted) : std::max(own, converted);
}

/// A stated edge gives way only to two percentiles that it does not fit and another fits closely; one that the layout
/// shows, to one; and an assumed edge to whichever fits best.
const Placement& bestPlacement(const Reading& reading, SizeBasis basis, const std::vector<PrintedPercentile>& printed) {
  const auto meanDisagreement = [&](const Placement& placement) {
    double sum = 0;
    int count = 0;
    for (const PrintedPercentile& each : printed) {
      const std::optional<double> value = leastDisagreement(placement.curve, basis, each);
      sum += value.value_or(0);
      count += value ? 1 : 0;
    }
    return count > 0 ? std::optional(sum / count) : std::nullopt;
  };
  const Placement* best = &reading.placements.front();
  double least = meanDisagreement(*best).value_or(0);
  const std::size_t needed = reading.edgeReason.certainty == Certainty::stated ? 2 : 1;
  if (printed.size() < needed || (reading.edgeKnown && least <= fits)) return *best;
  for (const Placement& placement : reading.placements) {
    const double value = meanDisagreement(placement).value_or(least);
    if (value >= std::min(least, reading.edgeKnown ? fitsClosely : fits)) continue;
    best = &placement;
    least = value;
  }
  return *best;
}

std::string describeSizes(const Finding& finding) {
  const Block& block = *finding.block;
  const Spot first = block.spots.front();
  const Spot last = block.spots[block.labels.size() - 1];
  const auto line = [&](Spot spot) { return block.view.table->rows[spot.step].line; };
  const std::string span = block.view.across
                               ? fmt::format("columns {} to {}", columnLetters(first.step), columnLetters(last.step))
                               : fmt::format("rows {} to {}", line(first), line(last));
  return fmt::format("Sizes: {} {} in {}, in {}, {}", block.labels.size(), finding.axis.bothEdges ? "classes" : "sizes",
                     describe(finding.axis.unit), whereAndWhat(block.view, first.lane, block.heading), span);
}

constexpr const char* placesOfShares[] = {"retained on each size, up to the next", "in the class under each size",
                                          "in a class around each size"};

std::string describeValues(const Finding& finding, const Reading& reading, SizeEdge edge) {
  constexpr const char* shifts[] = {", at the next size", "", ", at the upper edge of a class around each size"};
  const int at = static_cast<int>(edge);
  std::string what;
  if (reading.values == SizeValues::shares) {
    what = fmt::format("{} {}", reading.scale, finding.axis.bothEdges ? "in each class" : placesOfShares[at]);
  } else {
    what = fmt::format("cumulative {} {}{}", reading.scale, sizeValuesNames[static_cast<int>(reading.values)],
                       finding.axis.bothEdges ? fmt::format(", at each {} edge", sizeEdgeNames[at]) : shifts[at]);
  }
  const Series& series = *reading.series;
  return fmt::format("Values: {}, in {}", what,
                     whereAndWhat(finding.block->view, series.spots[0].lane,
                                  series.name.empty() ? joined(series.heading) : series.name));
}

void addMessage(SizeSample& sample, Severity severity, std::string text) {
  sample.messages.push_back({severity, "", std::move(text)});
}

/// Whether any of them confirms the curve. Those that hold on another basis than mass are not kept.
bool comparePrinted(SizeSample& sample, const MeasuredCurve& written, const std::vector<PrintedPercentile>& printed) {
  bool confirmed = false;
  for (PrintedPercentile each : printed) {
    const std::optional<double> apart = leastDisagreement(written, sample.basis, each);
    each.agrees = apart.value_or(0) <= fits;
    confirmed = confirmed || (apart && each.agrees);
    if (!each.agrees || apart == disagreement(sample.curve, each)) sample.printed.push_back(each);
    if (each.agrees) continue;
    const std::optional<double> own = written.percentile(each.percent / 100);
    addMessage(sample, Severity::warning,
               fmt::format("the file prints d{:g} = {:.5g} µm, but its table, as it was read, gives {:.5g} µm",
                           each.percent, each.size, own ? *own : *sample.curve.percentile(each.percent / 100)));
  }
  return confirmed;
}

bool liesOnSieves(const MeasuredCurve& curve) {
  const auto holdsOnOtherSize = [](const MeasuredCurve::Point& lower, const MeasuredCurve::Point& upper) {
    return upper.passing > lower.passing && !isStandardAperture(lower.size);
  };
  return std::ranges::adjacent_find(curve.points(), holdsOnOtherSize) == curve.points().end();
}

void sayEdge(SizeSample& sample, const Finding& finding, const Reading& reading, bool confirmed) {
  const SizeEdge usual = reading.placements.front().edge;
  const std::string_view what = placesOfShares[static_cast<int>(sample.edge)];
  if (sample.edge != usual) {
    addMessage(
        sample, reading.edgeReason.certainty == Certainty::stated ? Severity::warning : Severity::notice,
        fmt::format("each size was taken as the {} edge of its class, as only that fits the printed percentiles; "
                    "--edge {} says otherwise",
                    sizeEdgeNames[static_cast<int>(sample.edge)], sizeEdgeNames[static_cast<int>(usual)]));
    return;
  }
  const bool unusual = reading.edgeReason.certainty == Certainty::shown && usual != SizeEdge::lower;
  if (confirmed || reading.values != SizeValues::shares || (reading.edgeKnown && !unusual)) return;
  const bool sieveLike =
      usual == SizeEdge::lower && (finding.axis.sieves || !finding.block->rising || liesOnSieves(sample.curve));
  constexpr const char* otherEdges[] = {"upper or middle", "lower or middle", "lower or upper"};
  addMessage(sample, sieveLike || unusual ? Severity::notice : Severity::warning,
             fmt::format("each value was assumed to be {}, as {}; --edge {} says otherwise", what,
                         reading.edgeReason.saw, otherEdges[static_cast<int>(usual)]));
}

void sayBasis(SizeSample& sample, const Candidate& candidate) {
  if (sample.basis == SizeBasis::mass) return;
  const std::string_view basis = sizeBasisNames[static_cast<int>(sample.basis)];
  sample.understood.push_back(fmt::format("Basis: by {}, converted to mass", basis));
  addMessage(sample, candidate.basisChosen ? Severity::notice : Severity::warning,
             fmt::format("the distribution is by {}, {}, and was converted to mass, for particles of one shape and "
                         "density. That magnifies any error in its coarse end; --basis mass reads it unconverted",
                         basis, candidate.basisChosen ? "as asked" : "as the file says"));
}

}  // namespace

Message sayCoarse(std::size_t points, Severity severity) {
  return {severity, "",
          fmt::format("this analysis is coarse: it has only {} points. Between them the curve is interpolated, and "
                      "beyond them it is not known",
                      points)};
}

SizeSample sampleOf(const Finding& finding, const Candidate& candidate, std::vector<PrintedPercentile> printed) {
  const Reading& reading = candidate.reading;
  const SizeBasis basis = candidate.basis.value_or(SizeBasis::mass);
  const Placement& placement = bestPlacement(reading, basis, printed);
  const Table& table = *finding.block->view.table;
  SizeSample sample{"", convertedToMass(placement.curve, basis), finding.axis.unit, reading.values, placement.edge};
  sample.doubtful = candidate.doubtful;
  sample.basis = basis;
  sample.understood = {"Format: " + table.format(), describeSizes(finding),
                       describeValues(finding, reading, placement.edge)};
  for (const auto* messages : {&finding.axis.messages, &reading.messages, &placement.messages}) {
    sample.messages.insert(sample.messages.end(), messages->begin(), messages->end());
  }
  sayBasis(sample, candidate);
  sayEdge(sample, finding, reading, comparePrinted(sample, placement.curve, printed));
  const std::size_t points = sample.curve.points().size();
  const bool fewPassing =
      reading.values != SizeValues::shares && candidate.series.size() == 1 && points <= mostPointsOfCoarse;
  if (finding.summary || fewPassing) {
    sample.messages.push_back(
        sayCoarse(points, finding.summary || points < mostPointsOfCoarse ? Severity::warning : Severity::notice));
  }
  for (Message& message : sample.messages) {
    if (message.place.file.empty()) message.place.file = table.file;
    message.place.excerpt.clear();
  }
  return sample;
}

}  // namespace gibbsflow::sizes
