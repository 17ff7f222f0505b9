#include "core/import/sizes/runs.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/vocabulary.hpp"

namespace gibbsflow::sizes {
namespace {

struct Entry {
  std::size_t step;
  SizeLabel label;
  double key;  ///< orders the sizes of one lane
};

double keyOf(const SizeLabel& label) {
  const auto comparable = [&](double value) {
    if (!label.unit) return value;
    if (label.unit < SizeUnit::mesh || label.unit == SizeUnit::phi) return *inMicrometres(value, *label.unit);
    return value > 0 ? 15000 / value : 0;  // roughly the aperture, in any mesh series
  };
  const double size = comparable(label.value);
  if (label.otherEnd) return (size + comparable(*label.otherEnd)) / 2;
  return size * (label.bound == Bound::under ? 1 - 1e-9 : label.bound == Bound::over ? 1 + 1e-9 : 1);
}

/// A size without a unit takes that of the next lane, if this holds only a unit, or else that of the size before it.
void completeUnit(SizeLabel& label, const TableCell& beside, const Entry* before) {
  if (!label.unit && !beside.number && beside.text.size() <= 4) label.unit = sizeUnitNamed(foldText(beside.text));
  if (label.unit || before == nullptr) return;
  const bool meshAfterInches =
      before->label.unit == SizeUnit::inch && label.value >= 3.5 && label.value > before->label.value;
  label.unit = meshAfterInches ? SizeUnit::mesh : before->label.unit;
}

/// The stretches of a lane that hold only size labels, with at most one empty cell between two.
std::vector<std::vector<Entry>> stretchesOf(View view, std::size_t lane, const std::vector<std::size_t>& filled) {
  std::vector<std::vector<Entry>> stretches(1);
  for (const std::size_t step : filled) {
    std::optional<SizeLabel> label = sizeLabelOf(view.at(lane, step));
    if (!stretches.back().empty() && (!label || step > stretches.back().back().step + 2)) stretches.emplace_back();
    if (!label || std::abs(label->value) > 1e9) continue;
    std::vector<Entry>& stretch = stretches.back();
    completeUnit(*label, view.at(lane + 1, step), stretch.empty() ? nullptr : &stretch.back());
    stretch.push_back({step, *label, keyOf(*label)});
  }
  return stretches;
}

/// The longest run from `first`, taking every `stride`th entry.
Run runFrom(const std::vector<Entry>& stretch, std::size_t first, std::size_t stride, Run run) {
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
  if (earlier.lane != later.lane || earlier.rising != later.rising || later.steps.front() > end + 4) return false;
  for (std::size_t step = end + 1; step < later.steps.front(); ++step) {
    const TableCell& own = later.view.at(later.lane, step);
    const TableCell& beside = later.view.at(later.lane + 1, step);
    const bool dash = beside.text.find_first_not_of('-') == std::string::npos;
    if (!own.empty() && !own.number && !dash && !isAsciiDigit(beside.text[0])) return false;
  }
  return true;
}

void addPlainRuns(const std::vector<Entry>& stretch, const Run& blank, std::vector<Run>& runs) {
  for (std::size_t first = 0; first + 2 < stretch.size();) {
    Run run = runFrom(stretch, first, 1, blank);
    first += std::max<std::size_t>(run.steps.size() - 1, 1);
    if (run.steps.size() < 3) continue;
    if (!runs.empty() && runs.back().stride == 1 && sharesHeadings(runs.back(), run))
      run.headingEnd = runs.back().headingEnd;
    runs.push_back(std::move(run));
  }
}

void addInterleavedRun(const std::vector<Entry>& stretch, const Run& blank, std::vector<Run>& runs) {
  constexpr std::size_t shortest = 8;
  Run best;
  for (std::size_t stride = 2; stride <= 4; ++stride) {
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
    for (const std::vector<Entry>& stretch : stretchesOf(view, lane, lanes[lane])) {
      addPlainRuns(stretch, {view, lane}, runs);
      if (view.across) addInterleavedRun(stretch, {view, lane}, runs);
    }
  }
  return runs;
}

}  // namespace gibbsflow::sizes
