#include "core/studies/tag_sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <set>

#include "core/model/parameters/quantity.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

using Role = TagSheet::Column::Role;

constexpr std::size_t mostMessages = 30;

std::string lower(std::string_view text) {
  std::string folded(text);
  for (char& c : folded) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return folded;
}

bool isAmong(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, lower(text)) > 0;
}

bool isGap(std::string_view text) {
  return isAmong(text, {"", "-", "--", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "null", "undefined"});
}

bool isLabelHeading(std::string_view text) {
  return text.starts_with('#') || isAmong(text, {"survey", "case", "run", "name", "label", "id", "no", "date", "time",
                                                 "day", "week", "shift", "note", "notes", "comment", "status"});
}

std::string trimmed(std::string text) {
  text.erase(text.find_last_not_of(' ') + 1);
  return text.erase(0, text.find_first_not_of(' '));
}

/// Removes "(mm)" or "[mm]" from the end, and returns what it held.
std::string takeUnit(std::string& heading) {
  const std::size_t open = heading.find_last_of("([");
  if (open == std::string::npos || !(heading.ends_with(')') || heading.ends_with(']'))) return {};
  const std::string unit = trimmed(heading.substr(open + 1, heading.size() - open - 2));
  heading = trimmed(heading.substr(0, open));
  return unit == "-" ? "" : unit;
}

bool takeSuffix(std::string& heading, std::string_view suffix) {
  if (!lower(heading).ends_with(suffix)) return false;
  heading.resize(heading.size() - suffix.size());
  return true;
}

/// Forgives other letter case, where that leaves no doubt.
Tag resolveHeading(const std::string& heading, const Flowsheet& flowsheet) {
  try {
    return flowsheet.resolve(heading);
  } catch (const InputError&) {
    const std::string name(splitTag(heading).name);
    std::vector<std::string> alike = flowsheet.project().names();
    std::erase_if(alike, [&](const std::string& known) { return lower(known) != lower(name); });
    if (alike.size() != 1) throw;
    return flowsheet.resolve(alike[0] + lower(heading.substr(name.size())));
  }
}

/// Throws InputError if the heading is no tag.
void readHeading(std::string heading, const Flowsheet& flowsheet, TagSheet::Column& column) {
  if (heading.starts_with('\'') && heading.find_first_of("=+-@") == 1) heading.erase(0, 1);  // as csvLine writes it
  if (!flowsheet.project().sectionOf(heading)) {
    column.unit = takeUnit(heading);
    if (takeSuffix(heading, " sd")) column.role = Role::deviation;
  }
  if (column.role != Role::deviation && takeSuffix(heading, ".psd")) {
    column.role = Role::distribution;
    heading += ".d50";
  }
  column.tag = resolveHeading(heading, flowsheet);
  if (column.role != Role::label) return;
  const Tag& tag = column.tag;
  const bool computed = tag.kind == Tag::Kind::variable && flowsheet.project().find(tag.text)->isFormula();
  column.role = !tag.settable() || computed || whyNotSettable(tag, flowsheet) ? Role::result : Role::parameter;
}

}  // namespace

TagSheet::TagSheet(const std::filesystem::path& path, const Flowsheet& flowsheet) {
  std::set<std::string> names;
  for (const std::string& name : flowsheet.project().names()) names.insert(lower(name));
  const auto startsWithName = [&names](std::string heading) {
    if (heading.find('.') == std::string::npos) takeUnit(heading);
    return names.contains(lower(splitTag(heading).name));
  };
  std::ptrdiff_t mostTags = -1;
  for (Table& sheet : readTables(path)) {
    const std::size_t header = findHeaderRow(sheet, startsWithName);
    const auto tags = std::ranges::count_if(sheet.rows.at(header).cells, startsWithName, &TableCell::text);
    if (tags <= mostTags) continue;
    mostTags = tags;
    header_ = header;
    table_ = std::move(sheet);
  }
  firstRow_ = header_ + 1;

  std::size_t width = 0;
  for (std::size_t row = header_; row < table_.rows.size(); ++row)
    width = std::max(width, table_.rows[row].cells.size());
  for (std::size_t index = 0; index < width; ++index) readColumn(index, flowsheet);
  finish();
  takeUnitRow();
  dropTotals();
  if (rowCount() == 0) refuse("there are no rows under the header");
}

bool TagSheet::holdsNumbers(std::size_t index) const {
  for (std::size_t row = firstRow_; row < table_.rows.size(); ++row) {
    if (table_.cell(row, index).number) return true;
  }
  return false;
}

void TagSheet::readColumn(std::size_t index, const Flowsheet& flowsheet) {
  const std::string& heading = table_.cell(header_, index).text;
  Column column{index};
  try {
    readHeading(heading, flowsheet, column);
  } catch (const InputError& error) {
    column = {index, lower(heading) == "weight" ? Role::weight : Role::label};
    // Numbers under a heading that is not understood are never dropped in silence.
    const bool isLabel = isLabelHeading(heading) || (heading.empty() && index == 0) ||
                         (heading.find('.') == std::string::npos && !holdsNumbers(index));
    if (column.role == Role::label && !isLabel) {
      note(Severity::error, {}, column,
           heading.empty() ? fmt::format("column {} holds numbers but has no heading", columnLetters(index))
                           : fmt::format("the heading \"{}\" is no tag (start it with # to leave the column out): {}",
                                         heading, error.messages().front().text));
    }
  }
  const auto same = [&](const Column& other) { return other.role == column.role && other.tag.text == column.tag.text; };
  if (column.role != Role::label && std::ranges::any_of(columns_, same)) {
    note(Severity::error, {}, column, fmt::format("the heading \"{}\" stands twice", heading));
  }
  columns_.push_back(std::move(column));
}

void TagSheet::takeUnitRow() {
  std::vector<Column> withUnits = columns_;
  bool found = false;
  for (Column& column : withUnits) {
    if (column.role == Role::label || rowCount() == 0) continue;
    std::string unit = text(0, column);
    if (unit.starts_with('(') || unit.starts_with('[')) unit = takeUnit(unit);
    if (unit.empty()) continue;
    if (std::isdigit(static_cast<unsigned char>(unit[0])) != 0 || !hasUnitOf("1 " + unit, *column.tag.dimension))
      return;
    column.unit = unit;
    found = true;
  }
  if (!found) return;
  columns_ = std::move(withUnits);
  ++firstRow_;
}

/// A spreadsheet's closing rows would otherwise pass for cases.
void TagSheet::dropTotals() {
  while (rowCount() > 0 &&
         isAmong(table_.rows.back().cells.at(0).text, {"total", "totals", "sum", "mean", "average"})) {
    note(Severity::warning, rowCount() - 1, {}, "this row sums up the others, so it is left out");
    table_.rows.pop_back();
  }
}

std::string TagSheet::label(std::size_t row) const {
  const auto column = std::ranges::find(columns_, Role::label, &Column::role);
  const std::string written = column != columns_.end() && column->index == 0 ? text(row, *column) : "";
  return written.empty() ? fmt::format("row {}", table_.rows[firstRow_ + row].line) : written;
}

std::string TagSheet::text(std::size_t row, const Column& column) const {
  const std::string& written = table_.cell(firstRow_ + row, column.index).text;
  return isGap(written) ? "" : written;
}

std::string TagSheet::quantityText(std::size_t row, const Column& column) const {
  const TableCell& cell = table_.cell(firstRow_ + row, column.index);
  return cell.number ? trimmed(fmt::format("{} {}", *cell.number, column.unit)) : cell.quantityText();
}

std::optional<double> TagSheet::number(std::size_t row, const Column& column, const Dimension& dimension) {
  if (text(row, column).empty()) return std::nullopt;
  try {
    return parseQuantity(quantityText(row, column), dimension);
  } catch (const QuantityError& error) {
    note(Severity::error, row, column, error.what());
    return std::nullopt;
  }
}

Value TagSheet::setting(std::size_t row, const Column& column) {
  const std::string written = text(row, column);
  if (written.empty()) return {};
  if (const Field* field = column.tag.field) {
    const bool isChoice = std::ranges::count(field->choices, lower(written), &Choice::name) > 0;
    if (isChoice || field->kind == Field::Kind::flag) return lower(written);
  }
  if (!isNumeric(column.tag) || written.starts_with('=')) return written;
  return cellOf(number(row, column, *column.tag.dimension));
}

void TagSheet::note(Severity severity, std::optional<std::size_t> row, const Column& column, std::string text) {
  if (messages_.size() >= mostMessages && (severity != Severity::error || hasErrors(messages_))) return;
  messages_.push_back(
      {severity, column.tag.text, std::move(text), table_.place(row ? firstRow_ + *row : header_, column.index)});
}

void TagSheet::refuse(std::string text) const {
  throw InputError("", std::move(text), table_.place(header_, 0));
}

std::vector<Message> TagSheet::finish() const {
  if (hasErrors(messages_)) throw InputError(messages_);
  return messages_;
}

}  // namespace gibbsflow
