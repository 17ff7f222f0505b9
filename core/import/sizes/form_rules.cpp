#include "core/import/sizes/form_rules.hpp"

#include <algorithm>
#include <cmath>

namespace gibbsflow::sizes {
namespace {

constexpr double roundingOfStep = 2e-4;  // of the largest value
constexpr double clearlyMoreThanAll = 1.05;
constexpr std::size_t fewestToShowSlip = 5;

bool isNear(double value, double expected, double tolerance) {
  return std::abs(value / expected - 1) <= tolerance;
}

bool isUnder(const Level& level) {
  return level.bound == Bound::under || level.size == 0;
}

/// The labels that have values.
struct Signs {
  int under = 0;
  int over = 0;
  int plain = 0;
  std::optional<double> pair;  ///< +x and -x together

  explicit Signs(const Numbers& numbers) {
    const std::vector<Level>& levels = numbers.axis.levels;
    const std::vector<std::optional<double>>& values = numbers.amounts.values;
    for (std::size_t i = 0; i < levels.size() && !numbers.axis.bothEdges; ++i) {
      if (!values[i]) continue;
      ++(isUnder(levels[i]) ? under : levels[i].bound == Bound::over ? over : plain);
      const bool completes = i > 0 && values[i - 1] && isUnder(levels[i - 1]) && !isUnder(levels[i]) &&
                             (levels[i - 1].size == 0 || levels[i - 1].size == levels[i].size);
      if (completes) pair = *values[i - 1] + *values[i];
    }
  }
};

bool makesSignedCurve(const Numbers& n, bool certain) {
  if (!retainedOfSigns(n)) return false;
  const Signs signs(n);
  return certain == (signs.over > 0 ? signs.pair || !n.addsUp() : n.words.percent || signs.under > 1);
}

bool saysFiner(const Numbers& n) {
  return n.words.passing && !n.words.retained && !n.weighed;
}

bool saysCoarser(const Numbers& n) {
  const bool allPlus = !n.axis.bothEdges && !n.axis.hasPan() && n.axis.levels[1].bound == Bound::over;
  return (n.words.coarser || (allPlus && !n.words.retained)) && !n.words.perClass && !n.weighed;
}

/// One slip in a cumulative curve must not turn it into masses.
bool isBrokenCurve(const Numbers& n) {
  if (n.monotone() || n.addsUp() || n.meetsTotal() || signsClash(n)) return false;
  const bool slip = std::min(n.drops.size(), n.rises.size()) <= 1 && n.count >= fewestToShowSlip;
  const bool endsWhole = n.reachesWhole() && (n.amounts.values.front() == n.max || n.amounts.values.back() == n.max);
  const bool named = saysFiner(n) && !isNear(n.sum, n.whole, mostMissing);
  return n.words.cumulative || (named && (slip || n.words.percent)) || (slip && endsWhole && !n.weighed);
}

bool allAreMinus(const Numbers& n) {
  return n.drops.empty() && n.axis.levels[1].bound == Bound::under && n.axis.levels.back().bound == Bound::under &&
         !n.words.perClass;
}

using enum Certainty;
using enum Form;

const Rule<Numbers, Form> formRules[] = {
    {{"plus and minus", "the values over +x and under -x make one curve"},
     [](const Numbers& n) { return when(makesSignedCurve(n, true), plusAndMinus); }},
    {{"plus and minus", "the values over and under their sizes could make one curve", assumed},
     [](const Numbers& n) { return when(makesSignedCurve(n, false), plusAndMinus); }},
    {{"broken curve", "the values are a cumulative curve, but for a slip"},
     [](const Numbers& n) { return when(isBrokenCurve(n), cumulative); }},
    {{"rise and fall", "the values neither rise nor fall throughout", shown},
     [](const Numbers& n) { return when(!n.monotone(), shares); }},
    {{"cumulative heading", "the heading says cumulative or passing"},
     [](const Numbers& n) {
       return when(n.words.cumulative || (saysFiner(n) && n.drops.empty() && !n.panFilled()), cumulative);
     }},
    {{"masses", "the values are masses, a density, or above 100", shown},
     [](const Numbers& n) { return when(n.weighed || n.words.perSize || n.exceedsWhole(), shares); }},
    {{"stated total", "the values add up to the file's total", shown},
     [](const Numbers& n) { return when(n.meetsTotal(), shares); }},
    {{"reaches all", "the values rise or fall throughout, and reach 100 %", shown},
     [](const Numbers& n) { return when(n.reachesWhole() && !n.addsUp(), cumulative); }},
    {{"filled pan", "the pan holds some of the sample, but not all", shown},
     [](const Numbers& n) { return when(n.panFilled(), shares); }},
    {{"like the others", "the samples beside it are clearly so", shown},
     [](const Numbers& n) {
       return n.amounts.othersAreCumulative ? std::optional(*n.amounts.othersAreCumulative ? cumulative : shares)
                                            : std::nullopt;
     }},
    {{"oversize heading", "the heading or the signs mean all that is coarser, though the values add up to 100 %",
      assumed},
     [](const Numbers& n) { return when(saysCoarser(n) && n.rises.empty() && n.addsUp(), cumulative); }},
    {{"oversize heading", "the heading or the signs mean all that is coarser"},
     [](const Numbers& n) { return when(saysCoarser(n) && n.rises.empty(), cumulative); }},
    {{"minus signs", "each size means all that is finer, though the values add up to 100 %", assumed},
     [](const Numbers& n) { return when(allAreMinus(n) && n.addsUp(), cumulative); }},
    {{"minus signs", "each size means all that is finer"},
     [](const Numbers& n) { return when(allAreMinus(n), cumulative); }},
    {{"classes", "the values add up to 100 %, and the heading or the sizes speak of classes", shown},
     [](const Numbers& n) { return when(n.addsUp() && (n.words.perClass || n.axis.bothEdges), shares); }},
    {{"adds up", "they add up to 100 %, though they rise or fall throughout as a cumulative curve does", assumed},
     [](const Numbers& n) { return when(n.addsUp(), shares); }},
    {{"counts", "they count particles, though they rise or fall throughout", assumed},
     [](const Numbers& n) {
       return when(n.words.byNumber && !n.words.percent && !n.amounts.series->basisFromElsewhere, shares);
     }},
    {{"more than all", "the per cents rise or fall throughout, and add up to more than 100", shown},
     [](const Numbers& n) {
       const bool named = n.words.percent || (n.words.retained && n.rises.empty() && n.whole == 1);
       return when(n.sum > clearlyMoreThanAll * n.whole && named, cumulative);
     }},
    {{"one way", "they rise or fall throughout, and add up to more than 100 %", assumed},
     [](const Numbers& n) { return when(n.sum > clearlyMoreThanAll * n.whole, cumulative); }},
};

}  // namespace

Numbers::Numbers(const Axis& axisOfSizes, const Amounts& series)
    : axis(axisOfSizes), amounts(series), words(series.words), weighed(words.massUnit && !words.percent) {
  for (const std::optional<double>& value : amounts.values) max = std::max(max, value.value_or(0));
  std::optional<double> previous;
  for (std::size_t i = 0; i < amounts.values.size(); ++i) {
    const std::optional<double>& value = amounts.values[i];
    if (!value) continue;
    sum += *value;
    ++count;
    if (previous && std::abs(*value - *previous) > roundingOfStep * max)
      (*value < *previous ? drops : rises).push_back(i);
    previous = value;
  }
  // Under "%", small values are per cents unless they make a whole as fractions. Fine channels are small too.
  const bool makeOne = isNear(sum, 1, roundingOfSum) || (isNear(max, 1, roundingOfWhole / 10) && monotone());
  if (max <= 1 + roundingOfWhole / 10 && (makeOne || (!words.percent && (monotone() || !addsUp())))) whole = 1;
}

bool Numbers::addsUp() const {
  return isNear(sum, whole, roundingOfSum);
}

bool Numbers::meetsTotal() const {
  return amounts.total && isNear(sum, *amounts.total, roundingOfSum);
}

bool Numbers::reachesWhole() const {
  return isNear(max, whole, roundingOfWhole);
}

bool Numbers::panFilled() const {
  const Level& finest = axis.levels[0];
  const bool pan = finest.size == 0 || (finest.bound == Bound::under && finest.size == axis.levels[1].size);
  return pan && !axis.bothEdges && amounts.values[0] > 0;
}

Verdict<Form> formOf(const Numbers& numbers) {
  return decide(
      formRules, numbers,
      {shares, {"less than all", "they add up to less than 100 %, though they rise or fall throughout", assumed}});
}

std::optional<std::vector<std::optional<double>>> retainedOfSigns(const Numbers& numbers) {
  const Signs signs(numbers);
  if (signs.under == 0 || signs.over + signs.plain == 0 || numbers.weighed || numbers.exceedsWhole() ||
      (signs.pair && !isNear(*signs.pair, numbers.whole, roundingOfSum))) {
    return std::nullopt;
  }
  // A spreadsheet drops the plus from +150. Masses over a pan may add up to 100 with it by chance.
  const bool minusWritten = numbers.axis.levels[0].size > 0;
  const bool plusImplied = (signs.pair || signs.under > 1) && (minusWritten || numbers.words.percent) &&
                           !numbers.addsUp() && !numbers.words.passing;
  if (signs.plain > 0 && !plusImplied) return std::nullopt;
  std::vector<std::optional<double>> retained = numbers.amounts.values;
  double finer = numbers.whole;
  for (std::size_t i = 0; i < retained.size(); ++i) {
    const Level& level = numbers.axis.levels[i];
    if (level.size == 0) retained[i].reset();
    if (!retained[i]) continue;
    if (isUnder(level)) retained[i] = numbers.whole - *retained[i];
    const bool sameSize = i > 0 && numbers.axis.levels[i - 1].size == level.size;
    if (*retained[i] > finer + numbers.whole * (sameSize ? roundingOfSum : roundingOfStep)) return std::nullopt;
    finer = *retained[i];
  }
  return retained;
}

bool signsClash(const Numbers& numbers) {
  const Signs signs(numbers);
  if (signs.over == 0 || signs.under == 0 || numbers.weighed || numbers.monotone() || numbers.exceedsWhole())
    return false;
  const bool parts =
      numbers.words.percent || signs.under > 1 || (signs.pair && isNear(*signs.pair, numbers.whole, roundingOfSum));
  return parts && numbers.sum > (1 + mostMissing) * numbers.whole && !retainedOfSigns(numbers);
}

}  // namespace gibbsflow::sizes
