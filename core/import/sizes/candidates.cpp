#include "core/import/sizes/candidates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/tare.hpp"

namespace gibbsflow::sizes {
namespace {

/// Another measure of size, a row number or a constant.
bool isNoDistribution(const Block& block, const Series& series) {
  const Words& words = series.words;
  const bool amounts = words.percent || words.massUnit || words.perSize || words.cumulative;
  if (words.statistic || (words.unrelated && !words.namesValues() && !block.view.across)) return true;
  const bool sizeHeading =
      words.unit ? !words.amount && !words.passing && !words.retained : words.sieve && words.numbered;
  const bool digits = std::any_of(series.heading.begin(), series.heading.end(), [](const std::string& part) {
    const std::optional<SizeLabel> label = sizeLabelOf({part, {}, DecimalMark::point});
    return label && label->unit && part.find_first_of("([") == std::string::npos;  // a sample such as "Sand <2 mm"
  });
  if (sizeHeading && !amounts && !digits) return true;
  bool counts = true;
  bool constant = !words.namesValues();
  bool proportional = !words.namesValues();
  const auto value = [&](std::size_t i) { return amountIn(block.cell(series.spots[i])).value_or(-1); };
  const double ratio = value(1) / block.labels[1].value;
  for (std::size_t i = 1; i < block.labels.size(); ++i) {
    counts = counts && value(i) == value(i - 1) + 1 && value(0) <= 1 && !words.namesValues();
    constant =
        constant && value(i) == value(0) && std::abs(value(0) * static_cast<double>(block.labels.size()) - 100) > 1;
    proportional =
        proportional && (block.labels[i].value == 0 || std::abs(value(i) / block.labels[i].value / ratio - 1) < 0.01);
  }
  return counts || constant || proportional;
}

/// A few percentiles with their sizes, or a few decades, summarise a curve and are not one.
bool isSummary(const Finding& finding) {
  const std::vector<Level>& levels = finding.axis.levels;
  const std::size_t count = levels.size();
  const double finest = levels[levels[0].size > 0 ? 0 : 1].size;
  if (levels[0].size > 0 && std::pow(levels.back().size / finest, 1.0 / static_cast<double>(count - 1)) > 6)
    return true;
  if (finding.candidates.empty() || count > 12 || finding.axis.sieves) return false;
  const Reading& reading = finding.candidates[0].reading;
  const auto& points = reading.placements[0].curve.points();
  const bool roundSizes =
      std::all_of(points.begin(), points.end(), [](const auto& point) { return point.size == std::round(point.size); });
  return reading.values != SizeValues::shares && !roundSizes &&
         std::all_of(points.begin(), points.end(), [](const auto& point) {
           const double percent = std::round(1e4 * point.passing) / 100;
           return percent > 0 && percent < 100 && (std::fmod(percent, 5) == 0 || percent == 16 || percent == 84);
         });
}

bool sameCurve(const MeasuredCurve& a, const MeasuredCurve& b) {
  int compared = 0;
  for (const auto& [size, passing] : a.points()) {
    const std::optional<double> other = b.passing(size);
    if (other && std::abs(*other - passing) > 0.0075) return false;
    compared += other.has_value();
  }
  return compared >= 2;
}

/// Adds a reading to a sample that it repeats in another form. Their agreement settles the edges of both.
bool merge(Candidate& candidate, Reading& reading, const Block& block) {
  Reading& kept = candidate.reading;
  const bool sameForm = kept.values == reading.values && kept.scale == reading.scale;
  if (sameForm && (kept.evidence == reading.evidence || reading.values != SizeValues::shares)) return false;
  if (block.series.size() > 6 && nameOf(*kept.series, block) != nameOf(*reading.series, block) &&
      candidate.series.size() > 4)
    return false;
  const auto rank = [](const Reading& r) {
    return std::pair(r.values != SizeValues::shares && r.whole > 0, r.evidence);
  };
  const bool better = rank(reading) > rank(kept);
  Reading& surer = better ? reading : kept;
  for (const Placement& placement : surer.placements) {
    const auto agrees = [&](const Placement& other) { return sameCurve(placement.curve, other.curve); };
    const std::vector<Placement>& others = (better ? kept : reading).placements;
    if (std::none_of(others.begin(), others.end(), agrees)) continue;
    if (surer.values != SizeValues::shares && (better ? kept : reading).values == SizeValues::shares) {
      surer.evidence = Evidence::numbers;
      surer.messages.clear();
    }
    std::swap(surer.placements.front(), surer.placements[&placement - surer.placements.data()]);
    candidate.series.push_back(reading.series);
    if (better) kept = std::move(reading);
    return true;
  }
  return false;
}

std::string withoutDigits(const Series& series) {
  std::string text = joined(series.heading);
  std::erase_if(text, isAsciiDigit);
  return text;
}

/// Beside surer samples, the less sure are tares, assays and the like, unless they are headed alike.
void markDoubtful(std::vector<Candidate>& candidates) {
  const auto rank = [](const Candidate& candidate) {
    const Reading& reading = candidate.reading;
    if (candidate.doubtful) return -1;
    if (reading.evidence == Evidence::none) return 0;
    const Words& words = reading.series->words;
    if (reading.whole == 0) return words.byMass && words.massUnit ? 2 : 1;
    return reading.values == SizeValues::shares ? 2 : 3;
  };
  int best = -1;
  for (const Candidate& candidate : candidates) best = std::max(best, rank(candidate));
  std::set<std::string> headings;
  for (const Candidate& candidate : candidates) {
    if (rank(candidate) == best) headings.insert(withoutDigits(*candidate.reading.series));
  }
  for (Candidate& candidate : candidates) {
    const bool alike = !candidate.doubtful && headings.contains(withoutDigits(*candidate.reading.series));
    candidate.doubtful = rank(candidate) < best && !alike;
  }
}

/// Columns without telling headings are of one kind, so the clear ones speak for the others.
void learnFromNeighbours(Finding& finding, std::vector<Amounts>& all, const SizeOptions& options) {
  int percents = 0;
  int masses = 0;
  int passing = 0;
  for (const Amounts& amounts : all) {
    if (amounts.words.namesValues() || all.size() == 1) continue;
    try {
      const Reading reading = readAmounts(*finding.block, finding.axis, amounts, options);
      percents += reading.values == SizeValues::shares && reading.whole == 100;
      masses += reading.values == SizeValues::shares && reading.whole == 0;
      passing += reading.values != SizeValues::shares && reading.evidence == Evidence::numbers;
    } catch (const InputError&) {  // reported when it is read for good
    }
  }
  for (Amounts& amounts : all) {
    if (amounts.words.namesValues()) continue;
    double sum = 0;
    for (const std::optional<double>& value : amounts.values) sum += value.value_or(0);
    amounts.words.percent = (percents > 0 && sum > 90 && sum < 110) || (passing > 0 && masses + percents == 0);
  }
}

void readSeries(Finding& finding, const SizeOptions& options) {
  const Block& block = *finding.block;
  const auto attempt = [&](const Series& series, auto work) {
    try {
      work();
    } catch (const InputError& error) {
      finding.faults.push_back({&series, error.messages().front()});
    }
  };
  std::vector<Amounts> all;
  for (const Series& series : block.series) {
    if (!isNoDistribution(block, series))
      attempt(series, [&] { all.push_back(amountsOf(block, finding.axis, series)); });
  }
  const std::vector<Weighing> weighings = findTares(block, all);
  learnFromNeighbours(finding, all, options);
  std::vector<Candidate>& candidates = finding.candidates;
  for (std::size_t i = 0; i < all.size(); ++i) {
    attempt(*all[i].series, [&] {
      Reading reading = readAmounts(block, finding.axis, all[i], options);
      if (weighings[i].note) reading.messages.push_back(*weighings[i].note);
      const auto oldest = candidates.rbegin() + std::min<std::size_t>(candidates.size(), 6);
      const auto takes = [&](Candidate& candidate) { return !candidate.doubtful && merge(candidate, reading, block); };
      if (weighings[i].holdsTare || std::none_of(candidates.rbegin(), oldest, takes)) {
        candidates.push_back({std::move(reading), {all[i].series}, weighings[i].holdsTare});
      }
    });
  }
  markDoubtful(candidates);
}

bool stepsEvenly(const Block& block) {
  const double step = block.labels[1].value - block.labels[0].value;
  for (std::size_t i = 2; i < block.labels.size(); ++i) {
    if (std::abs((block.labels[i].value - block.labels[i - 1].value) / step - 1) > 1e-3) return false;
  }
  return true;
}

}  // namespace

std::optional<Finding> judge(const Block& block, const SizeOptions& options, std::optional<SizeUnit> mentioned) {
  Finding finding{&block};
  const double length = 2 * std::log2(static_cast<double>(block.labels.size()));
  const bool named = block.words.size || block.words.sieve;
  const bool hasUnit = block.words.unit || block.labels[1].unit;
  try {
    finding.axis = axisOf(block, options.unit, mentioned);
  } catch (const InputError& error) {
    if (!named && !hasUnit && !options.unit) return std::nullopt;
    finding.faults.push_back({nullptr, error.messages().front()});
    finding.score = length;
    return finding;
  }
  readSeries(finding, options);
  if ((finding.candidates.empty() && finding.faults.empty()) || isSummary(finding)) return std::nullopt;

  int evidence = 0;
  for (const Candidate& candidate : finding.candidates)
    evidence = std::max(evidence, static_cast<int>(candidate.reading.evidence));
  bool byNumber = finding.candidates.empty();
  for (const Fault& fault : finding.faults) {
    evidence = std::max<int>(evidence, fault.series->words.namesValues());
    byNumber = byNumber && fault.series->words.byNumber;
  }
  const Axis& axis = finding.axis;
  const bool even = stepsEvenly(block);
  const bool pan = axis.hasPan() && (!block.rising || !block.cell(block.spots[axis.levels[0].index]).number) &&
                   axis.messages.size() <= !axis.unitStated;
  const bool sieves = axis.sieves && !even;
  const bool bounded = axis.bothEdges || axis.levels[1].bound != Bound::exact;
  const int signs = named + (hasUnit || options.unit || axis.unit == SizeUnit::phi) + pan + sieves + bounded + evidence;
  const bool bare = block.heading.empty() && block.series.size() == 1 && !block.view.across && sieves;
  if ((signs < 2 && !bare) || (signs == evidence && (even || block.labels.size() < 4))) return std::nullopt;

  // A length is surer than a mesh number beside it, and two edges than one.
  finding.score = length + 3 * named + 4 * hasUnit + (hasUnit && axis.unit <= SizeUnit::nm) + 2 * pan + 2 * sieves +
                  axis.bothEdges + 2.5 * evidence - 6 * byNumber - 2 * even - 0.5 * block.view.across;
  return finding;
}

std::string nameOf(const Series& series, const Block& block) {
  if (!series.name.empty()) return series.name;
  // The outermost part of the heading that is not the same over all the series.
  for (std::size_t i = 0; i < series.heading.size(); ++i) {
    const auto shares = [&](const Series& other) {
      return i < other.heading.size() && other.heading[i] == series.heading[i];
    };
    if (!shares(block.series.front()) || !shares(block.series.back())) return abridged(series.heading[i]);
  }
  return series.heading.empty() ? "" : abridged(series.heading.front());
}

}  // namespace gibbsflow::sizes
