#include "core/import/sizes/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/agreement.hpp"
#include "core/import/sizes/form_rules.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/standing.hpp"
#include "core/import/sizes/tare.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t mostColumnsOfSample = 6;

struct Lane {
  const Block& block;
  const Series& series;
  const Words& words = series.words;

  double value(std::size_t i) const { return amountIn(block.cell(series.spots[i])).value_or(-1); }
  /// Whether no heading names the values, and each from the second on passes the test.
  template <class Test>
  bool unnamedAndAll(Test test) const {
    for (std::size_t i = 1; i < block.labels.size(); ++i) {
      if (!test(i)) return false;
    }
    return !words.namesValues();
  }
};

bool isHeadedAsSizes(const Lane& lane) {
  const Words& words = lane.words;
  if (words.percent || words.massUnit || words.perSize || words.cumulative) return false;
  return words.unit ? !words.amount && !words.passing && !words.retained : words.sieve && words.numbered;
}

bool isProportionalToSizes(const Lane& lane) {
  constexpr double rounding = 0.01;
  const std::vector<SizeLabel>& labels = lane.block.labels;
  const double ratio = lane.value(1) / labels[1].value;
  return lane.unnamedAndAll([&](std::size_t i) {
    return labels[i].value == 0 || std::abs(lane.value(i) / labels[i].value / ratio - 1) < rounding;
  });
}

bool isConstant(const Lane& lane) {
  const double sum = lane.value(0) * static_cast<double>(lane.block.labels.size());
  return std::abs(sum / 100 - 1) > roundingOfSum &&
         lane.unnamedAndAll([&](std::size_t i) { return lane.value(i) == lane.value(0); });
}

/// The answer is whether the series is a distribution.
const Rule<Lane, bool> seriesRules[] = {
    {{"other sizes", "its heading is one of sizes"},
     [](const Lane& lane) { return when(isHeadedAsSizes(lane), false); }},
    {{"row numbers", "it counts the rows"},
     [](const Lane& lane) {
       const auto follows = [&](std::size_t i) { return lane.value(i) == lane.value(i - 1) + 1; };
       return when(lane.value(0) <= 1 && lane.unnamedAndAll(follows), false);
     }},
    {{"statistic", "its heading names a statistic", Certainty::shown},
     [](const Lane& lane) { return when(lane.words.statistic, false); }},
    {{"other quantity", "its heading names another quantity", Certainty::shown},
     [](const Lane& lane) {
       return when(lane.words.unrelated && !lane.words.namesValues() && !lane.block.view.across, false);
     }},
    {{"constant", "it is the same at every size", Certainty::shown},
     [](const Lane& lane) { return when(isConstant(lane), false); }},
    {{"proportional", "it is in proportion to the sizes", Certainty::shown},
     [](const Lane& lane) { return when(isProportionalToSizes(lane), false); }},
};

std::string withoutDigits(const Series& series) {
  std::string text = joined(series.heading);
  std::erase_if(text, isAsciiDigit);
  return text;
}

/// What speaks for a series being a sample, from the least to the most.
enum class Trust { setAside, nothing, notByMass, heading, wholeOrWeighed, cumulative };

Trust trustIn(const Candidate& candidate) {
  const Reading& reading = candidate.reading;
  const Words& words = reading.series->words;
  if (candidate.doubtful) return Trust::setAside;
  if (reading.evidence == Evidence::none) return Trust::nothing;
  if (candidate.basis.value_or(SizeBasis::mass) != SizeBasis::mass) return Trust::notByMass;
  if (reading.whole == 0) return words.byMass && words.massUnit ? Trust::wholeOrWeighed : Trust::heading;
  return reading.values == SizeValues::shares ? Trust::wholeOrWeighed : Trust::cumulative;
}

/// Beside surer samples, the less sure are tares, assays and the like, unless they are headed alike, or the surest have
/// only names for headings.
void markDoubtful(std::vector<Candidate>& candidates) {
  Trust best = Trust::setAside;
  for (const Candidate& candidate : candidates) best = std::max(best, trustIn(candidate));
  std::set<std::string> headings;
  bool namesOnly = false;
  for (const Candidate& candidate : candidates) {
    if (trustIn(candidate) != best) continue;
    headings.insert(withoutDigits(*candidate.reading.series));
    namesOnly = namesOnly || !candidate.reading.series->words.namesValues();
  }
  for (Candidate& candidate : candidates) {
    const Series& series = *candidate.reading.series;
    const bool alike = (headings.contains(withoutDigits(series)) && trustIn(candidate) != Trust::notByMass) ||
                       (namesOnly && trustIn(candidate) > Trust::nothing);
    candidate.doubtful = trustIn(candidate) < best && (candidate.doubtful || !alike) && !candidate.contradiction;
  }
}

/// Columns without telling headings are of one kind, so the clear ones speak for the others.
void learnFromNeighbours(const Axis& axis, std::vector<Amounts>& all) {
  const auto isSilent = [](const Amounts& amounts) {
    Words words = amounts.words;
    words.percent = false;
    return !words.namesValues();
  };
  bool percents = false;
  bool masses = false;
  bool cumulative = false;
  for (const Amounts& amounts : all) {
    if (!isSilent(amounts) || all.size() == 1) continue;
    const Numbers numbers(axis, amounts);
    const Verdict<Form> form = formOf(numbers);
    if (form.reason.certainty == Certainty::assumed) continue;
    const bool shares = form.answer == Form::shares;
    percents = percents || (shares && numbers.addsUp() && numbers.whole == 100);
    masses = masses || (shares && !numbers.addsUp());
    cumulative = cumulative || (!shares && numbers.monotone());
  }
  for (Amounts& amounts : all) {
    if (!isSilent(amounts)) continue;
    const Numbers numbers(axis, amounts);
    const bool nearlyWhole = std::abs(numbers.sum / 100 - 1) < mostMissing;
    if (cumulative && !percents && !masses) amounts.othersAreCumulative = true;
    if (!cumulative && percents && nearlyWhole) amounts.othersAreCumulative = false;
    if ((percents && nearlyWhole) || (amounts.othersAreCumulative && numbers.whole == 100))
      amounts.words.percent = true;
  }
}

void readSeries(Finding& finding, const SizeOptions& options) {
  const Block& block = *finding.block;
  const auto attempt = [&](const Series& series, bool ofShape, auto work) {
    try {
      work();
    } catch (const InputError& error) {
      finding.faults.push_back({&series, error.messages().front(), ofShape});
    }
  };
  std::vector<Amounts> all;
  for (const Series& series : block.series) {
    const Verdict<bool> distribution = decide(seriesRules, Lane{block, series}, {true});
    if (!distribution.answer) finding.leftOut.push_back({&series, distribution.reason});
    if (distribution.answer) attempt(series, false, [&] { all.push_back(amountsOf(block, finding.axis, series)); });
  }
  const std::vector<Weighing> weighings = findTares(block, all);
  learnFromNeighbours(finding.axis, all);
  std::vector<Candidate>& candidates = finding.candidates;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const bool anyAmount =
        std::ranges::any_of(all[i].values, [](const std::optional<double>& value) { return value > 0; });
    attempt(*all[i].series, anyAmount, [&] {
      Reading reading = readAmounts(block, finding.axis, all[i], options);
      if (weighings[i].note) reading.messages.push_back(*weighings[i].note);
      const auto oldest = candidates.rbegin() + std::min(candidates.size(), mostColumnsOfSample);
      const auto takes = [&](Candidate& candidate) { return !candidate.doubtful && mergeForms(candidate, reading); };
      if (weighings[i].holdsTare || std::none_of(candidates.rbegin(), oldest, takes)) {
        candidates.push_back(candidateOf(std::move(reading)));
        candidates.back().doubtful = weighings[i].holdsTare;
      }
    });
  }
  if (!options.values) findContradictions(finding);  // it forces one form on all
  markDoubtful(candidates);
  for (Candidate& candidate : candidates) {
    candidate.basisChosen = options.basis.has_value();
    if (options.basis) candidate.basis = options.basis;
  }
}

/// The sizes as they are written, for a block whose sizes cannot be converted.
Axis writtenAxis(const Block& block) {
  Axis axis{.unit = SizeUnit::mesh};
  for (std::size_t i = 0; i < block.labels.size(); ++i)
    axis.levels.push_back({std::abs(block.labels[i].value), {}, Bound::exact, i});
  return axis;
}

}  // namespace

std::optional<Finding> judge(const Block& block, const SizeOptions& options, std::optional<SizeUnit> mentioned) {
  Finding finding{&block};
  try {
    finding.axis = axisOf(block, options.unit, mentioned);
  } catch (const InputError& error) {
    const Words& words = block.words;
    if (!words.size && !words.sieve && !words.unit && !block.labels[1].unit && !options.unit) return std::nullopt;
    finding.axis = writtenAxis(block);
    finding.faults.push_back({nullptr, error.messages().front()});
    finding.score = precedenceOf(finding);
    return finding;
  }
  readSeries(finding, options);
  if ((finding.candidates.empty() && finding.faults.empty()) || !isSizeAnalysis(finding)) return std::nullopt;
  finding.summary = isSummary(finding);
  finding.score = precedenceOf(finding);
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
