#include "core/import/sizes/size_label.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/sizes/vocabulary.hpp"
#include "core/model/sizes/sieve_series.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t longestLabel = 60;  // bytes
constexpr double finestInchFraction = 16;
constexpr std::string_view underWords = "under below unter kleiner minus passing finer undersize less";
constexpr std::string_view overWords = "over above uber grosser plus retained coarser oversize greater";

/// Numbers, and the text before, between and after them.
struct Pieces {
  std::vector<double> numbers;
  std::vector<std::string_view> texts;
};

std::optional<Pieces> cutUp(std::string_view text, DecimalMark mark) {
  Pieces pieces;
  while (true) {
    std::size_t start = std::find_if(text.begin(), text.end(), isAsciiDigit) - text.begin();
    if (start > 0 && start < text.size() && text[start - 1] == '.' && (start == 1 || text[start - 2] == '<')) --start;
    pieces.texts.push_back(stripSpaces(text.substr(0, start)));
    text.remove_prefix(start);
    if (text.empty()) return pieces;
    const std::optional<double> number = takeWrittenNumber(text, mark);
    if (!number) return std::nullopt;
    pieces.numbers.push_back(*number);
  }
}

std::optional<SizeUnit> takeUnit(std::string_view& text) {
  if (text.starts_with('"') || text.starts_with("''") || text.starts_with('#')) {
    const SizeUnit unit = text[0] == '#' ? SizeUnit::mesh : SizeUnit::inch;
    text.remove_prefix(text[0] == '\'' ? 2 : 1);
    return unit;
  }
  const std::string_view rest = text.substr(std::min(text.find_first_not_of("([_"), text.size()));
  const std::size_t length = std::find_if_not(rest.begin(), rest.end(), isLetter) - rest.begin();
  const std::optional<SizeUnit> unit = sizeUnitNamed(rest.substr(0, length));
  if (unit) text = stripSpaces(rest.substr(std::min(rest.find_first_not_of(")].", length), rest.size())));
  return unit;
}

bool among(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

/// "<45", "% passing 45", "+75", "% -45" and "150+".
Bound boundOf(std::string_view before, std::string_view after) {
  if (before.find('<') != std::string_view::npos) return Bound::under;
  if (before.find('>') != std::string_view::npos) return Bound::over;
  if (saysAny(before, underWords)) return Bound::under;
  if (saysAny(before, overWords)) return Bound::over;
  const auto hasSign = [&](char sign) {
    const bool closes = before.size() > 1 && before.ends_with(sign) && !isLetter(before[before.size() - 2]);
    return before.starts_with(sign) || closes || (after.size() == 1 && after[0] == sign);
  };
  return hasSign('+') ? Bound::over : hasSign('-') ? Bound::under : Bound::exact;
}

std::optional<SizeLabel> single(double value, std::string_view before, std::string_view after) {
  SizeLabel label{value};
  label.unit = takeUnit(after);
  label.bound = boundOf(before, after);
  // Other words around the number, as in a heading, are believed only with a unit.
  const bool wordy = label.unit && *label.unit <= SizeUnit::mm && before.size() != 1;
  if (label.bound != Bound::exact) {
    constexpr std::string_view others = "than on als cum cumulative wt mass pct percent";
    if (saysOnly(before, underWords, others) || saysOnly(before, overWords, others)) before = {};
    if (among(after, {"+", "-", "%", "(%)", "[%]", "wt%", "(wt%)"}) && (label.unit || after != "%")) after = {};
    before.remove_prefix(std::min(before.find_first_not_of("<>=+-% "), before.size()));
  }
  if (among(before, {"#", "no", "no.", "no. #", "nr.", "n°", "nº", "n.º", "mesh", "us", "astm"})) {
    if (!label.unit) label.unit = SizeUnit::mesh;
    before = {};
  }
  if (!wordy && !(before.empty() && after.empty())) return std::nullopt;
  if (label.unit == SizeUnit::phi && label.bound == Bound::under) label = {-value, {}, Bound::exact, label.unit};
  return label;
}

std::optional<SizeLabel> parse(std::string_view text, DecimalMark mark) {
  const std::optional<Pieces> pieces = cutUp(text, mark);
  if (!pieces || pieces->numbers.empty() || pieces->numbers.size() > 3) return std::nullopt;
  const auto& [numbers, texts] = *pieces;
  const std::size_t count = numbers.size();
  if (count == 1) return single(numbers[0], texts[0], texts[1]);

  std::string_view after = texts.back();
  const std::optional<SizeUnit> unit = takeUnit(after);
  if (!after.empty() || texts[0].find_first_not_of("<>=+- #") != std::string_view::npos) return std::nullopt;
  const double ratio = numbers[count - 2] / numbers[count - 1];
  if (texts[count - 1] == "/" && ratio < 1 && numbers[count - 1] <= finestInchFraction &&
      unit.value_or(SizeUnit::inch) == SizeUnit::inch) {
    if (count == 3 && !among(texts[1], {"", "-"})) return std::nullopt;
    return SizeLabel{ratio + (count == 3 ? numbers[0] : 0), {}, Bound::exact, SizeUnit::inch};
  }
  std::string_view between = texts[1];
  const std::optional<SizeUnit> firstUnit = takeUnit(between);
  if (count == 3 || !among(between, {"-", "--", "+", "/+", "/ +", "/-", "/", "~", "..", "...", "…", "to", "bis", "a",
                                     "- <", "-<", ">", "<"})) {
    return std::nullopt;
  }
  if (!firstUnit || !unit || firstUnit == unit) return SizeLabel{numbers[0], numbers[1], Bound::exact, unit};
  const std::optional<double> first = inMicrometres(numbers[0], *firstUnit);
  const std::optional<double> second = inMicrometres(numbers[1], *unit);
  if (!first || !second) return std::nullopt;
  return SizeLabel{*first, second, Bound::exact, SizeUnit::um};
}

}  // namespace

std::optional<SizeLabel> sizeLabelOf(const TableCell& cell) {
  if (cell.number) return SizeLabel{*cell.number, {}, cell.text.starts_with('+') ? Bound::over : Bound::exact};
  if (cell.text.size() > longestLabel || std::none_of(cell.text.begin(), cell.text.end(), isAsciiDigit))
    return std::nullopt;
  if (percentileNamed(cell.text)) return std::nullopt;  // "Dv50 (µm)"
  const std::string text = foldText(cell.text);
  if (const auto whole = parse(text, cell.mark)) return whole;

  // "No. 200 (75 µm)" and "75 µm (#200)": the length is the more exact.
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos || !text.ends_with(')')) return std::nullopt;
  const auto outside = parse(stripSpaces(std::string_view(text).substr(0, open)), cell.mark);
  const auto inside = parse(std::string_view(text).substr(open + 1, text.size() - open - 2), cell.mark);
  if (!outside || !inside) return std::nullopt;
  return inside->unit && *inside->unit <= SizeUnit::mm ? inside : outside;
}

std::optional<double> inMicrometres(double value, SizeUnit unit) {
  switch (unit) {
    case SizeUnit::um:
      return value;
    case SizeUnit::mm:
      return value * 1000;
    case SizeUnit::nm:
      return value / 1000;
    case SizeUnit::m:
      return value * 1e6;
    case SizeUnit::inch:
      return value * 25400;
    case SizeUnit::phi:
      return 1000 * std::exp2(-value);
    default:
      if (value == 0) return 0;
      if (const auto aperture = apertureOfMesh(sizeUnitNames[static_cast<int>(unit)], value)) return aperture;
      return std::nullopt;
  }
}

}  // namespace gibbsflow::sizes
