// The units of a TagSheet that stand apart from their numbers: in a row, in a column, or in the form of a duration.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/tables/headings.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

using Role = TagSheet::Column::Role;

std::string withoutBrackets(std::string text) {
  if (text.starts_with('(') || text.starts_with('[')) return headings::takeUnit(text);
  return isGap(text) ? "" : text;
}

bool isUnitOf(const std::string& text, const Tag& tag) {
  return !text.empty() && !isAsciiDigit(text[0]) && hasUnitOf("1 " + text, *tag.dimension);
}

bool meansNoUnit(std::string_view text) {
  return text.empty() || isAmongWords(foldText(text), "1 ratio fraction frac none unitless dimensionless w/w");
}

bool contradict(const std::string& one, const std::string& other, const Tag& tag) {
  if (!isUnitOf(one, tag) || !isUnitOf(other, tag)) return false;
  return parseQuantity("1 " + one, *tag.dimension) != parseQuantity("1 " + other, *tag.dimension);
}

}  // namespace

/// A row of units has one of its column's dimension, or is labelled as such, and holds no numbers.
bool TagSheet::takeUnits(std::size_t tableRow) {
  const auto unitIn = [&](std::size_t index) { return withoutBrackets(table_.cell(tableRow, index).text); };
  const std::vector<const Column*> numeric = numericColumns();
  const auto fits = [&](const Column& column) {
    return column.role != Role::label && isUnitOf(unitIn(column.index), column.tag);
  };
  const auto holdsValue = [&](const Column* column) {
    const std::string text = unitIn(column->index);
    return !fits(*column) && !meansNoUnit(text) && (isAsciiDigit(text[0]) || text[0] == '=');
  };
  const bool labelled = saysOnly(unitIn(0), "unit units uom engunits einheit", "of measure eng engineering");
  const bool timeUnit = timeColumn_ && !unitIn(*timeColumn_).empty() && durationIn("1 " + unitIn(*timeColumn_));
  if (!(labelled || timeUnit || std::ranges::any_of(columns_, fits)) || std::ranges::any_of(numeric, holdsValue))
    return false;

  if (timeUnit) columns_[*timeColumn_].unit = unitIn(*timeColumn_);
  for (const Column* each : numeric) {
    Column& column = columns_[each->index];
    const std::string unit = unitIn(column.index);
    const auto say = [&](Severity severity, const std::string& text) {
      messages_.push_back({severity, column.tag.text, text, table_.place(tableRow, column.index)});
    };
    if (contradict(unit, column.unit, column.tag)) {
      say(Severity::error,
          fmt::format("the unit \"{}\" contradicts \"{}\", which this column has too", unit, column.unit));
    } else if (fits(column) || (column.role == Role::deviation && unit == "%")) {
      column.unit = unit;
    } else if (!meansNoUnit(unit) && column.tag.dimension->unit.empty()) {
      say(Severity::notice, fmt::format("this is a plain number, so \"{}\" was left out", abridged(unit)));
    } else if (!meansNoUnit(unit)) {
      try {
        parseQuantity("1 " + unit, *column.tag.dimension);
      } catch (const QuantityError& error) {
        say(Severity::error, fmt::format("in the row of units, {}", error.what()));
      }
    }
  }
  return true;
}

void TagSheet::applyUnitColumns() {
  for (const auto& [index, of] : unitColumns_) {
    const Column& valued = columns_[*of];
    for (std::size_t row = 0; row < rowCount(); ++row) {
      const std::string unit = withoutBrackets(cell(row, index).text);
      if (meansNoUnit(unit)) continue;
      if (contradict(unit, valued.unit, valued.tag)) {
        note(Severity::error, row, {index, Role::label, valued.tag},
             fmt::format("the unit \"{}\" contradicts \"{}\", which the column has too", unit, valued.unit));
      }
      for (const Column& column : columns_) {
        const bool follows =
            column.role == Role::deviation && column.tag.text == valued.tag.text && column.unit.empty();
        const TableCell& value = cell(row, column.index);
        if ((column.index == *of || follows) && value.number) {
          replace(row, column.index, {fmt::format("{} {}", *value.number, unit), std::nullopt, DecimalMark::point});
        }
      }
    }
  }
}

/// A variable has no dimension to say that "6:00" is six hours, and not a quarter of a day or 360 minutes.
void TagSheet::convertDurations() {
  for (const Column* column : numericColumns()) {
    const Dimension* dimension = column->tag.dimension;
    const bool isTime = hasUnitOf("1 s", *dimension);
    bool said = isTime || saysAny(column->tag.text, "hours hour hrs hr h");
    for (std::size_t row = 0; row < rowCount() && (isTime || dimension == &dim::none); ++row) {
      const TableCell& written = cell(row, column->index);
      const std::optional<double> hours = durationIn(written.text, written.mark);
      if (!hours || (!isTime && written.text.find(':') == std::string::npos)) continue;
      if (!std::exchange(said, true)) {
        note(Severity::warning, row, *column,
             fmt::format("the duration \"{}\" was read as {:g} hours, and so were any others in this column; for "
                         "another unit, write plain numbers",
                         written.text, *hours));
      }
      const bool inSeconds = isTime && !hasUnitOf("1 h", *dimension);
      const std::string text =
          inSeconds ? fmt::format("{} s", 3600 * *hours) : fmt::format("{}{}", *hours, isTime ? " h" : "");
      replace(row, column->index, {text, std::nullopt, DecimalMark::point});
    }
  }
}

}  // namespace gibbsflow
