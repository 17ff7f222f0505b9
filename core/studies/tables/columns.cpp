// What each column of a TagSheet is.
#include <fmt/core.h>

#include <algorithm>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/tables/flags.hpp"
#include "core/studies/tables/headings.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

using Role = TagSheet::Column::Role;

bool isUnitHeading(std::string_view heading) {
  return saysAny(heading, "unit units uom eu engunits einheit unite unidad unidade 单位 単位");
}

bool isNumber(const TableCell& cell) {
  return cell.number.has_value();
}

/// "70 degC", "25 %", or a number such as 3,000 that could not be read.
bool isQuantity(const TableCell& cell) {
  std::string_view rest = cell.text;
  if (!takeWrittenNumber(rest, DecimalMark::comma)) return false;
  constexpr std::size_t longestUnknownUnit = 6;
  const bool setApart = rest.starts_with(' ') && rest.size() <= 1 + longestUnknownUnit && !timestampIn(cell.text);
  return rest.empty() || setApart || (rest.size() > 1 && isUnitOfMeasure(stripSpaces(rest))) || rest == "%";
}

bool isTimestamp(const TableCell& cell) {
  return timestampIn(cell.text) || timestampIn(cell.text, DateOrder::monthFirst);
}

/// As in a tag, and not as in "Lab. remark".
bool hasInnerDot(std::string_view heading) {
  const std::size_t dot = heading.find('.');
  return dot != std::string_view::npos && dot + 1 < heading.size() && heading[dot + 1] != ' ';
}

}  // namespace

/// A text of one column has no delimiter, so it was cut at its decimal commas, or at the spaces before its units.
void TagSheet::joinSingleColumn() {
  const char delimiter = table_.delimiter;
  if (table_.rows[header_].cells.size() > 1 || (delimiter != ',' && delimiter != ' ')) return;
  for (std::size_t row = firstRow_; row < table_.rows.size(); ++row) {
    std::vector<TableCell>& cells = table_.rows[row].cells;
    if (cells.size() < 2 || !cells[0].number) continue;
    if (delimiter == ',' && (cells.size() > 2 || !isAsciiDigit(cells[1].text[0]))) continue;
    TableCell whole;
    for (const TableCell& part : cells) whole.text += whole.empty() ? part.text : delimiter + part.text;
    std::string_view rest = whole.text;
    if (const auto number = takeWrittenNumber(rest, whole.mark); rest.empty()) whole.number = number;
    cells = {std::move(whole)};
  }
}

void TagSheet::readColumns(const TableSource& source, const Flowsheet& flowsheet) {
  std::size_t width = 0;
  for (std::size_t row = header_; row < table_.rows.size(); ++row)
    width = std::max(width, table_.rows[row].cells.size());
  std::vector<std::string> whyNoTag(width);
  std::vector<bool> unwanted(width);
  for (std::size_t index = 0; index < width; ++index) {
    const std::string* meant = headings::mapped(heading(index), source);
    const std::string& text = meant != nullptr ? *meant : heading(index);
    unwanted[index] = meant == nullptr && !source.columns.empty();
    Column column;
    try {
      if (!unwanted[index]) column = headings::columnOf(text, flowsheet);
    } catch (const InputError& error) {
      whyNoTag[index] = error.messages().front().text;
      if (foldText(text) == "weight") column.role = Role::weight;
      if (meant != nullptr && column.role == Role::label && !isTimeHeading(text)) {
        note(Severity::error, {}, {index}, fmt::format("\"columns\" makes this \"{}\": {}", text, whyNoTag[index]));
      }
    }
    column.index = index;
    const auto same = [&](const Column& other) {
      return other.role == column.role && other.tag.text == column.tag.text;
    };
    if (column.role != Role::label && std::ranges::any_of(columns_, same)) {
      note(Severity::error, {}, column, fmt::format("the heading \"{}\" stands twice", headings::tidied(text)));
    }
    if (column.role == Role::label && !timeColumn_ && (isTimeHeading(text) || anyCell(index, isTimestamp))) {
      timeColumn_ = index;
      std::string bare = headings::tidied(text);
      if (const std::string unit = headings::takeUnit(bare); durationIn("1 " + unit)) column.unit = unit;
      if (isAmongWords(foldText(bare), "hours days")) column.unit = foldText(bare);
    }
    columns_.push_back(std::move(column));
  }
  for (const auto& column : source.columns) {
    const std::string& name = column.first;
    const auto isIt = [&](const TableCell& cell) { return cell.text == name || headings::tidied(cell.text) == name; };
    if (std::ranges::any_of(table_.rows[header_].cells, isIt)) continue;
    note(Severity::error, {}, {}, fmt::format("\"columns\" names the heading \"{}\", which the table lacks", name));
  }
  for (std::size_t index = 0; index < width; ++index) {
    if (columns_[index].role != Role::label || index == timeColumn_ || heading(index).starts_with('#')) continue;
    if (takeCompanion(index, flowsheet) || unwanted[index]) continue;
    refuseUnknownColumn(index, whyNoTag[index]);
    unusedColumns_.push_back(index);
  }
}

/// To the left, as units and flags follow their values; or else to the right.
std::optional<std::size_t> TagSheet::nearestTagColumn(std::size_t index) const {
  for (std::size_t i = index; i-- > 0;) {
    if (columns_[i].role != Role::label) return i;
  }
  const bool next = index + 1 < columns_.size() && columns_[index + 1].role != Role::label;
  return next ? std::optional(index + 1) : std::nullopt;
}

/// "unit" or "Quality", alone or after the heading of the column that it belongs to.
bool TagSheet::takeCompanion(std::size_t index, const Flowsheet& flowsheet) {
  std::string kind = headings::tidied(heading(index));
  std::optional<std::size_t> named;
  if (const std::size_t gap = kind.find_last_of(" ._:("); gap != std::string::npos && gap > 0) {
    const std::string stem(stripSpaces(kind.substr(0, gap)));
    for (const Column& column : columns_) {
      const bool same = foldText(column.tag.text) == foldText(stem) || headings::tidied(heading(column.index)) == stem;
      if (column.role != Role::label && same && !named) named = column.index;
    }
    if (!named && flowsheet.project().sectionOf(splitTag(kind).name)) return false;
    if (named) kind.erase(0, gap + 1);
  }
  std::vector<std::string> cells;
  for (std::size_t row = 0; row < rowCount(); ++row) cells.push_back(cell(row, index).text);

  const auto holdsUnitsOf = [&](std::size_t other) {
    return other < columns_.size() && columns_[other].role != Role::label &&
           std::ranges::any_of(cells, [&](const std::string& text) {
             return !text.empty() && !isAsciiDigit(text[0]) && hasUnitOf("1 " + text, *columns_[other].tag.dimension);
           });
  };
  if (isUnitHeading(kind) || (kind.empty() && index > 0)) {
    // Which column, if not the named one, shows in the dimension of the units.
    std::vector<std::size_t> choices = {named.value_or(index - 1), index + 1};
    for (std::size_t other = index; !kind.empty() && other-- > 0;) choices.push_back(other);
    for (std::size_t other = index + 2; !kind.empty() && other < columns_.size(); ++other) choices.push_back(other);
    const auto found = named ? choices.begin() : std::ranges::find_if(choices, holdsUnitsOf);
    if (found != choices.end()) {
      unitColumns_.push_back({index, *found});
      return true;
    }
  }
  if (!flags::isHeading(kind) && (index == 0 || !flags::areFlags(cells))) return false;
  const auto headedAlike = [&](const TableCell& other) { return splitWords(other.text) == splitWords(heading(index)); };
  const bool onePerColumn = !kind.empty() && std::ranges::count_if(table_.rows[header_].cells, headedAlike) > 1;
  flagColumns_.push_back({index, named || !onePerColumn ? named : nearestTagColumn(index)});
  return true;
}

/// Numbers under a heading that is not understood are never dropped, and neither is what is written like a tag.
void TagSheet::refuseUnknownColumn(std::size_t index, const std::string& whyNoTag) {
  const std::string text = headings::tidied(heading(index));
  if (headings::isLabel(text) || (text.empty() && index == 0)) return;
  if (!hasInnerDot(text) && !anyCell(index, isNumber)) return;
  note(Severity::error, {}, columns_[index],
       text.empty()
           ? fmt::format("column {} holds numbers but has no heading", columnLetters(index))
           : fmt::format("the heading \"{}\" is no tag (start it with # to leave the column out): {}", text, whyNoTag));
}

void TagSheet::nameUnusedColumns() {
  const auto isUnit = [](const TableCell& cell) { return cell.text.size() > 1 && isUnitOfMeasure(cell.text); };
  const auto holdsQuantity = [](const TableCell& cell) { return !cell.number && isQuantity(cell); };
  std::vector<std::size_t> plain;
  for (const std::size_t index : unusedColumns_) {
    const std::string text = headings::tidied(heading(index));
    const std::string name = text.empty() ? "column " + columnLetters(index) : "the column \"" + abridged(text) + '"';
    const bool namesRows = index == namingColumn();
    if (anyCell(index, holdsQuantity) && !(namesRows && (text.empty() || headings::isLabel(text)))) {
      note(Severity::warning, {}, columns_[index],
           name +
               " holds quantities, but its heading is no tag, so it was left out; head it with a tag to use it, or "
               "start it with #");
    } else if (!namesRows &&
               (anyCell(index, isUnit) || (text.empty() && anyCell(index, std::not_fn(&TableCell::empty))))) {
      note(Severity::warning, {}, columns_[index],
           name +
               " was left out; if it holds the units of a tag's column, head it \"TAG unit\", and if not, start it "
               "with #");
    } else if (!namesRows && anyCell(index, std::not_fn(&TableCell::empty))) {
      plain.push_back(index);
    }
  }
  if (plain.empty()) return;
  std::vector<std::string> names;
  for (const std::size_t index : plain) names.push_back(heading(index));
  note(Severity::notice, {}, columns_[plain.front()],
       fmt::format("left out, as no tag: the column{} {}", plain.size() == 1 ? "" : "s", quotedList(names)));
}

}  // namespace gibbsflow
