#include "core/import/sizes/headings.hpp"

#include <algorithm>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/vocabulary.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t nearby = 40;  // cells looked at, where a row may hold thousands

bool isText(const TableCell& cell) {
  return !cell.empty() && !cell.number;
}

bool isRule(const TableCell& cell) {
  return cell.text.size() > 2 && cell.text.find_first_not_of("-=_*+ ") == std::string::npos;
}

std::size_t filledCells(const TableRow& row) {
  return std::count_if(row.cells.begin(), row.cells.begin() + std::min(row.cells.size(), 10 * nearby),
                       [](const TableCell& cell) { return !cell.empty(); });
}

}  // namespace

Headings::Headings(const Run& run) : run_(run) {
  if (run.view.across) {
    // Before these three stand a sample's records, which are no heading.
    for (std::size_t step = run.headingEnd - std::min<std::size_t>(run.headingEnd, 3); step < run.headingEnd; ++step) {
      steps_.push_back(step);
    }
  } else {
    findHeadingRows();
    const std::vector<TableRow>& rows = run.view.table->rows;
    if (run.lane == 0 && steps_.size() == 1 && rows[steps_[0]].cells.size() > 1 &&
        rows[steps_[0]].cells.size() + 1 == rows[run.steps[0]].cells.size()) {
      const TableCell& first = rows[steps_[0]].cells[0];
      const Words words = wordsOf(first.text);
      headerLacksFirst_ =
          !first.empty() && !words.size && !words.sieve && !words.unit && rows[run.steps[0]].cells.back().number;
    }
  }
}

void Headings::findHeadingRows() {
  const Table& table = *run_.view.table;
  bool named = false;  // the sizes have more than a unit over them
  for (std::size_t row = run_.headingEnd; row-- > 0 && run_.headingEnd - row < 8;) {
    const TableCell& own = table.cell(row, run_.lane);
    const bool numbers = table.cell(row, run_.lane + 1).number.has_value();
    const bool alone = filledCells(table.rows[row]) == 1;
    if (isRule(own) || isRule(table.cell(row, 0))) continue;
    if (steps_.empty() && row + 1 == run_.headingEnd && !alone) {
      const Words words = wordsOf(own.text);
      const bool ownsValues = numbers && !words.size && !words.sieve && !words.unit;
      if (ownsValues || (words.pan && (numbers || !words.size)) || own.number) continue;  // the pan, or an open class
    }
    if (own.number || (!steps_.empty() && (numbers || table.cell(row, 0).text.ends_with(':')))) break;
    const bool apart = table.rows[row + 1].line > table.rows[row].line + 1;
    if (named && (own.empty() ? alone && apart : alone || apart)) break;
    if (alone && !own.empty() && steps_.empty()) {  // a title, or a line of headings that was not split
      steps_.push_back(row);
      break;
    }
    steps_.insert(steps_.begin(), row);
    const Words words = wordsOf(own.text);
    if (!own.empty() && own.text.size() > 6 && words.unit && !own.text.starts_with('(')) {
      // The heading is whole. Above it only the names of samples can follow, over an empty cell.
      if (row == 0 || !table.cell(row - 1, run_.lane).empty()) break;
    }
    named = named || words.size || words.sieve;
  }
}

std::vector<std::string> Headings::of(std::size_t lane) const {
  if (headerLacksFirst_ && lane-- == 0) return {};
  std::vector<std::string> parts;
  for (const std::size_t step : steps_) {
    // A merged cell holds its text in the first of its columns.
    std::size_t from = lane;
    const bool mayBeMerged = !run_.view.across && step != steps_.back();
    while (mayBeMerged && from > run_.lane + 1 && lane - from < 4 && run_.view.at(from, step).empty()) --from;
    const TableCell& cell = run_.view.at(from, step);
    if (run_.view.across ? isText(cell) : !cell.empty()) parts.push_back(abridged(cell.text, 120));
  }
  return parts;
}

std::string Headings::ofSizes() const {
  if (run_.stride > 1) return ofInterleaved(0);
  if (!run_.view.across) return joined(of(run_.lane));
  // Across, the heading stands over the first size, or before it among the headings of other columns.
  std::vector<std::string> parts = of(run_.lane);
  parts.push_back(abridged(run_.view.at(run_.lane, 0).text, 120));
  for (const std::size_t back : {std::size_t{1}, run_.lane}) {
    const TableCell& above = run_.view.at(run_.lane - back, run_.steps.front());
    if (back > 0 && isText(above)) parts.push_back(abridged(above.text, 120));
  }
  std::vector<std::string> telling;
  for (const std::string& part : parts) {
    const Words words = wordsOf(part);
    const bool ofAnother = words.statistic || words.unrelated || words.sample;
    const bool repeated = std::find(telling.begin(), telling.end(), part) != telling.end();
    if ((words.size || words.sieve || words.unit) && !ofAnother && !repeated) telling.push_back(part);
  }
  return joined(telling);
}

std::string Headings::ofInterleaved(std::size_t offset) const {
  const Table& table = *run_.view.table;
  if (run_.lane == 0) return {};
  // The header may name only the first group, at its own end.
  const std::size_t width = table.rows[0].cells.size();
  const std::size_t first = width < run_.steps.back() && width >= run_.stride ? width - run_.stride : run_.steps[0];
  return isText(table.cell(0, first + offset)) ? abridged(table.cell(0, first + offset).text, 120) : "";
}

std::string Headings::sampleName(std::size_t lane) const {
  if (!run_.view.across) return {};
  const std::size_t end = std::min(run_.headingEnd, nearby);
  const bool ownRow = lane == run_.lane;
  for (std::size_t step = 0; step < std::min<std::size_t>(end, 4); ++step) {
    for (const std::size_t header : {run_.lane, std::size_t{0}}) {
      const std::string heading = foldText(abridged(run_.view.at(header, step).text));
      const bool names = heading.starts_with("sample") || heading.starts_with("name") || heading.starts_with("probe");
      if (names && header != lane && !run_.view.at(lane, step).empty()) return abridged(run_.view.at(lane, step).text);
    }
  }
  for (std::size_t step = 0; step < end; ++step) {
    const std::string text = foldText(abridged(run_.view.at(lane, step).text));
    if (!text.empty() && isLetter(text[0])) return abridged(run_.view.at(lane, step).text);
  }
  return end > 0 && !ownRow ? abridged(run_.view.at(lane, 0).text) : "";
}

std::string Headings::title() const {
  if (run_.view.across) return {};
  const Table& table = *run_.view.table;
  const bool follows = run_.headingEnd != run_.steps.front();
  const std::size_t top = steps_.empty() || follows ? run_.steps.front() : steps_.front();
  std::string title;
  for (std::size_t row = top; row-- > 0 && top - row < nearby;) {
    const TableCell& key = table.cell(row, run_.lane);
    const TableCell& value = table.cell(row, run_.lane + 1);
    if (key.number) break;
    if (!key.empty() && !value.empty() && wordsOf(key.text).sample && !follows) return abridged(value.text);
    if (title.empty() && value.empty() && !isRule(key)) title = abridged(key.text);
  }
  return title;
}

std::string joined(std::span<const std::string> parts, std::string_view gap) {
  std::string text;
  for (const std::string& part : parts) text.append(text.empty() || part.empty() ? "" : gap).append(part);
  return text;
}

}  // namespace gibbsflow::sizes
