#include "core/import/sizes/runs.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/vocabulary.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr double largestSize = 1e9;
constexpr double widestStepInOneUnit = 100;
constexpr double coarsestMesh = 3.5;
constexpr std::size_t longestUnit = 4;     // bytes
constexpr std::size_t mostStepsApart = 4;  // of two samples under one heading
constexpr std::size_t widestStride = 4;

struct Written {
  std::size_t step;
  SizeLabel label;
  double key = 0;  ///< orders the sizes of one lane
};

/// Whether -45 means "under 45", as it does unless it could be on the phi scale.
bool hasMinusSign(const Written& written) {
  constexpr double coarsestPhi = -10;
  constexpr double finestNegativePhi = -0.2;
  const double value = written.label.value;
  return value < 0 && written.label.unit != SizeUnit::phi && (value <= coarsestPhi || value > finestNegativePhi);
}

double keyOf(const SizeLabel& label) {
  constexpr double meshTimesAperture = 15000;  // µm, roughly, in any series
  constexpr double nudge = 1e-9;
  const auto comparable = [&](double value) {
    if (!label.unit) return value;
    if (label.unit < SizeUnit::mesh || label.unit == SizeUnit::phi) return *inMicrometres(value, *label.unit);
    return value > 0 ? meshTimesAperture / value : 0;
  };
  const double size = comparable(label.value);
  if (label.otherEnd) return (size + comparable(*label.otherEnd)) / 2;
  return size * (label.bound == Bound::under ? 1 - nudge : label.bound == Bound::over ? 1 + nudge : 1);
}

void giveKeys(std::vector<Written>& stretch) {
  const bool signs = std::ranges::any_of(stretch, hasMinusSign);
  for (Written& written : stretch) {
    if (signs && written.label.value < 0) written.label = {-written.label.value, {}, Bound::under, written.label.unit};
    written.key = keyOf(written.label);
  }
}

/// A size without a unit takes that of the next lane, if this holds only a unit, or else that of the size before it.
void completeUnit(SizeLabel& label, const TableCell& beside, const Written* before) {
  if (!label.unit && !beside.number && beside.text.size() <= longestUnit)
    label.unit = sizeUnitNamed(foldText(beside.text));
  if (label.unit || before == nullptr) return;
  const double ratio = std::abs(label.value / before->label.value);
  const bool otherScale = ratio > widestStepInOneUnit || (ratio > 0 && ratio < 1 / widestStepInOneUnit);
  if (otherScale && before->label.bound == Bound::under) return;  // "<63 µm" before sizes in mm
  const bool meshAfterInches =
      before->label.unit == SizeUnit::inch && label.value >= coarsestMesh && label.value > before->label.value;
  label.unit = meshAfterInches ? SizeUnit::mesh : before->label.unit;
}

/// Whether the row is a remark alone, between two sizes of one series.
bool isRemarkWithin(View view, std::size_t lane, std::size_t step, const std::vector<Written>& stretch) {
  if (view.across || stretch.size() < 2 || view.table->rows[step].cells.size() != lane + 1) return false;
  const double last = stretch.back().label.value;
  const std::optional<SizeLabel> next = sizeLabelOf(view.at(lane, step + 1));
  const Words words = wordsOf(view.at(lane, step).text);
  return next && !words.size && !words.unit && next->value != last &&
         couldFollow(last, next->value, last > stretch[stretch.size() - 2].label.value);
}

/// "+150 µm" beside "+106 µm", over a column of plain numbers.
bool headsColumn(View view, std::size_t lane, std::size_t step) {
  const auto isWrittenSize = [&](std::size_t at) {
    return !view.at(at, step).number && sizeLabelOf(view.at(at, step));
  };
  return !view.across && view.at(lane, step + 1).number && isWrittenSize(lane) &&
         (isWrittenSize(lane + 1) || isWrittenSize(lane - 1));
}

/// The stretches of a lane that hold only size labels, with at most one empty cell or remark between two.
std::vector<std::vector<Written>> stretchesOf(View view, std::size_t lane, const std::vector<std::size_t>& filled) {
  std::vector<std::vector<Written>> stretches(1);
  for (const std::size_t step : filled) {
    std::optional<SizeLabel> label = sizeLabelOf(view.at(lane, step));
    if (label && stretches.back().empty() && headsColumn(view, lane, step)) continue;
    if (!label && isRemarkWithin(view, lane, step, stretches.back())) continue;
    if (!stretches.back().empty() && (!label || step > stretches.back().back().step + 2)) stretches.emplace_back();
    if (!label || std::abs(label->value) > largestSize) continue;
    std::vector<Written>& stretch = stretches.back();
    completeUnit(*label, view.at(lane + 1, step), stretch.empty() ? nullptr : &stretch.back());
    stretch.push_back({step, *label});
  }
  for (std::vector<Written>& stretch : stretches) giveKeys(stretch);
  return stretches;
}

/// The longest run from `first`, taking every `stride`th label.
Run runFrom(const std::vector<Written>& stretch, std::size_t first, std::size_t stride, Run run) {
  run.stride = stride;
  run.headingEnd = stretch[first].step;
  run.rising = first + stride >= stretch.size() || stretch[first + stride].key > stretch[first].key;
  for (std::size_t i = first; i < stretch.size(); i += stride) {
    if (i > first) {
      const double rise = stretch[i].key - stretch[i - stride].key;
      if (!(run.rising ? rise > 0 : rise < 0)) break;
    }
    run.steps.push_back(stretch[i].step);
    run.labels.push_back(stretch[i].label);
  }
  return run;
}

/// Whether a table goes on with another sample, without new headings.
bool sharesHeadings(const Run& earlier, const Run& later) {
  const std::size_t end = earlier.steps.back();
  if (earlier.lane != later.lane || earlier.rising != later.rising || later.steps.front() > end + mostStepsApart)
    return false;
  for (std::size_t step = end + 1; step < later.steps.front(); ++step) {
    const TableCell& own = later.view.at(later.lane, step);
    const TableCell& beside = later.view.at(later.lane + 1, step);
    const bool dash = beside.text.find_first_not_of('-') == std::string::npos;
    if (!own.empty() && !own.number && !dash && !isAsciiDigit(beside.text[0])) return false;
  }
  return true;
}

void addRun(Run run, std::vector<Run>& runs) {
  if (run.steps.size() < fewestSizes) return;
  if (!runs.empty() && runs.back().stride == 1 && sharesHeadings(runs.back(), run))
    run.headingEnd = runs.back().headingEnd;
  runs.push_back(std::move(run));
}

void addPlainRuns(const std::vector<Written>& stretch, const Run& blank, std::vector<Run>& runs) {
  for (std::size_t first = 0; first + fewestSizes <= stretch.size();) {
    Run run = runFrom(stretch, first, 1, blank);
    first += std::max<std::size_t>(run.steps.size() - 1, 1);
    addRun(std::move(run), runs);
  }
}

bool hasBothSigns(const std::vector<Written>& stretch) {
  const auto has = [&](Bound bound) {
    return std::ranges::any_of(stretch, [&](const Written& written) { return written.label.bound == bound; });
  };
  return !has(Bound::exact) && has(Bound::under) && has(Bound::over);
}

/// Sizes with signs may stand in any order. One that comes again starts the next sample.
void addSignedRuns(const std::vector<Written>& stretch, const Run& blank, std::vector<Run>& runs) {
  for (auto written = stretch.begin(); written != stretch.end();) {
    Run run = blank;
    run.headingEnd = written->step;
    const double firstKey = written->key;
    for (std::set<double> keys; written != stretch.end() && keys.insert(written->key).second; ++written) {
      run.steps.push_back(written->step);
      run.labels.push_back(written->label);
      run.rising = written->key > firstKey;
    }
    addRun(std::move(run), runs);
  }
}

void addInterleavedRun(const std::vector<Written>& stretch, const Run& blank, std::vector<Run>& runs) {
  constexpr std::size_t shortest = fewestFoldedSizes;
  Run best;
  for (std::size_t stride = 2; stride <= widestStride; ++stride) {
    for (std::size_t offset = 0; offset < stride; ++offset) {
      for (std::size_t first = offset; first + (shortest - 1) * stride < stretch.size();) {
        Run run = runFrom(stretch, first, stride, blank);
        const std::size_t count = run.steps.size();
        const bool plain = count >= shortest && runFrom(stretch, first, 1, blank).steps.size() > 2 * shortest;
        if (!plain && count > best.steps.size()) best = std::move(run);
        first += std::max<std::size_t>(count - 1, 1) * stride;
      }
    }
  }
  if (best.steps.size() >= shortest) runs.push_back(std::move(best));
}

}  // namespace

std::string View::nameOf(std::size_t lane) const {
  return across ? "row " + std::to_string(table->rows[lane].line) : "column " + columnLetters(lane);
}

bool couldFollow(double size, double next, bool rising) {
  constexpr double widestRatio = 2.6;
  const double ratio = rising ? next / size : size / next;
  return ratio >= 1 && ratio < widestRatio;
}

std::vector<Run> findRuns(View view) {
  std::vector<std::vector<std::size_t>> lanes;
  for (std::size_t row = 0; row < view.table->rows.size(); ++row) {
    for (std::size_t column = 0; column < view.table->rows[row].cells.size(); ++column) {
      const std::size_t lane = view.across ? row : column;
      if (lane >= lanes.size()) lanes.resize(lane + 1);
      if (!view.table->cell(row, column).empty()) lanes[lane].push_back(view.across ? column : row);
    }
  }
  std::vector<Run> runs;
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
    for (const std::vector<Written>& stretch : stretchesOf(view, lane, lanes[lane])) {
      (hasBothSigns(stretch) ? addSignedRuns : addPlainRuns)(stretch, {view, lane}, runs);
      if (view.across) addInterleavedRun(stretch, {view, lane}, runs);
    }
  }
  return runs;
}

}  // namespace gibbsflow::sizes
