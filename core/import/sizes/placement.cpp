#include "core/import/sizes/placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gibbsflow::sizes {
namespace {

// As shares of the whole.
constexpr double usualSievingLoss = 0.01;
constexpr double leastWorthSaying = 0.001;
constexpr double leastOnFinestSieve = 0.005;  // with less, a pan would have been empty

/// The class of each level. "<45" lies under its size and ">500" over it, whatever the edge.
std::vector<SizeClass> classesOf(const std::vector<Level>& levels, SizeEdge edge) {
  std::vector<SizeClass> classes;
  const std::size_t last = levels.size() - 1;
  for (std::size_t i = 0; i <= last; ++i) {
    const Level& level = levels[i];
    const double finer = i > 0 ? levels[i - 1].size : 0;
    const double coarser = i < last ? levels[i + 1].size : HUGE_VAL;
    const bool under = level.bound == Bound::under;
    if (level.upper) {
      classes.push_back({level.size, *level.upper});
    } else if (!under && (edge == SizeEdge::lower || level.bound == Bound::over)) {
      classes.push_back({level.size, coarser});
    } else if (under || edge == SizeEdge::upper || level.size == 0) {
      classes.push_back({finer, level.size});
    } else {
      const double down = std::sqrt(finer > 0 ? finer / level.size : level.size / coarser);
      classes.push_back({level.size * down, i < last ? std::sqrt(level.size * coarser) : level.size / down});
    }
  }
  return classes;
}

struct Shares {
  const Block& block;
  const Axis& axis;
  const Amounts& amounts;

  bool isBlank(const Level& level) const { return block.cell(amounts.series->spots[level.index]).empty(); }
  /// N edges bound N - 1 classes, and the edge without a value shows which way they go.
  std::optional<SizeEdge> edgeOfBlankEnd() const {
    const std::vector<std::optional<double>>& values = amounts.values;
    if (isBlank(axis.levels.back()) && values.front() && values[values.size() - 2]) return SizeEdge::lower;
    return when(isBlank(axis.levels.front()) && values.back() && values[1] && !axis.sieves, SizeEdge::upper);
  }
  /// "38, 53, … 150, >150": the coarsest size has a class on either side.
  bool coarsestStandsTwice() const {
    const std::vector<Level>& levels = axis.levels;
    return levels.back().bound == Bound::over && levels.back().size == levels[levels.size() - 2].size &&
           levels[0].size > 0 && levels[0].size < levels[1].size;
  }
  bool namesSieves() const {
    return axis.levels.back().bound == Bound::over || amounts.words.retained || block.words.sieve ||
           (axis.unit >= SizeUnit::inch && axis.unit != SizeUnit::m);
  }
};

const Rule<Shares, SizeEdge> edgeRules[] = {
    {{"both edges", "each class has both"}, [](const Shares& s) { return when(s.axis.bothEdges, SizeEdge::lower); }},
    {{"under each size", "the sizes are marked as upper limits"},
     [](const Shares& s) {
       return when(s.axis.levels[1].bound == Bound::under || s.coarsestStandsTwice(), SizeEdge::upper);
     }},
    {{"pan", "a pan lies under the finest size"},
     [](const Shares& s) { return when(s.axis.hasPan() && s.amounts.values.front(), SizeEdge::lower); }},
    {{"stated edge", "the heading of the sizes names it"}, [](const Shares& s) { return s.block.words.edge; }},
    {{"sieves", "the file speaks of sieves, or of what they retain"},
     [](const Shares& s) { return when(s.namesSieves(), SizeEdge::lower); }},
    {{"blank end", "the size at one end has no value", Certainty::shown},
     [](const Shares& s) { return s.edgeOfBlankEnd(); }},
    {{"density", "a density is usually drawn at the middle of its class", Certainty::assumed},
     [](const Shares& s) { return when(s.amounts.words.perSize || s.amounts.words.perLogSize, SizeEdge::middle); }},
};

Placement placeShares(const Reading& reading, const Axis& axis, const Amounts& amounts, SizeEdge edge) {
  // A sieve without an entry, between two that have one, was not in the stack.
  const auto has = [](const std::optional<double>& value) { return value.has_value(); };
  const auto first = std::ranges::find_if(amounts.values, has);
  const auto end = std::find_if(amounts.values.rbegin(), amounts.values.rend(), has).base();
  std::vector<Level> levels;
  std::vector<double> values;
  for (auto value = amounts.values.begin(); value != amounts.values.end(); ++value) {
    if (!*value && value > first && value < end && !axis.bothEdges) continue;
    levels.push_back(axis.levels[value - amounts.values.begin()]);
    values.push_back(value->value_or(0));
  }
  std::vector<SizeClass> classes = classesOf(levels, edge);
  double sum = 0;
  for (std::size_t i = 0; i < classes.size(); ++i) {
    SizeClass& each = classes[i];
    const bool closed = each.lower > 0 && std::isfinite(each.upper);
    each.amount = values[i];
    if (reading.scale == "density")
      each.amount *= !closed ? 0 : amounts.words.perSize ? each.upper - each.lower : std::log(each.upper / each.lower);
    sum += each.amount;
  }

  Placement placement{edge};
  const auto say = [&](Severity severity, std::string text) {
    placement.messages.push_back({severity, "", std::move(text)});
  };
  const double whole = amounts.total.value_or(reading.whole);
  const double missing = whole > 0 ? 1 - sum / whole : 0;
  const SizeClass finest = classes.front();
  const SizeClass coarsest = classes.back();
  const bool panUnstated = (finest.lower > 0 && finest.amount > 0) ||
                           (finest.lower == 0 && !amounts.values.front() && edge == SizeEdge::lower);
  const std::string total = amounts.total
                                ? fmt::format("the masses add up to {:.6g}, and the file's total is {:.6g}", sum, whole)
                                : fmt::format("the shares add up to {:.4g} %", 100 - 100 * missing);
  if (missing > usualSievingLoss && panUnstated) {
    const double size = finest.lower > 0 ? finest.lower : finest.upper;
    classes.insert(classes.begin(), {0, size, missing * whole});
    say(Severity::warning, fmt::format("{}; the rest was assumed to be finer than {:.4g} µm", total, size));
  } else if (missing > usualSievingLoss && edge == SizeEdge::upper && std::isfinite(coarsest.upper) &&
             coarsest.amount > 0) {
    classes.push_back({coarsest.upper, HUGE_VAL, missing * whole});
    say(Severity::warning, fmt::format("{}; the rest was assumed to be coarser than {:.4g} µm", total, coarsest.upper));
  } else if (std::abs(missing) > leastWorthSaying) {
    say(std::abs(missing) > usualSievingLoss ? Severity::warning : Severity::notice,
        total + "; they were scaled to 100 %");
  } else if (whole == 0 && panUnstated && finest.amount > leastOnFinestSieve * sum) {
    say(Severity::warning, fmt::format("there is no pan; nothing was assumed to be finer than {:.4g} µm",
                                       finest.lower > 0 ? finest.lower : finest.upper));
  }
  if (sum > 0) placement.curve = curveOfClasses(classes);
  return placement;
}

/// The share passing at each level that has a value.
std::vector<std::optional<double>> passingShares(const Reading& reading, const Amounts& amounts) {
  const double whole =
      reading.whole > 0 ? reading.whole : amounts.total.value_or(**std::ranges::max_element(amounts.values));
  std::vector<std::optional<double>> shares = amounts.values;
  for (std::optional<double>& share : shares) {
    if (share) share = reading.values == SizeValues::passing ? *share / whole : (whole - *share) / whole;
  }
  return shares;
}

/// Beside a class, a cumulative value holds at one of its edges, and the ends of the curve show at which.
Verdict<SizeEdge> edgeOfCumulative(const Reading& reading, const Axis& axis,
                                   const std::vector<std::optional<double>>& passing) {
  if (!axis.bothEdges) return {SizeEdge::upper, {"cumulative", "a cumulative value holds at its own size"}};
  const bool startsEmpty = passing.front().value_or(0) < 1e-9;
  const bool endsFull = passing.back().value_or(1) > 1 - 1e-9;
  if (startsEmpty != endsFull) {
    return {startsEmpty ? SizeEdge::lower : SizeEdge::upper,
            {"end of the curve", "only one end is at 0 or 100 %", Certainty::shown}};
  }
  return {reading.values == SizeValues::passing ? SizeEdge::upper : SizeEdge::lower,
          {"own class", "a cumulative value includes its own class", Certainty::shown}};
}

Placement placeCumulative(const Axis& axis, const std::vector<std::optional<double>>& passing, SizeEdge edge) {
  const std::vector<SizeClass> classes = classesOf(axis.levels, edge);
  std::vector<MeasuredCurve::Point> points;
  for (std::size_t i = 0; i < classes.size(); ++i) {
    const Level& level = axis.levels[i];
    const bool atLower = axis.bothEdges && edge == SizeEdge::lower;
    if (i == 0 && axis.bothEdges && !atLower && passing[0] < leastWorthSaying) points.push_back({level.size, 0});
    if (!passing[i] || (i == 0 && !axis.bothEdges && level.size == axis.levels[1].size && passing[1])) continue;
    const bool open = !axis.bothEdges && level.bound == Bound::over;
    points.push_back({atLower || open ? level.size : classes[i].upper, *passing[i]});
  }
  if (axis.bothEdges && edge == SizeEdge::lower) points.push_back({classes.back().upper, 1});
  return {edge, MeasuredCurve(points)};
}

}  // namespace

void place(Reading& reading, const Block& block, const Axis& axis, const Amounts& amounts,
           std::optional<SizeEdge> chosen) {
  const bool shares = reading.values == SizeValues::shares;
  const auto passing = shares ? amounts.values : passingShares(reading, amounts);
  if (!shares && !axis.bothEdges && chosen == SizeEdge::lower)
    chosen = SizeEdge::upper;  // passing a sieve is just that
  const Verdict<SizeEdge> asOnSieve{SizeEdge::lower,
                                    {"as on a sieve", "that is how sieves are read", Certainty::assumed}};
  const Verdict<SizeEdge> likeliest = chosen   ? Verdict<SizeEdge>{*chosen, askedFor}
                                      : shares ? decide(edgeRules, Shares{block, axis, amounts}, asOnSieve)
                                               : edgeOfCumulative(reading, axis, passing);
  reading.edgeReason = likeliest.reason;
  reading.edgeKnown = likeliest.reason.certainty != Certainty::assumed;

  std::vector<SizeEdge> edges = {likeliest.answer};
  for (const SizeEdge edge : {SizeEdge::lower, SizeEdge::upper, SizeEdge::middle}) {
    const bool settled =
        chosen || (axis.bothEdges ? shares || edge == SizeEdge::middle : axis.hasPan() && amounts.values.front() > 0);
    if (edge != edges.front() && !settled) edges.push_back(edge);
  }
  for (const SizeEdge edge : edges) {
    Placement placement = shares ? placeShares(reading, axis, amounts, edge) : placeCumulative(axis, passing, edge);
    if (placement.curve.points().size() >= 2) reading.placements.push_back(std::move(placement));
  }
}

}  // namespace gibbsflow::sizes
