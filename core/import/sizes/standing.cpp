#include "core/import/sizes/standing.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t fewestChannels = 20;  // of an instrument; a stack has fewer sieves
constexpr std::size_t mostPercentiles = 12;
constexpr double widestStepOfCurve = 6;  // as a ratio of sizes
constexpr double mostUnevenSteps = 1.5;  // the ratio of a step in log size to the mean step
constexpr std::size_t mostUnlikeLengths = 3;

bool isNamed(const Finding& f) {
  return f.block->words.size || f.block->words.sieve;
}

bool hasUnit(const Finding& f) {
  return f.block->words.unit || f.block->labels[1].unit;
}

bool isHeaded(const Finding& f) {
  return isNamed(f) || hasUnit(f);
}

/// As row numbers, years and times do.
bool stepsEvenly(const Finding& f) {
  constexpr double rounding = 1e-3;
  const std::vector<SizeLabel>& labels = f.block->labels;
  const double step = labels[1].value - labels[0].value;
  const auto differs = [&](const SizeLabel& a, const SizeLabel& b) {
    return std::abs((b.value - a.value) / step - 1) > rounding;
  };
  return std::ranges::adjacent_find(labels, differs) == labels.end();
}

double meanStep(const std::vector<Level>& levels) {
  const std::size_t first = levels[0].size > 0 ? 0 : 1;
  return std::log(levels.back().size / levels[first].size) / static_cast<double>(levels.size() - 1 - first);
}

bool isGeometric(const Finding& f) {
  const std::vector<Level>& levels = f.axis.levels;
  if (levels.size() <= fewestSizes || stepsEvenly(f)) return false;
  const double mean = meanStep(levels);
  const auto uneven = [&](const Level& a, const Level& b) {
    const double step = a.size > 0 ? std::log(b.size / a.size) / mean : 1;
    return !(step < mostUnevenSteps && step > 1 / mostUnevenSteps);
  };
  return std::ranges::adjacent_find(levels, uneven) == levels.end();
}

bool hasSieves(const Finding& f) {
  return f.axis.sieves && !stepsEvenly(f);
}

/// A 0 that opens a rising series is as likely the start of a time.
bool hasStatedPan(const Finding& f) {
  const Block& block = *f.block;
  return f.axis.hasPan() && f.axis.panReason.certainty != Certainty::assumed &&
         !(block.rising && block.cell(block.spots[f.axis.levels[0].index]).number);
}

/// Negative numbers alone are as likely depths or errors.
bool hasBounds(const Finding& f) {
  const Block& block = *f.block;
  const auto negative = [&](Spot spot) { return block.cell(spot).number < 0; };
  return f.axis.bothEdges ||
         (f.axis.levels[1].bound != Bound::exact && !std::all_of(block.spots.begin(), block.spots.end() - 2, negative));
}

Evidence evidenceOf(const Finding& f) {
  Evidence best = Evidence::none;
  for (const Candidate& candidate : f.candidates) best = std::max(best, candidate.reading.evidence);
  const auto named = [](const Fault& fault) { return fault.series != nullptr && fault.series->words.namesValues(); };
  return best == Evidence::none && std::ranges::any_of(f.faults, named) ? Evidence::heading : best;
}

bool hasKnownValues(const Finding& f) {
  return evidenceOf(f) != Evidence::none;
}

bool makesWhole(const Finding& f) {
  return evidenceOf(f) == Evidence::numbers;
}

bool isByMass(const Finding& f) {
  const auto byMass = [](const Candidate& each) { return each.basis.value_or(SizeBasis::mass) == SizeBasis::mass; };
  return f.candidates.empty() || std::ranges::any_of(f.candidates, byMass);
}

bool opensTable(const Finding& f) {
  const Spot second = f.block->spots[1];
  return !f.block->view.across || !f.block->view.at(second.lane - 1, second.step).number;
}

bool isIdentified(const Finding& f) {
  return isHeaded(f) || hasSieves(f) || hasBounds(f) || (isGeometric(f) && makesWhole(f));
}

using Test = bool (*)(const Finding&);

constexpr std::pair<std::string_view, Test> signs[] = {
    {"a heading of sizes", isNamed},
    {"a unit of size",
     [](const Finding& f) { return hasUnit(f) || f.axis.unitStated || f.axis.unit == SizeUnit::phi; }},
    {"a pan", hasStatedPan},
    {"standard sieves", hasSieves},
    {"classes or signs", hasBounds},
    {"sizes in equal ratios", [](const Finding& f) { return isHeaded(f) && isGeometric(f); }},
    {"values of a distribution", hasKnownValues},
    {"100 % over uneven sizes",
     [](const Finding& f) { return makesWhole(f) && !stepsEvenly(f) && f.block->labels.size() > fewestSizes; }},
};

/// In order: the first test that only one of two blocks passes decides between them.
constexpr Test precedence[] = {
    [](const Finding& f) { return !f.summary; },
    isIdentified,
    [](const Finding& f) { return !f.block->view.table->hidden; },
    isByMass,
    [](const Finding& f) { return hasUnit(f) || !stepsEvenly(f); },
    [](const Finding& f) { return f.block->labels.size() >= fewestChannels; },
    [](const Finding& f) { return isHeaded(f) || opensTable(f); },
    [](const Finding& f) { return hasKnownValues(f) && (isHeaded(f) || hasSieves(f)); },
    [](const Finding& f) { return hasUnit(f) && f.axis.unit <= SizeUnit::nm; },  // surer than the mesh beside it
    hasUnit,
    isHeaded,
    [](const Finding& f) { return isHeaded(f) || hasSieves(f); },
};

/// Among equals: the longer, the one with two edges, the one down a column, and then the earlier.
bool precedes(const Finding* a, const Finding* b) {
  const auto key = [](const Finding* f) {
    return std::tuple(f->score, f->axis.levels.size(), f->axis.bothEdges, !f->block->view.across);
  };
  return key(a) > key(b);
}

/// Whether a finding is another sample, laid out like the best one or as sure as it is.
bool isPeer(const Finding& finding, const Finding& best) {
  const Block& a = *finding.block;
  const Block& b = *best.block;
  if (a.view.table->hidden != b.view.table->hidden) return false;
  const bool sameLayout = a.view.across == b.view.across && a.folded == b.folded;
  if (sameLayout && std::ranges::equal(a.labels, b.labels, {}, &SizeLabel::value, &SizeLabel::value)) return true;
  const bool sameHeading =
      sameLayout && a.heading == b.heading && !a.heading.empty() && finding.summary == best.summary;
  const bool asSure = finding.score == best.score && (isHeaded(finding) || a.view.table != b.view.table);
  return (sameHeading || asSure) && mostUnlikeLengths * a.labels.size() > b.labels.size();
}

/// The cells that selected blocks hold. Two runs may share the size at which one ends and the next starts.
class TakenCells {
 public:
  bool take(const Block& block) {
    std::vector<std::vector<bool>>& rows = byTable_[block.view.table];
    rows.resize(block.view.table->rows.size());
    const auto anyCell = [&](auto visit) {
      const auto inSpots = [&](const std::vector<Spot>& spots) {
        return std::any_of(spots.begin() + 1, spots.end() - 3, [&](Spot spot) {
          if (block.cell(spot).empty()) return false;
          const auto [row, column] =
              block.view.across ? std::pair(spot.lane, spot.step) : std::pair(spot.step, spot.lane);
          rows[row].resize(block.view.table->rows[row].cells.size());
          return visit(rows[row][column]);
        });
      };
      return inSpots(block.spots) || std::ranges::any_of(block.series, inSpots, &Series::spots);
    };
    if (anyCell([](bool taken) { return taken; })) return false;
    return !anyCell([](std::vector<bool>::reference taken) { return !(taken = true); });
  }

 private:
  std::map<const Table*, std::vector<std::vector<bool>>> byTable_;
};

}  // namespace

std::vector<std::string_view> signsOf(const Finding& finding) {
  std::vector<std::string_view> seen;
  for (const auto& [name, shows] : signs) {
    if (shows(finding)) seen.push_back(name);
  }
  return seen;
}

bool isSizeAnalysis(const Finding& finding) {
  const Block& block = *finding.block;
  const bool bare = block.heading.empty() && block.series.size() == 1 && !block.view.across;
  return signsOf(finding).size() >= 2 || (bare && hasSieves(finding));
}

bool isSummary(const Finding& finding) {
  const std::vector<Level>& levels = finding.axis.levels;
  if (levels[0].size > 0 && meanStep(levels) > std::log(widestStepOfCurve)) return true;
  if (finding.candidates.empty() || levels.size() > mostPercentiles || finding.axis.sieves) return false;
  const Reading& reading = finding.candidates[0].reading;
  const auto& points = reading.placements[0].curve.points();
  const auto isUsualPercentile = [](const MeasuredCurve::Point& point) {
    const double percent = std::round(1e4 * point.passing) / 100;
    return percent > 0 && percent < 100 && (std::fmod(percent, 5) == 0 || percent == 16 || percent == 84);
  };
  return reading.values != SizeValues::shares && std::ranges::all_of(points, isUsualPercentile) &&
         std::ranges::any_of(points, [](const auto& point) { return point.size != std::round(point.size); });
}

bool isSurelyCurve(const Finding& finding) {
  return !finding.summary &&
         (isHeaded(finding) || (isIdentified(finding) && hasKnownValues(finding) && opensTable(finding)));
}

double precedenceOf(const Finding& finding) {
  double digits = 0;
  for (const Test passes : precedence) digits = 2 * digits + (passes(finding) ? 1 : 0);
  return digits;
}

Selection selectFindings(const std::vector<Finding>& findings) {
  std::vector<const Finding*> ranked;
  for (const Finding& finding : findings) ranked.push_back(&finding);
  std::ranges::stable_sort(ranked, precedes);
  const Finding& best = *ranked.front();
  Selection selection;
  TakenCells taken;
  for (const Finding* finding : ranked) {
    if ((finding == &best || isPeer(*finding, best)) && taken.take(*finding->block))
      selection.samples.push_back(finding);
  }
  for (const Finding* finding : ranked) {
    const bool ofSizes = !finding->candidates.empty() && !finding->summary && hasKnownValues(*finding) &&
                         (hasUnit(*finding) || (hasSieves(*finding) && opensTable(*finding)));
    if (ofSizes && taken.take(*finding->block)) selection.others.push_back(finding);
  }
  std::ranges::sort(selection.samples);
  std::ranges::sort(selection.others);
  return selection;
}

}  // namespace gibbsflow::sizes
