#include "core/import/sizes/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/unit_rules.hpp"
#include "core/model/sizes/sieve_series.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t mostSievesInStack = 60;
constexpr double leastStandardShare = 0.8;  // of a stack's sieves
constexpr double endlessEdge = 1e5;         // µm; an instrument closes its last class with such a number
constexpr double endlessRatio = 20;
constexpr double roundingOfTotal = 0.002;
constexpr std::size_t longestMark = 3;  // bytes of a cell such as "-" or "0"
constexpr std::size_t mostStepsToTotal = 4;
constexpr std::size_t mostLinesOfPreamble = 12;

/// "<0.063" or "<0.06" under a sieve of 0.0625, and "<0.05" under 0.045.
bool isRoundedFrom(double written, double size) {
  constexpr double mostRoundedDown = 0.95;
  constexpr double mostRoundedUp = 1.12;
  return written > mostRoundedDown * size && written < mostRoundedUp * size;
}

Level levelOf(const Block& block, std::size_t index, SizeUnit common, bool forced) {
  const SizeLabel& label = block.labels[index];
  const bool mixed = block.labels.front().unit != block.labels.back().unit;
  const bool own = label.unit && (!forced || mixed) && !(isMesh(*label.unit) && isMesh(common));
  const SizeUnit unit = own ? *label.unit : common;
  const auto convert = [&](double value) {
    if (std::isinf(value)) return isMesh(unit) || unit == SizeUnit::phi ? 0 : value;
    const std::optional<double> size = inMicrometres(unit == SizeUnit::phi ? value : std::abs(value), unit);
    if (size && isPossibleSize(*size)) return *size;
    throw InputError("", fmt::format("{} is not a size in {}; --unit sets another unit", value, describe(unit)),
                     block.place(block.spots[index]));
  };
  Level level{convert(label.value), std::nullopt, label.bound, index};
  if (label.value < 0 && unit != SizeUnit::phi) level.bound = Bound::under;
  if (unit == SizeUnit::phi && label.bound != Bound::exact)
    level.bound = label.bound == Bound::over && !block.cell(block.spots[index]).number ? Bound::under : Bound::exact;
  if (label.otherEnd) {
    const double other = convert(*label.otherEnd);
    level.upper = std::max(level.size, other);
    level.size = std::min(level.size, other);
    if (*level.upper >= endlessEdge && *level.upper > endlessRatio * level.size && level.size > 0)
      level.upper = HUGE_VAL;
  }
  return level;
}

/// Whether the neighbour's value is the sum of a series.
bool holdsTotal(const Block& block, std::size_t neighbour) {
  return std::any_of(block.series.begin(), block.series.end(), [&](const Series& series) {
    double sum = 0;
    for (std::size_t i = 0; i < block.labels.size(); ++i) sum += amountIn(block.cell(series.spots[i])).value_or(0);
    const std::optional<double> value = amountIn(block.cell(series.spots[neighbour]));
    return value && sum > 0 && std::abs(*value / sum - 1) < roundingOfTotal;
  });
}

/// "Pan" or "Total" may stand under the mesh numbers, with nothing under the apertures.
Words wordsBeside(const Block& block, Spot spot) {
  std::string text = abridged(block.cell(spot).text);
  if (text.size() > longestMark) return wordsOf(text);
  for (const int distance : {-2, -1, 1}) {
    const TableCell& cell = block.view.at(spot.lane + distance, spot.step);
    if (!amountIn(cell) && spot.step > block.spots[0].step) text += " " + abridged(cell.text);
  }
  return wordsOf(text);
}

/// The row before the first size, or after the last, where it holds a value.
struct Neighbour {
  const Block& block;
  const Axis& axis;
  std::size_t index;
  bool atFineEnd;
  const TableCell& cell = block.cell(block.spots[index]);
  Words words = wordsBeside(block, block.spots[index]);
  std::optional<SizeLabel> label = sizeLabelOf(cell);
  bool after = index == block.after();
  bool digits = std::ranges::any_of(cell.text, isAsciiDigit);
  bool endIsOpen = atFineEnd ? !axis.hasPan() : !std::isinf(axis.levels.back().upper.value_or(0));

  bool mayBePan() const { return endIsOpen && atFineEnd; }
  bool isUnderFinest() const {
    if (!label || label->otherEnd) return false;
    if (axis.unit == SizeUnit::phi)
      return label->bound == Bound::over && label->value == block.labels[axis.levels[0].index].value;
    const SizeUnit unit = label->unit && !(isMesh(*label->unit) && isMesh(axis.unit)) ? *label->unit : axis.unit;
    return (label->bound == Bound::under || label->value < 0) &&
           isRoundedFrom(inMicrometres(std::abs(label->value), unit).value_or(0), axis.levels[0].size);
  }
};

enum class Role { none, openClass, stray };

const Rule<Neighbour, Role> neighbourRules[] = {
    {{"total", "it is a total or a statistic"},
     [](const Neighbour& n) { return when(n.words.total || n.words.statistic || n.words.middle, Role::none); }},
    {{"named pan", "it is called so, or its size is 0"},
     [](const Neighbour& n) {
       const bool named = (n.words.pan || (n.words.passing && !n.label)) && !n.words.unrelated;
       return when(n.mayBePan() && (named || n.cell.number == 0), Role::openClass);
     }},
    {{"under the finest", "it is marked as under the finest size, to its rounding"},
     [](const Neighbour& n) { return when(n.mayBePan() && n.isUnderFinest(), Role::openClass); }},
    {{"named oversize", "it is called so"},
     [](const Neighbour& n) {
       return when(n.endIsOpen && !n.atFineEnd && n.words.retained && !n.words.size && !n.label, Role::openClass);
     }},
    {{"next sample", "the same sizes start again"},
     [](const Neighbour& n) { return when(n.after ? n.block.repeatsAfter : n.block.repeatsBefore, Role::none); }},
    {{"other quantity", "its label names something else"},
     [](const Neighbour& n) {
       return when(!n.digits && (n.words.sample || n.words.unrelated || n.words.numbered), Role::none);
     }},
    {{"open class", "the classes leave this end open", Certainty::shown},
     [](const Neighbour& n) {
       const bool follows = n.after || n.cell.text.size() <= longestMark;
       return when(n.endIsOpen && n.axis.bothEdges && !n.digits && follows && !holdsTotal(n.block, n.index),
                   Role::openClass);
     }},
    {{"stray size", "it looks like a size, and is out of order"},
     [](const Neighbour& n) {
       return when(n.digits && (n.after || !n.block.view.across) && (n.label || isAsciiDigit(n.cell.text[0])),
                   Role::stray);
     }},
    {{"last entry", "it follows the finest size, and is no total", Certainty::assumed},
     [](const Neighbour& n) {
       return when(n.mayBePan() && n.after && !n.digits && !holdsTotal(n.block, n.index), Role::openClass);
     }},
};

void meetNeighbour(const Block& block, std::size_t index, bool atFineEnd, Axis& axis) {
  const auto holdsValue = [&](const Series& series) { return amountIn(block.cell(series.spots[index])).has_value(); };
  if (std::ranges::none_of(block.series, holdsValue)) return;
  const auto [role, reason] = decide(neighbourRules, Neighbour{block, axis, index, atFineEnd}, {Role::none});
  if (role == Role::stray) axis.strays.push_back(index);
  if (role != Role::openClass) return;
  if (!atFineEnd) {
    axis.levels.push_back(
        {axis.levels.back().upper.value_or(axis.levels.back().size), std::nullopt, Bound::over, index});
    return;
  }
  axis.levels.insert(axis.levels.begin(), {0, std::nullopt, Bound::exact, index});
  axis.panReason = reason;
  if (reason.certainty != Certainty::assumed) return;
  axis.messages.push_back(
      {Severity::warning, "",
       fmt::format("the entry after the finest size, \"{}\", was assumed to be the pan; label it Total to leave it out",
                   abridged(block.cell(block.spots[index]).text)),
       block.place(block.spots[index])});
}

/// Where "<0.063" stands among the sizes, it is the pan of the sieve 0.0625.
void alignRoundedPan(Axis& axis) {
  std::vector<Level>& levels = axis.levels;
  const auto isUnder = [](const Level& level) { return level.bound == Bound::under; };
  if (std::ranges::count_if(levels, isUnder) != 1 || !(isUnder(levels[0]) || isUnder(levels[1]))) return;
  const std::size_t pan = isUnder(levels[0]) ? 0 : 1;
  if (!isRoundedFrom(levels[pan].size, levels[1 - pan].size)) return;
  levels[pan].size = levels[1 - pan].size;
  std::swap(levels[0], levels[pan]);
}

/// A total stands soon after the sizes, or a sample's mass in the lines before them.
std::optional<std::size_t> findTotal(const Block& block) {
  const Spot first = block.spots[0];
  const Spot last = block.spots[block.labels.size() - 1];
  const auto isSize = [&](Spot spot) { return sizeLabelOf(block.cell(spot)).has_value(); };
  if (block.folded) return std::nullopt;
  for (Spot spot{last.lane, last.step + 1}; spot.step <= last.step + mostStepsToTotal; ++spot.step) {
    if (isSize(spot) && spot.step > last.step + 1) break;
    if (const Words words = wordsBeside(block, spot); words.total && !words.loss && !words.passing && !words.retained)
      return spot.step;
  }
  for (Spot spot = first; spot.step-- > 0 && first.step - spot.step <= mostLinesOfPreamble && !isSize(spot);) {
    const Words words = wordsOf(block.cell(spot).text);
    const bool closesEarlierTable = isSize({spot.lane, spot.step - 1}) || isSize({spot.lane, spot.step - 2});
    if ((words.total || words.sample) && words.byMass && !words.loss && !words.gross && !words.tare &&
        !closesEarlierTable)
      return spot.step;
  }
  return std::nullopt;
}

/// Among classes, "<45" and ">500" are the two open ones.
void completeClasses(std::vector<Level>& levels) {
  for (std::size_t i = 0; i < levels.size(); ++i) {
    Level& level = levels[i];
    if (level.upper) continue;
    const double next = i + 1 < levels.size() ? levels[i + 1].size : HUGE_VAL;
    const bool pan = i == 0 && level.bound != Bound::over;
    level.upper = pan && level.size > 0 ? level.size : next;
    if (pan) level.size = 0;
  }
}

}  // namespace

Axis axisOf(const Block& block, std::optional<SizeUnit> chosen, std::optional<SizeUnit> mentioned) {
  Axis axis;
  chooseUnit(block, chosen, mentioned, axis);
  double standard = 0;
  for (std::size_t i = 0; i < block.labels.size(); ++i) {
    const Level level = levelOf(block, i, axis.unit, chosen.has_value());
    axis.levels.push_back(level);
    axis.bothEdges = axis.bothEdges || level.upper;
    if (block.labels.size() < mostSievesInStack && (level.size == 0 || isStandardAperture(level.size))) ++standard;
  }
  axis.sieves = standard >= leastStandardShare * static_cast<double>(block.labels.size());
  const auto finer = [](const Level& a, const Level& b) {
    const auto key = [](const Level& level) {
      return std::pair(level.size, level.bound == Bound::under ? -1 : level.bound == Bound::over);
    };
    return key(a) < key(b);
  };
  std::stable_sort(axis.levels.begin(), axis.levels.end(), finer);
  alignRoundedPan(axis);
  axis.totalStep = findTotal(block);
  const bool finestFirst = axis.levels[1].index < axis.levels.back().index;
  meetNeighbour(block, block.before(), finestFirst, axis);
  meetNeighbour(block, block.after(), !finestFirst, axis);
  if (axis.bothEdges) completeClasses(axis.levels);
  return axis;
}

std::string_view describe(SizeUnit unit) {
  return sizeUnitMeanings[static_cast<int>(unit)];
}

}  // namespace gibbsflow::sizes
