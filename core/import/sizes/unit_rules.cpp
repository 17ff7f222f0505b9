#include "core/import/sizes/unit_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/description.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr double coarsestInMetres = 0.02;
constexpr double coarsestFineSieve = 12;    // mm; no analysis in µm ends under this
constexpr double coarsestSieve = 125;       // mm
constexpr double finestWithoutLaser = 0.5;  // µm; only an instrument with many channels measures under this
constexpr std::size_t mostSieves = 30;

using Sizes = std::vector<double>;

double largestOf(const Sizes& sizes) {
  return std::abs(*std::ranges::max_element(sizes, {}, [](double size) { return std::abs(size); }));
}

bool isPhiScale(const Sizes& sizes) {
  constexpr double coarsest = -10;
  constexpr double finest = 14;
  constexpr double step = 0.25;
  const auto [least, most] = std::ranges::minmax(sizes);
  return least < 0 && least >= coarsest && most > 0 && most <= finest && std::ranges::count(sizes, 0) > 0 &&
         std::ranges::all_of(sizes, [](double size) { return std::fmod(size, step) == 0; });
}

bool areSievesInMillimetres(const Sizes& sizes) {
  return sizes.size() < mostSieves && largestOf(sizes) <= coarsestSieve &&
         std::ranges::any_of(sizes, [](double size) { return size > 0 && size < finestWithoutLaser; });
}

const Rule<Sizes, SizeUnit> magnitudeRules[] = {
    {{"phi scale", "the sizes run through 0 in quarters", Certainty::assumed},
     [](const Sizes& sizes) { return when(isPhiScale(sizes), SizeUnit::phi); }},
    {{"tiny numbers", "all the sizes are under 0.02", Certainty::assumed},
     [](const Sizes& sizes) { return when(largestOf(sizes) < coarsestInMetres, SizeUnit::m); }},
    {{"small numbers", "the sizes are as small as sieves in mm", Certainty::assumed},
     [](const Sizes& sizes) {
       return when(largestOf(sizes) <= coarsestFineSieve || areSievesInMillimetres(sizes), SizeUnit::mm);
     }},
};

/// The first mesh series that has all these numbers.
std::optional<SizeUnit> meshSeriesOf(const Block& block) {
  for (const SizeUnit unit : {SizeUnit::mesh, SizeUnit::tyler, SizeUnit::bs}) {
    const auto known = [&](const SizeLabel& label) {
      return (label.unit && !isMesh(*label.unit)) || inMicrometres(std::abs(label.value), unit);
    };
    if (std::ranges::all_of(block.labels, known)) return unit;
  }
  return std::nullopt;
}

std::optional<SizeUnit> statedUnit(const Block& block) {
  std::optional<SizeUnit> inCells = block.labels[block.labels.size() / 2].unit;
  if (!inCells) inCells = block.labels.back().unit;
  const bool headingNamesSeries = inCells && isMesh(*inCells) && block.words.unit && isMesh(*block.words.unit);
  return !inCells || headingNamesSeries ? block.words.unit : inCells;
}

bool hasPanAfterLargest(const Block& block) {
  const auto isPan = [&](std::size_t index) { return wordsOf(block.cell(block.spots[index]).text).pan; };
  return isPan(block.before()) != isPan(block.after()) && isPan(block.after()) == block.rising;
}

bool isOnlyMesh(const SizeLabel& label) {
  return label.value == 170 || label.value == 230 || label.value == 270 || label.value == 325;
}

const Rule<Block, SizeUnit> unitRules[] = {
    {{"mesh", "the file says mesh, and this is the first series that has its numbers", Certainty::shown},
     [](const Block& block) {
       return statedUnit(block) == SizeUnit::mesh ? meshSeriesOf(block).value_or(SizeUnit::mesh)
                                                  : std::optional<SizeUnit>();
     }},
    {{"stated unit", "the heading or the cells give it"}, statedUnit},
    {{"sieve numbers", "the heading numbers its sieves", Certainty::assumed},
     [](const Block& block) { return block.words.sieve && block.words.numbered ? meshSeriesOf(block) : std::nullopt; }},
    {{"pan after the largest", "the pan follows the largest number", Certainty::assumed},
     [](const Block& block) { return hasPanAfterLargest(block) ? meshSeriesOf(block) : std::nullopt; }},
    {{"mesh numbers", "170, 230, 270 and 325 are mesh numbers, and no apertures", Certainty::assumed},
     [](const Block& block) {
       return std::ranges::any_of(block.labels, isOnlyMesh) ? meshSeriesOf(block) : std::nullopt;
     }},
};

}  // namespace

bool isMesh(SizeUnit unit) {
  return unit == SizeUnit::mesh || unit == SizeUnit::tyler || unit == SizeUnit::bs;
}

Verdict<SizeUnit> unitOfBareSizes(const std::vector<double>& sizes, std::optional<SizeUnit> mentioned) {
  const Verdict<SizeUnit> guess = decide(
      magnitudeRules, sizes, {SizeUnit::um, {"large numbers", "the sizes are too large for mm", Certainty::assumed}});
  if (!mentioned) return guess;
  return {*mentioned,
          {"unit elsewhere", "the file names it elsewhere",
           mentioned == guess.answer ? Certainty::shown : Certainty::assumed}};
}

Message sayAssumed(const Verdict<SizeUnit>& unit, Place place) {
  return {unit.reason.certainty == Certainty::assumed ? Severity::warning : Severity::notice, "",
          isMesh(unit.answer)
              ? fmt::format("the sizes were assumed to be {}, as {}; --unit mesh, tyler, bs or um says otherwise",
                            describe(unit.answer), unit.reason.saw)
              : fmt::format("the sizes have no unit; {} was assumed, as {}. Set it with --unit um or --unit mm",
                            describe(unit.answer), unit.reason.saw),
          std::move(place)};
}

void chooseUnit(const Block& block, std::optional<SizeUnit> chosen, std::optional<SizeUnit> mentioned, Axis& axis) {
  Sizes sizes;
  for (const SizeLabel& label : block.labels) sizes.push_back(label.value);
  const Verdict<SizeUnit> unit =
      chosen ? Verdict<SizeUnit>{*chosen, askedFor} : decide(unitRules, block, unitOfBareSizes(sizes, mentioned));
  const std::optional<SizeUnit> stated = statedUnit(block);
  axis.unit = unit.answer;
  axis.unitReason = unit.reason;
  axis.unitStated = chosen || stated;
  if (unit.reason.certainty != Certainty::stated)
    axis.messages.push_back(sayAssumed(unit, block.place(block.spots[0])));
  if (chosen && stated && stated != chosen && !(isMesh(*stated) && isMesh(*chosen))) {
    axis.messages.push_back({Severity::warning, "",
                             fmt::format("the file gives its sizes in {}; they were read in {}, as asked",
                                         describe(*stated), describe(*chosen)),
                             block.place(block.spots[0])});
  }
}

std::optional<SizeUnit> mentionedUnit(const Table& table) {
  constexpr int mostTexts = 300;
  std::set<SizeUnit> units;
  int texts = 0;
  for (const TableRow& row : table.rows) {
    bool isName = false;
    for (const TableCell& cell : row.cells) {
      if (cell.empty() || cell.number || ++texts > mostTexts) continue;
      const Words words = wordsOf(cell.text);
      const bool ofSizes = words.size || words.sieve || words.statistic || descriptionIn(cell.text).name.empty();
      if (words.unit && *words.unit <= SizeUnit::mm && ofSizes && !words.perSize && !isName && !words.sample) {
        units.insert(*words.unit);
      }
      isName = isSampleKey(cell.text) && !words.unit;
    }
  }
  return units.size() == 1 ? std::optional(*units.begin()) : std::nullopt;
}

}  // namespace gibbsflow::sizes
