#include "core/import/workbooks/cell_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text/encoding.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/times.hpp"

namespace gibbsflow::workbooks {
namespace {

using Kind = CellFormat::Kind;

constexpr double lastDay = 1e6;
constexpr double longestDuration = 10'000;  // days; beyond it, a cell that shows only the clock holds a date too
constexpr double daysFrom1900To1904 = 1462;

/// The first section of a format code, taken apart.
struct Code {
  std::string symbols;  ///< in lower case
  std::string literal;  ///< the text after the last digit
  bool elapsed = false;
};

Code takeApart(std::string_view code) {
  Code parts;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    const char c = code[i];
    if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '[' ? ']' : c, i + 1), code.size());
      const std::string_view inside = code.substr(i + 1, end - i - 1);
      if (c == '"') parts.literal += inside;
      parts.elapsed |= c == '[' && !inside.empty() && inside.find_first_not_of("hHmMsS") == std::string_view::npos;
      i = end;
    } else if (c == '\\' || c == '_' || c == '*') {
      if (++i < code.size() && c == '\\') parts.literal += code[i];
    } else if (static_cast<unsigned char>(c) >= 0x80) {
      parts.literal += c;
    } else {
      if (c == '0' || c == '#' || c == '?') parts.literal.clear();
      parts.symbols += c;
    }
  }
  parts.symbols = foldText(parts.symbols);
  if (parts.symbols.starts_with("general")) parts.symbols = "0";
  return parts;
}

CellFormat formatOfCode(std::string_view text) {
  const Code code = takeApart(text);
  const auto has = [&](std::string_view any) { return code.symbols.find_first_of(any) != std::string::npos; };
  if (code.elapsed) return {Kind::duration};
  if (has("%")) return {Kind::percent};
  if (has("0#?") && !has(":")) {
    const std::string unit(stripSpaces(decodeText(code.literal)));
    return {Kind::plain, isUnitOfMeasure(unit) ? unit : ""};
  }
  if (has("yd")) return {Kind::date};
  if (has("hs")) return {Kind::duration};
  return {has("me") ? Kind::date : Kind::plain};  // e is the year of an era
}

}  // namespace

void CellFormats::define(int id, std::string_view code) {
  defined_[id] = formatOfCode(code);
}

CellFormat CellFormats::operator[](int id) const {
  if (const auto found = defined_.find(id); found != defined_.end()) return found->second;
  struct BuiltIn {
    int first;
    int last;
    Kind kind;
  };
  // 27 to 58 are Chinese, Japanese and Korean, and from 59 they are Thai.
  constexpr BuiltIn builtIns[] = {{9, 10, Kind::percent},  {14, 17, Kind::date},     {18, 21, Kind::duration},
                                  {22, 22, Kind::date},    {27, 31, Kind::date},     {32, 33, Kind::duration},
                                  {34, 36, Kind::date},    {45, 47, Kind::duration}, {50, 58, Kind::date},
                                  {67, 68, Kind::percent}, {71, 74, Kind::date},     {75, 76, Kind::duration},
                                  {77, 77, Kind::date},    {78, 80, Kind::duration}, {81, 81, Kind::date}};
  for (const BuiltIn& range : builtIns) {
    if (id >= range.first && id <= range.last) return {range.kind};
  }
  return {};
}

TableCell numberCell(double number, const CellFormat& format, bool from1904) {
  if (!std::isfinite(number)) return {"#NUM!"};
  if (format.kind == Kind::percent) return {fmt::format("{:.15g} %", number * 100), std::nullopt, DecimalMark::point};
  const bool isTime = format.kind != Kind::plain && std::abs(number) < lastDay;
  if (isTime && number < (format.kind == Kind::duration ? longestDuration : 1)) return {durationText(24 * number)};
  if (isTime) return {timestampText(number + (from1904 ? daysFrom1900To1904 : 0))};
  return {fmt::format("{}{}{}", number, format.unit.empty() ? "" : " ", format.unit), number, DecimalMark::point};
}

TableCell textCell(std::string_view text) {
  return {std::string(stripSpaces(decodeText(text)))};
}

}  // namespace gibbsflow::workbooks
