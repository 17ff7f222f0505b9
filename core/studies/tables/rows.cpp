// The rows of a TagSheet that are neither cases nor surveys.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

using Role = TagSheet::Column::Role;

bool isWords(const TableCell& cell) {
  std::string_view rest = cell.text;
  return !isGap(rest) && !rest.starts_with('=') && !takeWrittenNumber(rest, DecimalMark::comma);
}

bool sameTexts(const TableRow& a, const TableRow& b) {
  return std::ranges::equal(a.cells, b.cells, {}, &TableCell::text, &TableCell::text);
}

/// What a spreadsheet might put under these values.
std::vector<double> statisticsOf(std::vector<double> values) {
  const auto count = static_cast<double>(values.size());
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  double squares = 0;
  for (const double value : values) squares += std::pow(value - sum / count, 2);
  std::ranges::sort(values);
  const double median = (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
  return {sum,   sum / count,    median,       std::sqrt(squares / (count - 1)), std::sqrt(squares / count),
          count, values.front(), values.back()};
}

/// Whether the cell shows this value, to the digits that it has.
bool shows(const TableCell& cell, double value) {
  const std::size_t mark = cell.text.find_last_of(".,");
  const double decimals = mark == std::string::npos ? 0 : static_cast<double>(cell.text.size() - mark - 1);
  return std::abs(*cell.number - value) <= 0.501 * std::pow(10, -decimals) + 1e-12 * std::abs(value);
}

}  // namespace

/// A title says nothing, but units or numbers over the tags might have been meant for them.
void TagSheet::takeRowsAboveHeader() {
  const std::vector<const Column*> numeric = numericColumns();
  for (std::size_t row = 0; row < header_; ++row) {
    const auto holds = [&](auto test) {
      return std::ranges::all_of(numeric, [&](const Column* column) { return test(table_.cell(row, column->index)); });
    };
    if (row + 1 == header_ &&
        holds([](const TableCell& cell) { return isGap(cell.text) || isUnitOfMeasure(cell.text); })) {
      takeUnits(row);
    } else if (!numeric.empty() && holds([](const TableCell& cell) { return cell.number.has_value(); })) {
      messages_.push_back(
          {Severity::notice, "", "this row is above the header, and was left out", table_.place(row, 0)});
    }
  }
}

/// Words where the numbers belong, which are labelled as such or are too many for a slip.
bool TagSheet::isDescription(std::size_t row) const {
  std::size_t worded = 0;
  bool phrase = false;
  for (const Column* column : numericColumns()) {
    const TableCell& each = cell(row, column->index);
    if (isGap(each.text)) continue;
    std::string_view rest = each.text;
    const bool code =
        takeWrittenNumber(rest, DecimalMark::comma) && std::ranges::count_if(rest, isAsciiDigit) > 1;  // 41TI101.PV
    if (!(isWords(each) || code) || (isStatusWord(each.text) && splitWords(each.text).size() < 3)) return false;
    phrase = phrase || each.text.find_first_of(" .") != std::string::npos;
    ++worded;
  }
  const std::optional<std::size_t> naming = namingColumn();
  const std::string name = naming ? cell(row, *naming).text : "";
  if (std::ranges::any_of(name, isAsciiDigit)) return false;
  return worded > 1 || (worded == 1 && (phrase || saysAny(name, "description descriptor desc tag tagname name type")));
}

/// Units, descriptions and the historian's own names follow the header in any order, and again on each page.
void TagSheet::takeRowsUnderHeader() {
  for (; rowCount() > 0; ++firstRow_) {
    if (sameTexts(table_.rows[firstRow_], table_.rows[header_]) || takeUnits(firstRow_)) continue;
    if (!isDescription(0)) break;
    noteRows(Severity::notice, {0}, "left out, as words about the columns and not their values");
  }
  std::vector<std::size_t> repeats;
  for (std::size_t row = 0; row < rowCount(); ++row) {
    const auto repeated = [&](const TableRow& above) { return sameTexts(above, table_.rows[firstRow_ + row]); };
    if (std::any_of(table_.rows.data() + header_, table_.rows.data() + firstRow_, repeated)) repeats.push_back(row);
  }
  leaveOutRows(Severity::notice, repeats, "left out, as the header again");
}

/// A sentence alone in its row, where a number or a time belongs.
void TagSheet::leaveOutRemarks() {
  const std::vector<const Column*> numeric = numericColumns();
  if (timeColumn_ != 0 && (numeric.empty() || numeric.front()->index != 0)) return;
  std::vector<std::size_t> remarks;
  for (std::size_t row = 0; row < rowCount(); ++row) {
    const std::vector<TableCell>& cells = table_.rows[firstRow_ + row].cells;
    const bool sentence = splitWords(cells[0].text).size() > 1 && !isStatusWord(cells[0].text);
    const bool alone = cells.size() == 1 && isWords(cells[0]) && sentence && !timestampIn(cells[0].text);
    if (alone ||
        (cells[0].text.starts_with('#') && !isStatusWord(cells[0].text) && !isGap(cells[0].text) && !namingColumn())) {
      remarks.push_back(row);
    }
  }
  leaveOutRows(Severity::warning, remarks, "left out, as a remark");
}

void TagSheet::leaveOutNamedSummaries() {
  std::vector<std::optional<Statistic>> named(rowCount());
  for (std::size_t row = 0; row < rowCount(); ++row) {
    // The label stands anywhere before the first number.
    for (const TableCell& each : table_.rows[firstRow_ + row].cells) {
      const std::size_t index = &each - table_.rows[firstRow_ + row].cells.data();
      if (named[row] || (each.number && columns_[index].role != Role::label)) break;
      const bool choice =
          columns_[index].tag.field != nullptr && columns_[index].tag.field->kind != Field::Kind::number;
      if (!choice && !each.number && !each.text.starts_with('=')) named[row] = namesStatistic(each.text);
      if (index == timeColumn_ && foldText(each.text) == "n") named[row] = Statistic::count;
    }
  }
  const auto count = [&](std::optional<Statistic> kind) {
    return static_cast<std::size_t>(std::ranges::count(named, kind));
  };
  const bool meansAreTheData = 2 * count(Statistic::mean) > rowCount();
  // Cases may well be called "min" and "max", but not beside a standard deviation or among dates.
  const bool allAreSummaries =
      count(std::nullopt) > 0 && (rows_ != Rows::cases || timeColumn_ || count(Statistic::deviation) > 0);
  std::vector<std::size_t> summaries;
  bool closing = true;
  for (std::size_t row = rowCount(); row-- > 0;) {
    const std::optional<Statistic> kind = named[row];
    const bool never = kind == Statistic::sum || kind == Statistic::deviation || kind == Statistic::count;
    const bool summary =
        kind == Statistic::mean ? !meansAreTheData && (allAreSummaries || closing) : kind && (allAreSummaries || never);
    if (summary) summaries.push_back(row);
    closing = closing && summary;
  }
  std::ranges::reverse(summaries);
  leaveOutRows(Severity::warning, summaries,
               "left out, as statistics that sum up the others (another label keeps a row)");
}

/// Closing rows, set apart by an empty line or by their label, that show the same statistic of every column.
void TagSheet::leaveOutUnnamedSummaries() {
  constexpr std::size_t fewestRows = 3;
  constexpr std::size_t mostSummaries = 8;
  const auto isApart = [&](std::size_t row) {
    const bool gap = table_.rows[firstRow_ + row].line > table_.rows[firstRow_ + row - 1].line + 1;
    const auto kindOfLabel = [&](std::size_t of) {
      const std::string& name = cell(of, *namingColumn()).text;
      return std::pair(name.empty(), std::ranges::any_of(name, isAsciiDigit));
    };
    return gap || (namingColumn() && kindOfLabel(row) != kindOfLabel(0));
  };
  std::size_t end = std::max(fewestRows, rowCount() - std::min(rowCount(), mostSummaries));
  while (end < rowCount() && !isApart(end)) ++end;
  std::vector<std::size_t> summaries;
  for (std::size_t row = end; row < rowCount(); ++row) {
    std::vector<std::size_t> matches;
    std::size_t compared = 0;
    for (const Column* column : numericColumns()) {
      std::vector<double> above;
      for (std::size_t i = 0; i < end; ++i) {
        if (const std::optional<double> number = cell(i, column->index).number) above.push_back(*number);
      }
      if (above.size() < fewestRows || !cell(row, column->index).number) continue;
      const std::vector<double> statistics = statisticsOf(std::move(above));
      matches.resize(statistics.size());
      for (std::size_t i = 0; i < matches.size(); ++i)
        matches[i] += shows(cell(row, column->index), statistics[i]) ? 1 : 0;
      ++compared;
    }
    if (compared > 1 && std::ranges::count(matches, compared) > 0) summaries.push_back(row);
  }
  leaveOutRows(Severity::warning, summaries,
               "left out, as statistics of the rows above (a label like theirs keeps a row)");
}

void TagSheet::nameOddRows() {
  std::vector<std::size_t> hidden;
  std::vector<std::size_t> untimed;
  for (std::size_t row = 0; row < rowCount(); ++row) {
    if (table_.rows[firstRow_ + row].hidden) hidden.push_back(row);
    if (!timeColumn_ || rows_ != Rows::surveys) continue;
    const std::string& time = cell(row, *timeColumn_).text;
    if (!time.empty() && std::ranges::none_of(time, isAsciiDigit)) untimed.push_back(row);
  }
  noteRows(Severity::warning, hidden, "used, though hidden in the sheet (delete a row to leave it out)");
  if (2 * untimed.size() < rowCount()) {
    noteRows(Severity::warning, untimed,
             "used as a survey, though it has no time as the others do (a weight of 0 leaves a row out)");
  }
}

}  // namespace gibbsflow
