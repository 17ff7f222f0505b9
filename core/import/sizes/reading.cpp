#include "core/import/sizes/reading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/placement.hpp"

namespace gibbsflow::sizes {
namespace {

/// What the numbers alone show, finest size first.
struct Shape {
  double sum = 0;
  double max = 0;
  int count = 0;
  std::vector<std::size_t> drops;  ///< the levels at which they fall
  std::vector<std::size_t> rises;

  explicit Shape(const Amounts& amounts) {
    std::optional<double> previous;
    for (const std::optional<double>& value : amounts.values) max = std::max(max, value.value_or(0));
    for (std::size_t i = 0; i < amounts.values.size(); ++i) {
      const std::optional<double>& value = amounts.values[i];
      if (!value) continue;
      sum += *value;
      ++count;
      if (previous && std::abs(*value - *previous) > 2e-4 * max) (*value < *previous ? drops : rises).push_back(i);
      previous = value;
    }
  }
  bool monotone() const { return drops.empty() != rises.empty(); }
};

class Reader {
 public:
  Reader(const Block& block, const Axis& axis, const Amounts& amounts)
      : block_(block), axis_(axis), amounts_(amounts), words_(amounts.words), shape_(amounts) {
    weighed_ = words_.massUnit && !words_.percent;
    const bool fractions = shape_.max <= 1.0005 &&
                           (!words_.percent || std::abs(shape_.sum - 1) < 0.015 || shape_.max > 0.9995) &&
                           shape_.sum < 50 + shape_.count;
    whole_ = fractions && std::abs(shape_.sum - 100) > 1.5 ? 1 : 100;
    addsUp_ = std::abs(shape_.sum / whole_ - 1) <= 0.015;
    reachesWhole_ = std::abs(shape_.max / whole_ - 1) <= 0.005;
  }

  Reading read(std::optional<SizeValues> chosen) {
    if (!(shape_.max > 0)) refuse(0, "these values are all zero");
    if (words_.byNumber && !chosen) {
      refuse(0, "this distribution is by number or by area, and one by mass or volume is needed");
    }
    if (chosen ? *chosen != SizeValues::shares : isCumulative()) {
      readCumulative(chosen);
    } else {
      readShares(chosen.has_value());
    }
    return std::move(reading_);
  }

 private:
  Place placeOf(std::size_t level) const { return block_.place(amounts_.series->spots[axis_.levels[level].index]); }
  [[noreturn]] void refuse(std::size_t level, const std::string& text) const {
    throw InputError("", text, placeOf(level));
  }
  void warn(const std::string& text) { reading_.messages.push_back({Severity::warning, "", text}); }

  bool namedCumulative() const { return words_.cumulative || (words_.passing && !words_.retained && !weighed_); }

  bool isCumulative() const {
    if (!shape_.monotone()) {
      // One slip in a cumulative curve must not turn it into masses.
      const bool slip = std::min(shape_.drops.size(), shape_.rises.size()) <= 1 && shape_.count >= 5;
      const bool endsWhole =
          reachesWhole_ && (amounts_.values.front() == shape_.max || amounts_.values.back() == shape_.max);
      return !addsUp_ &&
             (words_.cumulative || (namedCumulative() && (slip || words_.percent)) || (slip && endsWhole && !weighed_));
    }
    if (words_.cumulative || (namedCumulative() && shape_.drops.empty())) return true;
    if (addsUp_ || weighed_ || words_.perSize || shape_.max > 1.005 * whole_) return false;
    if (reachesWhole_) return true;
    // In a pan's row, passing is nothing and retained is everything.
    const bool panFilled = axis_.levels.front().size == 0 && !axis_.bothEdges && amounts_.values.front() > 0;
    return !panFilled && (shape_.sum > 1.05 * whole_ || (whole_ == 100 && shape_.drops.empty() &&
                                                         axis_.levels[1].bound == Bound::under && words_.percent));
  }

  void readCumulative(std::optional<SizeValues> chosen) {
    const bool rising = chosen ? chosen == SizeValues::passing
                               : shape_.rises.size() > shape_.drops.size() ||
                                     (shape_.rises.size() == shape_.drops.size() && words_.passing);
    reading_.values = rising ? SizeValues::passing : SizeValues::retained;
    if (const auto& against = rising ? shape_.drops : shape_.rises; !against.empty()) {
      refuse(against.front(),
             fmt::format("cumulative {} cannot {} as the size grows, as it does here at {}; correct the value, or set "
                         "--values or --unit",
                         rising ? "passing" : "retained", rising ? "fall" : "rise", *amounts_.values[against.front()]));
    }
    const bool masses = weighed_ || (shape_.max > 1.005 * whole_ && !words_.percent);
    if (!masses && shape_.max > 1.005 * whole_) {
      refuse(std::find(amounts_.values.begin(), amounts_.values.end(), shape_.max) - amounts_.values.begin(),
             fmt::format("a cumulative value of {} % is above 100 %", shape_.max));
    }
    reading_.whole = masses ? 0 : whole_;
    reading_.scale = masses ? "masses" : whole_ == 1 ? "fractions" : "per cent";
    if (masses && (rising || !axis_.hasPan()))
      warn(fmt::format("the largest cumulative mass, {}, was assumed to be the whole sample", shape_.max));

    const bool named = words_.cumulative || (rising ? words_.passing : words_.retained);
    reading_.evidence = reachesWhole_ && !masses            ? Evidence::numbers
                        : named || words_.percent || chosen ? Evidence::heading
                                                            : Evidence::none;
    if (chosen) return;
    if (rising ? words_.retained && !words_.passing : words_.passing && !words_.retained) {
      const std::string text = fmt::format("the heading says {}, but the values {} with size",
                                           rising ? "retained" : "passing", rising ? "rise" : "fall");
      if (!axis_.unitStated) refuse(0, text + "; if the sizes are mesh numbers, set --unit mesh");
      warn(fmt::format("{}, so they were read as {}", text, rising ? "passing" : "retained"));
    } else if (!named && !reachesWhole_ && !words_.percent &&
               axis_.levels[1].bound != (rising ? Bound::under : Bound::over)) {
      warn(fmt::format("the values were assumed to be cumulative {}; --values shares says otherwise",
                       rising ? "passing" : "retained"));
    }
  }

  void readShares(bool chosen) {
    reading_.values = SizeValues::shares;
    const bool density = (words_.perSize || words_.perLogSize) && !addsUp_;
    const double part = shape_.sum / whole_;
    const bool ofWhole = !weighed_ && !density && (addsUp_ || words_.percent) && part < 1.1;
    if (words_.percent && !density && !weighed_ && !chosen &&
        (part > 1.1 || part < (axis_.hasPan() && amounts_.values.front() ? 0.9 : 0.3))) {
      refuse(0,
             fmt::format(
                 "these per cents add up to {:.4g}, and are not cumulative either; --values shares scales them to 100",
                 shape_.sum));
    }
    reading_.whole = ofWhole ? whole_ : 0;
    reading_.scale = density ? "density" : !ofWhole ? "masses" : whole_ == 1 ? "fractions" : "per cent";
    const bool named = (words_.namesValues() && !density) || chosen;
    reading_.evidence = addsUp_ && !weighed_ ? Evidence::numbers : named ? Evidence::heading : Evidence::none;
    if (density) {
      warn("the values were assumed to be a density, and were weighted by the widths of their classes");
    } else if (!chosen && !addsUp_ && !weighed_ && (!named || (shape_.monotone() && !words_.retained))) {
      warn(fmt::format(
          "the values add up to {:.6g} and were assumed to be the {} in each class; --values says otherwise",
          shape_.sum, ofWhole ? "share" : "mass"));
    }
  }

  const Block& block_;
  const Axis& axis_;
  const Amounts& amounts_;
  const Words& words_;
  const Shape shape_;
  bool weighed_;
  double whole_;
  bool addsUp_;
  bool reachesWhole_;
  Reading reading_;
};

/// Refineries list "+150, +75, +45, -20": per cents over each size, and last the per cent under one.
void unifyOpenEnd(const Axis& axis, Amounts& amounts) {
  std::vector<std::optional<double>>& values = amounts.values;
  if (!axis.hasPan() || axis.bothEdges || axis.levels[1].bound != Bound::over || amounts.words.massUnit || !values[0])
    return;
  const bool falls = std::is_sorted(values.rbegin(), values.rend() - 1);
  if (falls && values[0] < values[1] && *values[0] + *values[1] <= 100.5 && Shape(amounts).sum > 105)
    values[0] = 100 - *values[0];
}

bool meansNothing(const TableCell& cell) {
  const std::string text = foldText(abridged(cell.text));
  return text.find_first_not_of("-./ ") == std::string::npos || text == "na" || text == "n/a" || text == "nd" ||
         text == "n.d." || text == "nil" || text == "tr" || text == "trace";
}

}  // namespace

Amounts amountsOf(const Block& block, const Axis& axis, const Series& series) {
  Amounts amounts{&series, series.words};
  for (const Level& level : axis.levels) {
    const TableCell& cell = block.cell(series.spots[level.index]);
    const std::optional<double> value = amountIn(cell);
    const auto refuse = [&](std::string_view rule) {
      return InputError("", fmt::format("\"{}\" {}", abridged(cell.text), rule),
                        block.place(series.spots[level.index]));
    };
    if (std::string_view text = cell.text; !value && takeWrittenNumber(text, DecimalMark::comma) && text.empty()) {
      throw refuse("could have a decimal comma or be thousands; write it with a point, or without the comma");
    }
    if (!value && !meansNothing(cell)) throw refuse("is not a number");
    if (value && (*value < -1e-6 || *value > 1e15))
      throw refuse(*value < 0 ? "is negative, which no amount can be" : "is too large for an amount");
    amounts.values.push_back(value ? std::optional(std::max(*value, 0.0)) : value);
  }
  unifyOpenEnd(axis, amounts);
  return amounts;
}

Reading readAmounts(const Block& block, const Axis& axis, const Amounts& amounts, const SizeOptions& options) {
  Reading reading = Reader(block, axis, amounts).read(options.values);
  reading.series = amounts.series;
  place(reading, block, axis, amounts, options.edge);
  const Place where = block.place(amounts.series->spots[0]);
  if (reading.placements.empty()) throw InputError("", "there are too few values for a curve", where);

  // Values beside something that is no size of the run: unless the curve is whole without them, it would be cut short.
  const MeasuredCurve& curve = reading.placements[0].curve;
  const bool complete = reading.evidence == Evidence::numbers && reading.placements[0].messages.empty() &&
                        (reading.values == SizeValues::shares || curve.pan() + curve.oversize() < 0.002);
  for (const std::size_t stray : axis.strays) {
    if (complete || !amountIn(block.cell(amounts.series->spots[stray]))) continue;
    throw InputError(
        "",
        fmt::format("the size \"{}\" is unreadable, repeated or out of order; sizes must rise or fall throughout",
                    abridged(block.cell(block.spots[stray]).text)),
        block.place(block.spots[stray]));
  }
  return reading;
}

}  // namespace gibbsflow::sizes
