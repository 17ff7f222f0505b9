#include "core/import/sizes/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text/folding.hpp"
#include "core/model/sizes/sieve_series.hpp"

namespace gibbsflow::sizes {
namespace {

bool isMesh(SizeUnit unit) {
  return unit == SizeUnit::mesh || unit == SizeUnit::tyler || unit == SizeUnit::bs;
}

/// The first mesh series that has all these numbers.
std::optional<SizeUnit> meshSeriesOf(const Block& block) {
  for (const SizeUnit unit : {SizeUnit::mesh, SizeUnit::tyler, SizeUnit::bs}) {
    const auto known = [&](const SizeLabel& label) {
      return (label.unit && !isMesh(*label.unit)) || inMicrometres(std::abs(label.value), unit);
    };
    if (std::all_of(block.labels.begin(), block.labels.end(), known)) return unit;
  }
  return std::nullopt;
}

bool looksLikeMesh(const Block& block) {
  if (!meshSeriesOf(block)) return false;
  const auto isPan = [&](std::size_t index) { return wordsOf(block.cell(block.spots[index]).text).pan; };
  const bool panAtLargest =
      block.rising ? isPan(block.after()) && !isPan(block.before()) : isPan(block.before()) && !isPan(block.after());
  const bool onlyMesh = std::any_of(block.labels.begin(), block.labels.end(), [](const SizeLabel& label) {
    return label.value == 170 || label.value == 230 || label.value == 270 || label.value == 325;
  });
  return panAtLargest || onlyMesh || (block.words.sieve && block.words.numbered);
}

/// Sieves in mm end below about 100; µm below 1 come only from instruments, with many channels.
SizeUnit guessUnit(const Block& block) {
  double smallest = HUGE_VAL;
  double largest = 0;
  for (const SizeLabel& label : block.labels) {
    if (label.value > 0) smallest = std::min(smallest, label.value);
    largest = std::max(largest, label.value);
  }
  const auto isPhi = [&](const SizeLabel& label) {
    return label.value >= -10 && label.value <= 14 && std::fmod(label.value, 0.25) == 0;
  };
  const bool throughZero =
      std::min(block.labels.front().value, block.labels.back().value) < 0 && largest > 0 &&
      std::any_of(block.labels.begin(), block.labels.end(), [](const SizeLabel& label) { return label.value == 0; });
  if (throughZero && std::all_of(block.labels.begin(), block.labels.end(), isPhi)) return SizeUnit::phi;
  if (largest < 0.02) return SizeUnit::m;
  const bool few = block.labels.size() < 30;
  return largest <= 12 || (few && smallest < 0.5 && largest <= 125) ? SizeUnit::mm : SizeUnit::um;
}

void chooseUnit(const Block& block, std::optional<SizeUnit> chosen, std::optional<SizeUnit> mentioned, Axis& axis) {
  const auto say = [&](Severity severity, const std::string& text) {
    axis.messages.push_back({severity, "", text, block.place(block.spots[0])});
  };
  std::optional<SizeUnit> stated = block.labels[block.labels.size() / 2].unit;
  if (!stated) stated = block.labels.back().unit;
  if (!stated || (isMesh(*stated) && block.words.unit && isMesh(*block.words.unit))) stated = block.words.unit;
  axis.unitStated = chosen || stated;
  if (chosen) {
    axis.unit = *chosen;
    if (stated && stated != chosen && !(isMesh(*stated) && isMesh(*chosen))) {
      say(Severity::warning, fmt::format("the file gives its sizes in {}; they were read in {}, as asked",
                                         describe(*stated), describe(*chosen)));
    }
  } else if (stated == SizeUnit::mesh || (!stated && looksLikeMesh(block))) {
    axis.unit = meshSeriesOf(block).value_or(SizeUnit::mesh);
    say(stated ? Severity::notice : Severity::warning,
        fmt::format("the sizes were assumed to be {}; --unit mesh, tyler, bs or um says otherwise",
                    describe(axis.unit)));
  } else {
    axis.unit = stated.value_or(mentioned.value_or(guessUnit(block)));
    if (stated) return;
    say(mentioned == guessUnit(block) ? Severity::notice : Severity::warning,
        fmt::format("the sizes have no unit; {} was assumed{}. Set it with --unit um or --unit mm", describe(axis.unit),
                    mentioned ? ", which the file names elsewhere" : ""));
  }
}

Level levelOf(const Block& block, std::size_t index, SizeUnit common, bool forced) {
  const SizeLabel& label = block.labels[index];
  const bool mixed = block.labels.front().unit != block.labels.back().unit;
  const bool own = label.unit && (!forced || mixed) && !(isMesh(*label.unit) && isMesh(common));
  const SizeUnit unit = own ? *label.unit : common;
  const auto convert = [&](double value) {
    if (std::isinf(value)) return isMesh(unit) || unit == SizeUnit::phi ? 0 : value;
    const std::optional<double> size = inMicrometres(unit == SizeUnit::phi ? value : std::abs(value), unit);
    if (size && *size < 1e12 && (*size == 0 || *size > 1e-6)) return *size;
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
    if (*level.upper >= 1e5 && *level.upper > 20 * level.size && level.size > 0)
      level.upper = HUGE_VAL;  // "all the rest"
  }
  return level;
}

/// Whether the neighbour's value is the sum of a series.
bool holdsTotal(const Block& block, std::size_t neighbour) {
  return std::any_of(block.series.begin(), block.series.end(), [&](const Series& series) {
    double sum = 0;
    for (std::size_t i = 0; i < block.labels.size(); ++i) sum += amountIn(block.cell(series.spots[i])).value_or(0);
    const std::optional<double> value = amountIn(block.cell(series.spots[neighbour]));
    return value && sum > 0 && std::abs(*value / sum - 1) < 0.002;
  });
}

/// "Pan" or "Total" may stand under the mesh numbers, with nothing under the apertures.
Words wordsBeside(const Block& block, Spot spot) {
  std::string text = abridged(block.cell(spot).text);
  if (text.size() > 3) return wordsOf(text);
  for (const int distance : {-2, -1, 1}) {
    const TableCell& cell = block.view.at(spot.lane + distance, spot.step);
    if (!amountIn(cell) && spot.step > block.spots[0].step) text += " " + abridged(cell.text);
  }
  return wordsOf(text);
}

/// Decides what the row before the first size, or after the last, is.
void meetNeighbour(const Block& block, std::size_t index, bool atFineEnd, Axis& axis) {
  const auto holdsValue = [&](const Series& series) { return amountIn(block.cell(series.spots[index])).has_value(); };
  if (std::none_of(block.series.begin(), block.series.end(), holdsValue)) return;
  const TableCell& cell = block.cell(block.spots[index]);
  const Words words = wordsBeside(block, block.spots[index]);
  const std::optional<SizeLabel> label = sizeLabelOf(cell);
  const double next = block.labels[index == block.after() ? block.labels.size() - 1 : 0].value;
  const bool underFinest = label && (label->value == -next || (label->bound == Bound::under && label->value == next));
  const bool after = index == block.after();
  const bool digits = std::any_of(cell.text.begin(), cell.text.end(), isAsciiDigit);
  const bool open = atFineEnd ? !axis.hasPan() : !std::isinf(axis.levels.back().upper.value_or(0));
  const auto add = [&] {
    const double top = axis.levels.back().upper.value_or(axis.levels.back().size);
    if (atFineEnd) axis.levels.insert(axis.levels.begin(), {0, std::nullopt, Bound::exact, index});
    if (!atFineEnd) axis.levels.push_back({top, std::nullopt, Bound::over, index});
  };
  if (words.total || words.statistic || words.middle) return;
  if (open &&
      (atFineEnd ? words.pan || words.passing || underFinest || cell.number == 0 : words.retained && !words.size))
    return add();
  if (after ? block.repeatsAfter : block.repeatsBefore) return;
  if (open && axis.bothEdges && !digits && !holdsTotal(block, index) && (after || cell.text.size() < 4)) return add();
  if (digits && (after || !block.view.across) && (label || isAsciiDigit(cell.text[0])))
    return axis.strays.push_back(index);
  if (!open || !atFineEnd || !after || digits || holdsTotal(block, index)) return;
  add();
  axis.messages.push_back(
      {Severity::warning, "",
       fmt::format("the entry after the finest size, \"{}\", was assumed to be the pan", abridged(cell.text)),
       block.place(block.spots[index])});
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
  std::size_t standard = 0;
  for (std::size_t i = 0; i < block.labels.size(); ++i) {
    const Level level = levelOf(block, i, axis.unit, chosen.has_value());
    axis.levels.push_back(level);
    axis.bothEdges = axis.bothEdges || level.upper;
    standard += block.labels.size() < 60 && (level.size == 0 || isStandardAperture(level.size));
  }
  axis.sieves = 5 * standard >= 4 * block.labels.size();
  const auto finer = [](const Level& a, const Level& b) {
    const auto key = [](const Level& level) {
      return std::pair(level.size, level.bound == Bound::under ? -1 : level.bound == Bound::over);
    };
    return key(a) < key(b);
  };
  std::stable_sort(axis.levels.begin(), axis.levels.end(), finer);
  const bool finestFirst = axis.levels[1].index < axis.levels[2].index;
  meetNeighbour(block, block.before(), finestFirst, axis);
  meetNeighbour(block, block.after(), !finestFirst, axis);
  if (axis.bothEdges) completeClasses(axis.levels);
  return axis;
}

std::optional<SizeUnit> mentionedUnit(const Table& table) {
  std::set<SizeUnit> units;
  int texts = 0;
  for (const TableRow& row : table.rows) {
    for (const TableCell& cell : row.cells) {
      if (cell.empty() || cell.number || ++texts > 300) continue;
      const Words words = wordsOf(cell.text);
      const bool ofSizes = words.size || words.sieve || words.statistic || cell.text.size() < 7 ||
                           foldText(cell.text).starts_with("unit");
      if (words.unit && *words.unit <= SizeUnit::mm && ofSizes && !words.perSize) units.insert(*words.unit);
    }
  }
  return units.size() == 1 ? std::optional(*units.begin()) : std::nullopt;
}

std::string_view describe(SizeUnit unit) {
  return sizeUnitMeanings[static_cast<int>(unit)];
}

}  // namespace gibbsflow::sizes
