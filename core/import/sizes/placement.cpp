#include "core/import/sizes/placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gibbsflow::sizes {
namespace {

/// The class of each level. "<45" beside a 45 µm sieve is the pan, and ">500" the oversize, whatever the edge.
std::vector<SizeClass> classesOf(const std::vector<Level>& levels, SizeEdge edge) {
  std::vector<SizeClass> classes;
  const std::size_t last = levels.size() - 1;
  for (std::size_t i = 0; i <= last; ++i) {
    const Level& level = levels[i];
    const double finer = i > 0 ? levels[i - 1].size : 0;
    const double coarser = i < last ? levels[i + 1].size : HUGE_VAL;
    if (level.upper) {
      classes.push_back({level.size, *level.upper});
    } else if (i == 0 && level.bound == Bound::under) {
      classes.push_back({0, level.size});
    } else if (edge == SizeEdge::lower || (i == last && level.bound == Bound::over)) {
      classes.push_back({level.size, coarser});
    } else if (edge == SizeEdge::upper || level.size == 0) {
      classes.push_back({finer, level.size});
    } else {
      const double down = std::sqrt(finer > 0 ? finer / level.size : level.size / coarser);
      classes.push_back({level.size * down, i < last ? std::sqrt(level.size * coarser) : level.size / down});
    }
  }
  return classes;
}

std::optional<SizeEdge> edgeOfShares(const Block& block, const Axis& axis, const Amounts& amounts) {
  const std::vector<Level>& levels = axis.levels;
  const Level& top = levels.back();
  if (axis.bothEdges) return SizeEdge::lower;
  if (levels[1].bound == Bound::under) return SizeEdge::upper;
  if (top.bound == Bound::over && top.size == levels[levels.size() - 2].size && levels[0].size > 0 &&
      levels[0].size < levels[1].size) {
    return SizeEdge::upper;
  }
  if (axis.hasPan() && amounts.values.front()) return SizeEdge::lower;
  if (block.words.edge) return block.words.edge;
  if (top.bound == Bound::over || amounts.words.retained || block.words.sieve ||
      (axis.unit >= SizeUnit::inch && axis.unit != SizeUnit::m))
    return SizeEdge::lower;
  // N edges bound N - 1 classes, and the edge without a value shows which way they go.
  if (amounts.values.front().has_value() != amounts.values.back().has_value()) {
    return amounts.values.front() ? SizeEdge::lower : SizeEdge::upper;
  }
  if (amounts.words.perSize || amounts.words.perLogSize) return SizeEdge::middle;
  return std::nullopt;
}

Placement placeShares(const Reading& reading, const Axis& axis, const Amounts& amounts, SizeEdge edge) {
  // A sieve without an entry was not in the stack.
  std::vector<Level> levels;
  std::vector<double> values;
  for (std::size_t i = 0; i < axis.levels.size(); ++i) {
    const bool inner = i > 0 && i + 1 < axis.levels.size() && (amounts.values[i - 1] && amounts.values[i + 1]);
    if (!amounts.values[i] && inner && !axis.bothEdges) continue;
    levels.push_back(axis.levels[i]);
    values.push_back(amounts.values[i].value_or(0));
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
  const double missing = reading.whole > 0 ? 1 - sum / reading.whole : 0;
  const SizeClass finest = classes.front();
  const SizeClass coarsest = classes.back();
  const bool panUnstated = (finest.lower > 0 && finest.amount > 0) ||
                           (finest.lower == 0 && !amounts.values.front() && edge == SizeEdge::lower);
  const std::string total = fmt::format("the shares add up to {:.4g} %", 100 - 100 * missing);
  constexpr double rounding = 0.01;
  if (missing > rounding && panUnstated) {
    const double size = finest.lower > 0 ? finest.lower : finest.upper;
    classes.insert(classes.begin(), {0, size, missing * reading.whole});
    say(Severity::warning, fmt::format("{}; the rest was assumed to be finer than {:.4g} µm", total, size));
  } else if (missing > rounding && edge == SizeEdge::upper && std::isfinite(coarsest.upper) && coarsest.amount > 0) {
    classes.push_back({coarsest.upper, HUGE_VAL, missing * reading.whole});
    say(Severity::warning, fmt::format("{}; the rest was assumed to be coarser than {:.4g} µm", total, coarsest.upper));
  } else if (std::abs(missing) > 0.001) {
    say(std::abs(missing) > rounding ? Severity::warning : Severity::notice, total + "; they were scaled to 100 %");
  } else if (reading.whole == 0 && panUnstated && finest.amount > 0.005 * sum) {
    say(Severity::warning, fmt::format("there is no pan; nothing was assumed to be finer than {:.4g} µm",
                                       finest.lower > 0 ? finest.lower : finest.upper));
  }
  if (sum > 0) placement.curve = curveOfClasses(classes);
  return placement;
}

/// The share passing at each level that has a value.
std::vector<std::optional<double>> passingShares(const Reading& reading, const Amounts& amounts) {
  const double whole =
      reading.whole > 0 ? reading.whole : **std::max_element(amounts.values.begin(), amounts.values.end());
  std::vector<std::optional<double>> shares = amounts.values;
  for (std::optional<double>& share : shares) {
    if (share) share = reading.values == SizeValues::passing ? *share / whole : (whole - *share) / whole;
  }
  return shares;
}

/// Beside a class, a cumulative value holds at one of its edges, and the ends of the curve show at which.
SizeEdge edgeOfCumulative(const Reading& reading, const std::vector<std::optional<double>>& passing) {
  const bool startsEmpty = passing.front().value_or(0) < 1e-9;
  const bool endsFull = passing.back().value_or(1) > 1 - 1e-9;
  if (startsEmpty != endsFull) return startsEmpty ? SizeEdge::lower : SizeEdge::upper;
  return reading.values == SizeValues::passing ? SizeEdge::upper : SizeEdge::lower;
}

Placement placeCumulative(const Axis& axis, const std::vector<std::optional<double>>& passing, SizeEdge edge) {
  const std::vector<SizeClass> classes = classesOf(axis.levels, edge);
  std::vector<MeasuredCurve::Point> points;
  for (std::size_t i = 0; i < classes.size(); ++i) {
    const Level& level = axis.levels[i];
    const bool atLower = axis.bothEdges && edge == SizeEdge::lower;
    if (i == 0 && axis.bothEdges && !atLower && passing[0] < 1e-3) points.push_back({level.size, 0});
    if (!passing[i] || (i == 0 && !axis.bothEdges && level.size == axis.levels[1].size)) continue;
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
  std::optional<SizeEdge> likeliest = chosen;
  if (!likeliest && shares) likeliest = edgeOfShares(block, axis, amounts);
  if (!likeliest && !shares) likeliest = axis.bothEdges ? edgeOfCumulative(reading, passing) : SizeEdge::upper;
  reading.edgeKnown = likeliest.has_value();

  std::vector<SizeEdge> edges = {likeliest.value_or(SizeEdge::lower)};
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
