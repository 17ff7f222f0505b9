#include "core/import/sizes/reading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/sizes/form_rules.hpp"
#include "core/import/sizes/placement.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr double leastWithoutPan = 0.3;  // of the whole; the rest may have been washed through
constexpr double negligibleEnds = 0.002;
constexpr double noiseUnderZero = -1e-6;
constexpr double largestAmount = 1e15;

/// "+75, +45, -45, -20" may be shares, in which the -20 is counted within the -45.
void separateNestedClasses(const Axis& axis, Amounts& amounts) {
  std::vector<std::optional<double>>& values = amounts.values;
  const auto isUnder = [](const Level& level) { return level.bound == Bound::under; };
  const auto nested = std::ranges::find_if_not(axis.levels, isUnder) - axis.levels.begin();
  if (nested < 2 || nested + 1 >= std::ssize(values) || !values[0] ||
      !std::is_sorted(values.begin(), values.begin() + nested))
    return;
  const Numbers numbers(axis, amounts);
  double rest = 0;
  for (auto value = values.begin() + nested - 1; value != values.end(); ++value) rest += value->value_or(0);
  const double whole = amounts.total.value_or(numbers.whole);
  if (std::abs(rest - whole) > std::min(roundingOfSum * whole, std::abs(numbers.sum - whole)) ||
      retainedOfSigns(numbers))
    return;
  for (auto i = nested - 1; i > 0; --i) *values[i] -= *values[i - 1];
}

class Reader {
 public:
  Reader(const Block& block, const Axis& axis, Amounts& amounts)
      : block_(block), axis_(axis), amounts_(amounts), words_(amounts.words), numbers_(axis, amounts) {}

  /// Leaves the amounts ready to be placed.
  Reading read(const SizeOptions& options) {
    if (!(numbers_.max > 0)) refuse(0, "these values are all zero");
    if (words_.byIntensity && !words_.basis && !options.basis) {
      refuse(0,
             "this distribution is by the intensity of scattered light, which cannot be converted to mass; export "
             "it by volume, or set --basis");
    }
    chosen_ = options.values;
    const Verdict<Form> form = chosen_ ? Verdict<Form>{chosenForm(), askedFor} : formOf(numbers_);
    reading_.formReason = form.reason;
    if (form.answer == Form::plusAndMinus) readPlusAndMinus();
    if (form.answer == Form::cumulative) readCumulative();
    if (form.answer == Form::shares) readShares();
    if (form.reason.certainty == Certainty::assumed) sayFormAssumed();
    nameGaps();
    return std::move(reading_);
  }

 private:
  Spot spotOf(std::size_t level) const { return amounts_.series->spots[axis_.levels[level].index]; }
  [[noreturn]] void refuse(std::size_t level, const std::string& text) const {
    throw InputError("", text, block_.place(spotOf(level)));
  }
  void warn(const std::string& text) { reading_.messages.push_back({Severity::warning, "", text}); }
  const char* scaleOfWhole() const { return numbers_.whole == 1 ? "fractions" : "per cent"; }

  Form chosenForm() const {
    if (chosen_ == SizeValues::shares) return Form::shares;
    return chosen_ == SizeValues::retained && retainedOfSigns(numbers_) ? Form::plusAndMinus : Form::cumulative;
  }

  void sayFormAssumed() {
    const bool shares = reading_.values == SizeValues::shares;
    const auto cumulative = static_cast<int>(!shares                  ? reading_.values
                                             : numbers_.drops.empty() ? SizeValues::passing
                                                                      : SizeValues::retained);
    warn(fmt::format("the values were assumed to be {}{}, as {}; --values {} says otherwise",
                     shares ? "the amount in each class" : "cumulative ", shares ? "" : sizeValuesNames[cumulative],
                     reading_.formReason.saw, shares ? sizeValuesNames[cumulative] : "shares"));
  }

  void readPlusAndMinus() {
    amounts_.values = *retainedOfSigns(numbers_);
    reading_.values = SizeValues::retained;
    reading_.whole = numbers_.whole;
    reading_.scale = scaleOfWhole();
    reading_.evidence = reading_.formReason.certainty == Certainty::assumed ? Evidence::heading : Evidence::numbers;
  }

  void readCumulative() {
    const std::size_t rises = numbers_.rises.size();
    const std::size_t drops = numbers_.drops.size();
    const bool rising = chosen_ ? chosen_ == SizeValues::passing : rises > drops || (rises == drops && words_.passing);
    reading_.values = rising ? SizeValues::passing : SizeValues::retained;
    if (const auto& against = rising ? numbers_.drops : numbers_.rises; !against.empty()) {
      refuse(against.front(),
             fmt::format("cumulative {} cannot {} as the size grows, as it does here at {}; correct the value, or set "
                         "--values or --unit",
                         rising ? "passing" : "retained", rising ? "fall" : "rise", *amounts_.values[against.front()]));
    }
    const bool masses = numbers_.weighed || (numbers_.exceedsWhole() && !words_.percent);
    if (!masses && numbers_.exceedsWhole()) {
      refuse(std::ranges::find(amounts_.values, numbers_.max) - amounts_.values.begin(),
             fmt::format("a cumulative value of {} % is above 100 %", numbers_.max));
    }
    if (!masses || amounts_.total < numbers_.max) amounts_.total.reset();
    reading_.whole = masses ? 0 : numbers_.whole;
    reading_.scale = masses ? "masses" : scaleOfWhole();
    if (masses && !amounts_.total && (rising || !axis_.hasPan()))
      warn(fmt::format("the largest cumulative mass, {}, was assumed to be the whole sample", numbers_.max));

    const bool named = reading_.formReason.certainty != Certainty::assumed || words_.namesValues();
    reading_.evidence = numbers_.reachesWhole() && !masses ? Evidence::numbers
                        : named                            ? Evidence::heading
                                                           : Evidence::none;
    if (chosen_ || !(rising ? words_.retained && !words_.passing : words_.passing && !words_.retained)) return;
    const std::string text = fmt::format("the heading says {}, but the values {} with size",
                                         rising ? "retained" : "passing", rising ? "rise" : "fall");
    if (!axis_.unitStated) refuse(0, text + "; if the sizes are mesh numbers, set --unit mesh");
    warn(fmt::format("{}, so they were read as {}", text, rising ? "passing" : "retained"));
  }

  void readShares() {
    if (!chosen_ && signsClash(numbers_)) {
      refuse(0, fmt::format("the values under + and - contradict each other: as cumulative they make no curve, and as "
                            "shares they add up to {:.4g}; correct them, or set --values shares",
                            numbers_.sum));
    }
    const bool density = (words_.perSize || words_.perLogSize) && !numbers_.addsUp();
    const bool ofWhole = !numbers_.weighed && !density && (numbers_.addsUp() || words_.percent);
    if (ofWhole || density) amounts_.total.reset();
    const double part = (numbers_.sum + fillOnlyGap(ofWhole ? numbers_.whole : amounts_.total)) / numbers_.whole;
    const double least = axis_.hasPan() && amounts_.values.front() ? 1 - mostMissing : leastWithoutPan;
    if (ofWhole && !chosen_ && (part > 1 + mostMissing || part < least)) {
      refuse(0, fmt::format("these per cents add up to {:.4g}, and are not cumulative either; --values shares scales "
                            "them to 100",
                            numbers_.sum));
    }
    reading_.values = SizeValues::shares;
    reading_.whole = ofWhole && part <= 1 + mostMissing ? numbers_.whole : 0;
    reading_.scale = density ? "density" : reading_.whole > 0 ? scaleOfWhole() : "masses";
    const bool counted = words_.byNumber && !amounts_.series->basisFromElsewhere;
    const bool named = ((words_.namesValues() || counted || numbers_.meetsTotal()) && !density) || chosen_;
    reading_.evidence = numbers_.addsUp() && !numbers_.weighed ? Evidence::numbers
                        : named                                ? Evidence::heading
                                                               : Evidence::none;
    if (density) {
      warn("the values were assumed to be a density, and were weighted by the widths of their classes");
    } else if (words_.cumulative && !chosen_) {
      warn("the heading says cumulative, but the values rise and fall, so they were read as the amount in each class");
    } else if (reading_.evidence == Evidence::none && reading_.formReason.certainty != Certainty::assumed) {
      warn(fmt::format(
          "the values add up to {:.6g} and were assumed to be the mass in each class; --values says otherwise",
          numbers_.sum));
    }
  }

  bool isInner(std::size_t level) const {
    const auto has = [](const std::optional<double>& value) { return value.has_value(); };
    const auto at = amounts_.values.begin() + static_cast<std::ptrdiff_t>(level);
    return std::any_of(amounts_.values.begin(), at, has) && std::any_of(at + 1, amounts_.values.end(), has);
  }

  /// Where one class has no value and the others fall short of the whole, it holds the rest, which is returned.
  double fillOnlyGap(std::optional<double> whole) {
    const double rest = whole.value_or(0) - numbers_.sum;
    if (amounts_.gaps.size() != 1 || !whole || rest <= roundingOfSum * *whole) return 0;
    const std::size_t level = amounts_.gaps[0];
    if (!isInner(level) && !axis_.hasPan()) return 0;  // the rest is as likely the pan's
    amounts_.values[level] = rest;
    amounts_.gaps.clear();
    reading_.messages.push_back(
        {Severity::warning, "",
         fmt::format("the class at {} is missing ({}), and the others add up to {:.6g} of the total {:.6g}; it was "
                     "assumed to hold the rest, {:.6g}. Write its value, or 0, to say otherwise",
                     sizeAt(level), nameOfGap(level), numbers_.sum, *whole, rest),
         block_.place(spotOf(level))});
    return rest;
  }

  std::string sizeAt(std::size_t level) const {
    return abridged(block_.cell(block_.spots[axis_.levels[level].index]).text);
  }
  std::string nameOfGap(std::size_t level) const {
    const std::string& text = block_.cell(spotOf(level)).text;
    return text.empty() ? "empty" : '"' + abridged(text) + '"';
  }

  /// A gap among shares may hide a mass, unless the others are whole without it.
  void nameGaps() {
    const std::vector<std::size_t>& gaps = amounts_.gaps;
    if (gaps.empty()) return;
    const bool whole = (numbers_.addsUp() && !numbers_.weighed) || numbers_.meetsTotal();
    const auto mayHideMass = [&](std::size_t level) {
      const TableCell& cell = block_.cell(spotOf(level));
      return isInner(level) || numbers_.weighed || !isGap(cell.text);
    };
    reading_.incomplete = reading_.values == SizeValues::shares && !whole && std::ranges::any_of(gaps, mayHideMass);
    std::vector<std::string> names;
    for (const std::size_t level : gaps) names.push_back(fmt::format("{} ({})", sizeAt(level), nameOfGap(level)));
    reading_.messages.push_back(
        {reading_.incomplete ? Severity::warning : Severity::notice, "",
         fmt::format("left out, as missing: the value at {}{}", listInWords(names),
                     reading_.incomplete ? ". It was assumed that no mass is lost with it; write the value, or 0" : ""),
         block_.place(spotOf(gaps[0]))});
  }

  const Block& block_;
  const Axis& axis_;
  Amounts& amounts_;
  const Words& words_;
  const Numbers numbers_;
  std::optional<SizeValues> chosen_;
  Reading reading_;
};

/// A balance's word for too little to weigh.
bool meansZero(const TableCell& cell) {
  std::string_view text = cell.text;
  if (!text.starts_with('<')) return saysOnly(text, "nil tr trace traces", "");
  constexpr double coarsestLimit = 0.5;
  text = stripSpaces(text.substr(1));
  return takeWrittenNumber(text, cell.mark).value_or(HUGE_VAL) <= coarsestLimit;
}

bool meansMissing(const TableCell& cell) {
  return isGap(cell.text) || isAmongWords(foldText(cell.text), "nd n.d. n.d n/d nm n.m. n/m k.a. ? ?? ???") ||
         saysOnly(cell.text, "missing lost spilt spilled none measured recorded weighed available data fehlt",
                  "no not");
}

/// Outside the measured range, a formula's error is a gap too.
std::optional<double> valueIn(const Block& block, Spot spot, bool outside) {
  const TableCell& cell = block.cell(spot);
  const auto refuse = [&](std::string_view rule) {
    return InputError("", fmt::format("\"{}\" {}", abridged(cell.text), rule), block.place(spot));
  };
  if (const std::optional<double> value = amountIn(cell)) {
    if (*value < noiseUnderZero) throw refuse("is negative, which no amount can be");
    if (*value > largestAmount) throw refuse("is too large for an amount");
    return std::max(*value, 0.0);
  }
  if (std::string_view text = cell.text; takeWrittenNumber(text, DecimalMark::comma) && text.empty()) {
    throw refuse("could have a decimal comma or be thousands; write it with a point, or without the comma");
  }
  if (meansMissing(cell) || (outside && isStatusWord(cell.text))) return std::nullopt;
  if (meansZero(cell)) return 0;
  throw refuse("is not a number");
}

/// 9999 among a few grams stands for no value.
void dropPlaceholder(std::vector<std::optional<double>>& values) {
  constexpr double leastPlaceholder = 999;
  constexpr double timesTheRest = 5;
  std::optional<double>& largest = *std::ranges::max_element(values);
  if (!(largest >= leastPlaceholder) || !isPlaceholder(*largest)) return;
  double rest = -*largest;
  for (const std::optional<double>& value : values) rest += value.value_or(0);
  if (*largest > timesTheRest * rest) largest.reset();
}

}  // namespace

Amounts amountsOf(const Block& block, const Axis& axis, const Series& series) {
  Amounts amounts{&series, series.words};
  const auto has = [&](const Level& level) { return amountIn(block.cell(series.spots[level.index])).has_value(); };
  const std::size_t first = std::ranges::find_if(axis.levels, has) - axis.levels.begin();
  const std::size_t end = axis.levels.rend() - std::find_if(axis.levels.rbegin(), axis.levels.rend(), has);
  for (std::size_t i = 0; i < axis.levels.size(); ++i) {
    amounts.values.push_back(valueIn(block, series.spots[axis.levels[i].index], i < first || i >= end));
  }
  dropPlaceholder(amounts.values);
  for (std::size_t i = 0; i < amounts.values.size(); ++i) {
    // An empty cell or a dash at either end only marks where the measurement stops.
    const bool worded =
        std::ranges::any_of(block.cell(series.spots[axis.levels[i].index]).text, [](char c) { return c != '-'; });
    if (!amounts.values[i] && ((i > first && i < end) || worded)) amounts.gaps.push_back(i);
  }
  if (axis.totalStep) {
    const std::optional<double> total =
        amountIn(block.view.at(series.spots[block.labels.size() - 1].lane, *axis.totalStep));
    if (total > 0) amounts.total = total;
  }
  return amounts;
}

Reading readAmounts(const Block& block, const Axis& axis, const Amounts& amounts, const SizeOptions& options) {
  Amounts prepared = amounts;
  separateNestedClasses(axis, prepared);
  Reading reading = Reader(block, axis, prepared).read(options);
  reading.series = amounts.series;
  place(reading, block, axis, prepared, options.edge);
  if (reading.placements.empty())
    throw InputError("", "there are too few values for a curve", block.place(amounts.series->spots[0]));

  // Values beside something that is no size of the run: unless the curve is whole without them, it would be cut short.
  const MeasuredCurve& curve = reading.placements[0].curve;
  const bool complete = reading.evidence == Evidence::numbers && reading.placements[0].messages.empty() &&
                        (reading.values == SizeValues::shares || curve.pan() + curve.oversize() < negligibleEnds);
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
