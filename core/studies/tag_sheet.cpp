#include "core/studies/tag_sheet.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/tables/headings.hpp"

namespace gibbsflow {
namespace {

using Role = TagSheet::Column::Role;

constexpr std::size_t mostMessages = 30;

struct ChosenSheet {
  Table table;
  std::size_t header = 0;
  std::vector<Message> messages;
};

/// The one that was asked for; or else the first of those with the most tags, and a hidden one only as a last resort.
ChosenSheet chooseSheet(std::vector<Table> sheets, const Flowsheet& flowsheet, const TableSource& source) {
  keepSheet(sheets, source.sheet);
  std::vector<headings::Header> headers;
  for (const Table& sheet : sheets) headers.push_back(headings::findHeader(sheet, flowsheet, source));
  const auto merit = [&](std::size_t i) {
    return std::pair(headers[i].tags > 0 && !sheets[i].hidden, headers[i].tags);
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < sheets.size(); ++i) best = merit(i) > merit(best) ? i : best;

  std::vector<Message> messages;
  for (const bool withTags : {true, false}) {
    std::vector<std::string> others;
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      if (i != best && (headers[i].tags > 0) == withTags) others.push_back(sheets[i].sheet);
    }
    if (others.empty()) continue;
    messages.push_back(
        {withTags ? Severity::warning : Severity::notice,
         "",
         fmt::format("the sheet \"{}\" was read, and {} left out, {}; --sheet, or a study's \"sheet\", "
                     "chooses another",
                     sheets[best].sheet, quotedList(others), withTags ? "with tags too" : "with no tags"),
         {sheets[best].file}});
  }
  return {std::move(sheets[best]), headers[best].row, std::move(messages)};
}

}  // namespace

TagSheet::TagSheet(const std::filesystem::path& path, const Flowsheet& flowsheet)
    : TagSheet(TableSource{path}, flowsheet, Rows::cases) {}

TagSheet::TagSheet(const TableSource& source, const Flowsheet& flowsheet, Rows rows)
    : rows_(rows == Rows::course ? Rows::surveys : rows), valuesHold_(rows == Rows::steps || rows == Rows::course) {
  ChosenSheet chosen =
      chooseSheet(source.table ? std::vector{*source.table} : readTables(source.path), flowsheet, source);
  table_ = std::move(chosen.table);
  messages_ = std::move(chosen.messages);
  header_ = chosen.header;
  firstRow_ = header_ + 1;

  joinSingleColumn();
  readColumns(source, flowsheet);
  finish();
  takeRowsAboveHeader();
  takeRowsUnderHeader();
  if (rowCount() == 0) refuse("there are no rows under the header");

  leaveOutRemarks();
  leaveOutNamedSummaries();
  if (rows_ == Rows::surveys) leaveOutUnnamedSummaries();
  for (const Companion& flags : flagColumns_) leaveOutFlagged(flags);
  leaveOutStatuses();
  applyUnitColumns();
  convertDurations();
  if (rows_ == Rows::surveys) {
    for (const Column* column : numericColumns()) leaveOutImpossible(*column);
    nameDoubtingRemarks();
  }
  nameOddRows();
  nameUnusedColumns();
  if (rowCount() == 0) refuse("no row is left under the header");
}

void TagSheet::replace(std::size_t row, std::size_t index, TableCell with) {
  table_.rows[firstRow_ + row].cells.at(index) = std::move(with);
}

bool TagSheet::anyCell(std::size_t index, const std::function<bool(const TableCell&)>& test) const {
  for (std::size_t row = 0; row < rowCount(); ++row) {
    if (test(cell(row, index))) return true;
  }
  return false;
}

std::vector<const TagSheet::Column*> TagSheet::numericColumns() const {
  std::vector<const Column*> found;
  for (const Column& column : columns_) {
    const bool measured = column.role == Role::result || column.role == Role::deviation;
    const bool used = column.role == Role::parameter || (measured && (rows_ == Rows::surveys || column.tag.settable()));
    if (used && isNumeric(column.tag)) found.push_back(&column);
  }
  return found;
}

std::optional<std::size_t> TagSheet::namingColumn() const {
  return columns_.front().role == Role::label ? 0 : timeColumn_;
}

std::string TagSheet::label(std::size_t row) const {
  const std::optional<std::size_t> naming = namingColumn();
  const std::string written = naming ? text(row, columns_[*naming]) : "";
  return written.empty() ? fmt::format("row {}", line(row)) : written;
}

std::string TagSheet::text(std::size_t row, const Column& column) const {
  const std::string& written = cell(row, column.index).text;
  return isGap(written) ? "" : written;
}

std::string TagSheet::quantityText(std::size_t row, const Column& column) const {
  const TableCell& written = cell(row, column.index);
  if (!written.number || hasUnitOf(written.text, *column.tag.dimension)) return written.quantityText();
  return fmt::format("{}{}{}", *written.number, column.unit.empty() ? "" : " ", column.unit);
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
    const bool isChoice = std::ranges::count(field->choices, foldText(written), &Choice::name) > 0;
    if (isChoice || field->kind == Field::Kind::flag) return foldText(written);
  }
  if (!isNumeric(column.tag) || written.starts_with('=')) return written;
  return cellOf(number(row, column, *column.tag.dimension));
}

std::optional<TimeColumn> TagSheet::times() const {
  if (!timeColumn_) return std::nullopt;
  return readTimeColumn(table_, *timeColumn_, firstRow_, columns_[*timeColumn_].unit);
}

void TagSheet::leaveOutRows(Severity severity, const std::vector<std::size_t>& rows, std::string_view text) {
  noteRows(severity, rows, text);
  for (const std::size_t row : rows) table_.rows[firstRow_ + row].cells.clear();
  std::erase_if(table_.rows, [](const TableRow& row) { return row.cells.empty(); });
}

void TagSheet::leaveOutCells(const std::vector<Spot>& spots, std::string_view what) {
  if (spots.empty()) return;
  std::vector<std::string> names;
  std::vector<std::size_t> rows;
  for (const auto& [row, column] : spots) {
    names.push_back(fmt::format("{}{} (\"{}\")", columnLetters(column->index), table_.rows[firstRow_ + row].line,
                                abridged(cell(row, column->index).text)));
    const bool sets = column->role == Role::parameter || rows_ == Rows::cases;
    if (sets && !valuesHold_ && (rows.empty() || rows.back() != row)) rows.push_back(row);
  }
  const bool one = spots.size() == 1;
  note(Severity::warning, spots.front().row, one ? *spots.front().column : Column{spots.front().column->index},
       fmt::format("{} cell{} left out, as {}: {}", spots.size(), one ? " was" : "s were", what, listInWords(names)));
  for (const auto& [row, column] : spots) replace(row, column->index, {});
  leaveOutRows(Severity::warning, rows, "left out, for want of a parameter's value");
}

void TagSheet::note(Severity severity, std::optional<std::size_t> row, const Column& column, std::string text) {
  // A fault that repeats down a long table is said a few times, and crowds out nothing else.
  const auto alike = [&](const Message& said) {
    return said.severity == severity && (severity == Severity::error || said.text == text);
  };
  if (static_cast<std::size_t>(std::ranges::count_if(messages_, alike)) >= mostMessages) return;
  messages_.push_back(
      {severity, column.tag.text, std::move(text), table_.place(row ? firstRow_ + *row : header_, column.index)});
}

void TagSheet::noteRows(Severity severity, const std::vector<std::size_t>& rows, std::string_view text) {
  if (rows.empty()) return;
  std::vector<std::string> names;
  for (const std::size_t row : rows) {
    const std::string& name = cell(row, namingColumn().value_or(0)).text;
    const bool named = !name.empty() && (namingColumn() || !isAsciiDigit(name[0]));
    names.push_back(
        fmt::format("{}{}", table_.rows[firstRow_ + row].line, named ? " (\"" + abridged(name) + "\")" : ""));
  }
  note(severity, rows.front(), {}, fmt::format("{}: row{} {}", text, rows.size() == 1 ? "" : "s", listInWords(names)));
}

void TagSheet::refuse(std::string text) const {
  std::vector<Message> messages = {{Severity::error, "", std::move(text), table_.place(header_, 0)}};
  messages.insert(messages.end(), messages_.begin(), messages_.end());
  throw InputError(std::move(messages));
}

std::vector<Message> TagSheet::finish() const {
  if (!hasErrors(messages_)) return messages_;
  std::vector<Message> errorsFirst = messages_;
  std::ranges::stable_sort(errorsFirst, std::greater(), &Message::severity);
  throw InputError(std::move(errorsFirst));
}

TablePreview previewTable(std::vector<Table> sheets, const Flowsheet& flowsheet, const TableSource& source) {
  constexpr std::size_t shownRows = 5;
  TablePreview preview;
  for (const Table& sheet : sheets) {
    if (!sheet.sheet.empty()) preview.sheets.push_back(sheet.sheet);
  }
  const auto [table, header, messages] = chooseSheet(std::move(sheets), flowsheet, source);
  preview.sheet = table.sheet;
  for (const TableCell& cell : table.rows[header].cells) preview.headings.push_back(headings::tidied(cell.text));
  for (std::size_t row = header + 1; row < std::min(table.rows.size(), header + 1 + shownRows); ++row) {
    std::vector<std::string>& cells = preview.rows.emplace_back();
    for (std::size_t i = 0; i < preview.headings.size(); ++i) cells.push_back(table.cell(row, i).text);
  }
  return preview;
}

}  // namespace gibbsflow
