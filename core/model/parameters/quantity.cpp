#include "core/model/parameters/quantity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "core/base/messages/suggest.hpp"
#include "core/base/text/folding.hpp"
#include "core/base/text/written_number.hpp"
#include "core/model/sizes/sieve_series.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t longestUnit = 40;

/// One spelling for the many ways in which keyboards and word processors write a sign.
std::string fold(std::string_view text) {
  constexpr std::pair<std::string_view, std::string_view> spellings[]{
      {"\u00B5", "u"}, {"\u03BC", "u"}, {"㎛", "um"}, {"³", "3"},     {"²", "2"},     {"㎥", "m3"},    {"^", ""},
      {"°", "deg"},    {"º", "deg"},    {"˚", "deg"}, {"℃", "degC"},  {"℉", "degF"},  {"\u212A", "K"}, {"％", "%"},
      {"ℓ", "L"},      {" per ", "/"},  {" ", ""},    {"\u00A0", ""}, {"\u202F", ""}, {"\u2009", ""},  {"\t", ""}};
  std::string folded;
  while (!text.empty()) {
    const auto* known = std::find_if(std::begin(spellings), std::end(spellings),
                                     [text](const auto& spelling) { return text.starts_with(spelling.first); });
    const bool plain = known == std::end(spellings);
    folded += plain ? text.substr(0, 1) : known->second;
    text.remove_prefix(plain ? 1 : known->first.size());
  }
  return folded;
}

/// The symbol of a unit that is written out, in the singular or the plural.
std::string symbolOf(const std::string& word) {
  constexpr std::pair<std::string_view, std::string_view> names[]{
      {"hr", "h"},          {"hour", "h"},          {"day", "d"},        {"minute", "min"},    {"min", "min"},
      {"sec", "s"},         {"second", "s"},        {"yr", "y"},         {"year", "y"},        {"tonne", "t"},
      {"litre", "L"},       {"liter", "L"},         {"megalitre", "ML"}, {"micrometre", "um"}, {"micrometer", "um"},
      {"micron", "um"},     {"metre", "m"},         {"meter", "m"},      {"celsius", "degC"},  {"oc", "degC"},
      {"degreesc", "degC"}, {"fahrenheit", "degF"}, {"kelvin", "K"},     {"degk", "K"},        {"wt%", "%"}};
  const std::string lower = foldText(word);
  for (const auto& [name, symbol] : names) {
    if (lower == name || (lower.ends_with('s') && lower.substr(0, lower.size() - 1) == name))
      return std::string(symbol);
  }
  return word;
}

std::string unitSymbol(std::string_view written) {
  const std::string folded = fold(abridged(written, longestUnit));
  const std::size_t slash = folded.find('/');
  if (slash == std::string::npos) return symbolOf(folded);
  return symbolOf(folded.substr(0, slash)) + '/' + symbolOf(folded.substr(slash + 1));
}

bool equalIgnoringCase(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [&](char x, char y) { return lower(x) == lower(y); });
}

std::optional<UnitOfMeasure> findUnit(std::string_view symbol, const Dimension& dimension) {
  if (symbol == dimension.unit) return UnitOfMeasure{};
  for (const UnitOfMeasure& unit : dimension.others) {
    if (symbol == unit.symbol) return unit;
  }
  // Case is forgiven, except where it tells milli from mega.
  const auto alike = [symbol](std::string_view known) {
    const bool prefixed =
        known.size() > 1 && (known[0] == 'm' || known[0] == 'M') && !isAsciiDigit(known[1]) && known[1] != 'i';
    return equalIgnoringCase(symbol, known) && (!prefixed || symbol[0] == known[0]);
  };
  if (alike(dimension.unit)) return UnitOfMeasure{};
  for (const UnitOfMeasure& unit : dimension.others) {
    if (alike(unit.symbol)) return unit;
  }
  return std::nullopt;
}

/// The series that "mesh", "US mesh", "Tyler mesh" or "BS mesh" names; empty for the first, which names none.
std::optional<std::string_view> meshSeriesOf(const std::string& symbol, const Dimension& dimension) {
  constexpr std::pair<std::string_view, std::string_view> series[]{
      {"mesh", ""}, {"usmesh", "astm"}, {"astmmesh", "astm"}, {"tylermesh", "tyler"}, {"bsmesh", "bs"}};
  for (const auto& [spelling, name] : series) {
    if (&dimension == &dim::size && equalIgnoringCase(symbol, spelling)) return name;
  }
  return std::nullopt;
}

double apertureOf(std::string_view text, double mesh, std::string_view series) {
  const std::optional<double> named = apertureOfMesh(series.empty() ? "astm" : series, mesh);
  const std::optional<double> tyler = series.empty() ? apertureOfMesh("tyler", mesh) : std::nullopt;
  if (!named && !tyler) throw QuantityError(fmt::format("\"{}\" is no standard sieve; give its aperture in µm", text));
  if (named && tyler && *named != *tyler) {
    throw QuantityError(
        fmt::format(R"("{0}" is ambiguous: write "{1} US mesh" for {2} µm, or "{1} Tyler mesh" for {3} µm)", text, mesh,
                    *named, *tyler));
  }
  return named ? *named : *tyler;
}

/// Removes the number from the front of `rest`.
double takeNumber(std::string_view& rest) {
  const std::string shown = abridged(rest);
  const std::optional<double> number = takeWrittenNumber(rest, DecimalMark::unknown);
  if (number) return *number;
  if (takeWrittenNumber(rest, DecimalMark::comma)) {
    throw QuantityError(fmt::format(
        "\"{}\" is ambiguous: a comma may mark decimals or thousands; write a decimal point and no thousands mark",
        shown));
  }
  throw QuantityError(
      fmt::format("\"{}\" is not a finite number, with or without a unit; a formula starts with =", shown));
}

[[noreturn]] void refuseUnit(std::string_view text, const std::string& symbol, const Dimension& dimension) {
  std::vector<std::string> known;
  if (!dimension.unit.empty()) known.emplace_back(dimension.unit);
  for (const UnitOfMeasure& unit : dimension.others) known.emplace_back(unit.symbol);
  if (&dimension == &dim::size) known.emplace_back("mesh");
  const std::string needed =
      fmt::format("{} is needed{}", dimension.name, known.empty() ? "" : ", in " + listInWords(known, "or"));
  for (const Dimension* other : dim::all()) {
    if (findUnit(symbol, *other)) throw QuantityError(fmt::format("\"{}\" is {}, but {}", text, other->name, needed));
  }
  throw QuantityError(fmt::format("\"{}\" has the unknown unit \"{}\"; {}", text, symbol, needed));
}

}  // namespace

double parseQuantity(std::string_view text, const Dimension& dimension) {
  std::string_view rest = stripSpaces(text);
  const double number = takeNumber(rest);
  if (rest.empty()) return number;
  const std::string symbol = unitSymbol(stripSpaces(rest));
  if (const auto series = meshSeriesOf(symbol, dimension)) return apertureOf(abridged(text), number, *series);
  const std::optional<UnitOfMeasure> unit = symbol.empty() ? std::nullopt : findUnit(symbol, dimension);
  if (!unit) refuseUnit(abridged(text), symbol, dimension);
  const double value = number * unit->scale + unit->offset;
  if (!std::isfinite(value)) throw QuantityError(fmt::format("\"{}\" is beyond any number", abridged(text)));
  return value;
}

bool hasUnitOf(std::string_view text, const Dimension& dimension) {
  std::string_view rest = stripSpaces(text);
  takeWrittenNumber(rest, DecimalMark::comma);
  const std::string symbol = unitSymbol(stripSpaces(rest));
  return !symbol.empty() && (findUnit(symbol, dimension) || meshSeriesOf(symbol, dimension));
}

std::string formatQuantity(double value, const Dimension& dimension, int digits) {
  return fmt::format("{:.{}g}{}{}", value, digits, dimension.symbol.empty() ? "" : " ", dimension.symbol);
}

}  // namespace gibbsflow
