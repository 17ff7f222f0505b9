#include "core/parameters/quantity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <vector>

#include "core/messages/suggest.hpp"

namespace gibbsflow {
namespace {

/// One spelling for the many ways in which keyboards and word processors write a unit.
std::string fold(std::string_view text) {
  constexpr std::pair<std::string_view, std::string_view> spellings[]{
      {"\u00B5", "u"}, {"\u03BC", "u"}, {"³", "3"},      {"²", "2"},      {"^", ""},       {"°", "deg"},
      {"º", "deg"},    {"℃", "degC"},   {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\t", " "},
      {"\u2212", "-"}, {"/hour", "/h"}, {"/hr", "/h"},   {"/day", "/d"}};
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

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

struct Written {
  std::string number;
  std::string unit;
};

Written split(std::string_view text) {
  std::string folded = fold(text);
  folded.erase(0, folded.find_first_not_of(' '));
  std::size_t end = std::min(folded.find_first_not_of("+-0123456789.,"), folded.size());
  if (end + 1 < folded.size() && (folded[end] == 'e' || folded[end] == 'E')) {
    end = std::min(folded.find_first_not_of("+-0123456789", end + 1), folded.size());
  }
  Written written{folded.substr(0, end), folded.substr(end)};
  std::erase(written.unit, ' ');
  return written;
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
        known.size() > 1 && (known[0] == 'm' || known[0] == 'M') && !isDigit(known[1]) && known[1] != 'i';
    return equalIgnoringCase(symbol, known) && (!prefixed || symbol[0] == known[0]);
  };
  if (alike(dimension.unit)) return UnitOfMeasure{};
  for (const UnitOfMeasure& unit : dimension.others) {
    if (alike(unit.symbol)) return unit;
  }
  return std::nullopt;
}

double readNumber(std::string digits, std::string_view text) {
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.erase(0, 1);
  if (const std::size_t comma = digits.find(','); comma != std::string::npos) {
    const std::size_t first = digits.starts_with('-') ? 1 : 0;
    const bool couldBeThousands = digits.size() == comma + 4 && comma > first && comma <= first + 3 &&
                                  digits[first] != '0' && std::all_of(digits.end() - 3, digits.end(), isDigit);
    if (couldBeThousands || digits.find('.') != std::string::npos || digits.rfind(',') != comma) {
      throw QuantityError(fmt::format(
          "\"{}\" is ambiguous: a comma may mark decimals or thousands; write a decimal point and no thousands mark",
          text));
    }
    digits[comma] = '.';
  }
  double number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (error == std::errc::result_out_of_range) throw QuantityError(fmt::format("\"{}\" is beyond any number", text));
  if (error != std::errc() || end != digits.data() + digits.size()) {
    throw QuantityError(fmt::format("\"{}\" is not a number, with or without a unit; a formula starts with =", text));
  }
  return number;
}

[[noreturn]] void refuseUnit(std::string_view text, const std::string& symbol, const Dimension& dimension) {
  std::vector<std::string> known;
  if (!dimension.unit.empty()) known.emplace_back(dimension.unit);
  for (const UnitOfMeasure& unit : dimension.others) known.emplace_back(unit.symbol);
  const std::string needed =
      fmt::format("{} is needed{}", dimension.name, known.empty() ? "" : ", in " + listInWords(known, "or"));
  for (const Dimension* other : dim::all()) {
    if (findUnit(symbol, *other)) throw QuantityError(fmt::format("\"{}\" is {}, but {}", text, other->name, needed));
  }
  throw QuantityError(fmt::format("\"{}\" has the unknown unit \"{}\"; {}", text, symbol, needed));
}

}  // namespace

double parseQuantity(std::string_view text, const Dimension& dimension) {
  const Written written = split(text);
  const double number = readNumber(written.number, text);
  if (written.unit.empty()) return number;
  const std::optional<UnitOfMeasure> unit = findUnit(written.unit, dimension);
  if (!unit) refuseUnit(text, written.unit, dimension);
  const double value = number * unit->scale + unit->offset;
  if (!std::isfinite(value)) throw QuantityError(fmt::format("\"{}\" is beyond any number", text));
  return value;
}

bool hasUnitOf(std::string_view text, const Dimension& dimension) {
  const std::string unit = split(text).unit;
  return !unit.empty() && findUnit(unit, dimension);
}

std::string formatQuantity(double value, const Dimension& dimension, int digits) {
  return fmt::format("{:.{}g}{}{}", value, digits, dimension.symbol.empty() ? "" : " ", dimension.symbol);
}

}  // namespace gibbsflow
