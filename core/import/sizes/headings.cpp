#include "core/import/sizes/headings.hpp"

#include <algorithm>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/sizes/vocabulary.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t nearby = 40;  // cells looked at, where a row may hold thousands
constexpr std::size_t mostHeadingRows = 7;
constexpr std::size_t mostHeadingColumns = 3;  // before these stand a sample's records, which are no heading
constexpr std::size_t widestMerge = 4;         // columns
constexpr std::size_t longestPart = 120;       // bytes
constexpr std::size_t longestBareUnit = 6;

bool isText(const TableCell& cell) {
  return !cell.empty() && !cell.number;
}

bool isRule(const TableCell& cell) {
  return cell.text.size() > 2 && cell.text.find_first_not_of("-=_*+ ") == std::string::npos;
}

bool standsAlone(const TableRow& row) {
  return std::ranges::find_if_not(row.cells, &TableCell::empty) + 1 == row.cells.end();
}

}  // namespace

Headings::Headings(const Run& run) : run_(run) {
  if (run.view.across) {
    for (std::size_t back = std::min(run.headingEnd, mostHeadingColumns); back > 0; --back) {
      steps_.push_back(run.headingEnd - back);
    }
    findColumnOfNames();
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
  for (std::size_t row = run_.headingEnd; row-- > 0 && run_.headingEnd - row <= mostHeadingRows;) {
    const TableCell& own = table.cell(row, run_.lane);
    const bool numbers = table.cell(row, run_.lane + 1).number.has_value();
    const bool alone = standsAlone(table.rows[row]);
    if (isRule(own) || isRule(table.cell(row, 0))) continue;
    if (steps_.empty() && row + 1 == run_.headingEnd && !alone) {
      const Words words = wordsOf(own.text);
      const bool ownsValues = numbers && (sizeLabelOf(own) || (!words.size && !words.sieve && !words.unit));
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
    if (!own.empty() && own.text.size() > longestBareUnit && words.unit && !own.text.starts_with('(')) {
      // The heading is whole. Above it only the names of samples can follow, over an empty cell.
      if (row == 0 || !table.cell(row - 1, run_.lane).empty()) break;
    }
    named = named || words.size || words.sieve;
  }
}

/// A name is a better key than a number, where the header has both.
void Headings::findColumnOfNames() {
  const auto consider = [&](std::size_t step) {
    for (const std::size_t header : {run_.lane, std::size_t{0}}) {
      const TableCell& key = run_.view.at(header, step);
      if (isText(key) && (!nameStep_ || saysAny(key.text, "name")) && isSampleKey(key.text)) nameStep_ = step;
    }
  };
  for (std::size_t step = 0; step < std::min(run_.headingEnd, nearby); ++step) consider(step);
  const std::size_t width = run_.view.table->rows[run_.lane].cells.size();
  for (std::size_t step = run_.steps.back() + 1; step < std::min(width, run_.steps.back() + nearby); ++step) {
    consider(step);
  }
}

const TableCell* Headings::partAt(std::size_t lane, std::size_t step) const {
  if (headerLacksFirst_ && lane-- == 0) return nullptr;
  // A merged cell holds its text in the first of its columns.
  std::size_t from = lane;
  const bool mayBeMerged = !run_.view.across && step != steps_.back();
  while (mayBeMerged && from > run_.lane + 1 && lane - from < widestMerge && run_.view.at(from, step).empty()) --from;
  const TableCell& cell = run_.view.at(from, step);
  return (run_.view.across ? isText(cell) : !cell.empty()) ? &cell : nullptr;
}

std::vector<std::string> Headings::of(std::size_t lane) const {
  std::vector<std::string> parts;
  for (const std::size_t step : steps_) {
    if (const TableCell* cell = partAt(lane, step)) parts.push_back(abridged(cell->text, longestPart));
  }
  return parts;
}

Description Headings::descriptionOf(std::size_t lane) const {
  Description whole;
  for (const std::size_t step : steps_) {
    const TableCell* cell = partAt(lane, step);
    if (cell == nullptr) continue;
    const bool isName = run_.view.across ? step == nameStep_ : isSampleKey(run_.view.at(run_.lane, step).text);
    const Description part = descriptionIn(abridged(cell->text, longestPart), isName);
    whole.text += (whole.text.empty() ? "" : " ") + part.text;
    whole.name += part.name;
    whole.explicitly = whole.explicitly || part.explicitly;
  }
  return whole;
}

std::string Headings::ofSizes() const {
  if (run_.stride > 1) return ofInterleaved(0);
  if (!run_.view.across) return joined(of(run_.lane));
  // Across, the heading stands over the first size, or before it among the headings of other columns.
  std::vector<std::string> parts = of(run_.lane);
  parts.push_back(abridged(run_.view.at(run_.lane, 0).text, longestPart));
  if (nameStep_) std::erase(parts, abridged(run_.view.at(run_.lane, *nameStep_).text, longestPart));
  std::erase_if(parts, [](const std::string& part) {
    return std::ranges::any_of(part, isAsciiDigit) && !wordsOf(part).unit;  // "Screen 2" is a name
  });
  for (const std::size_t back : {std::size_t{1}, run_.lane}) {
    const TableCell& above = run_.view.at(run_.lane - back, run_.steps[0]);
    const TableCell& next = run_.view.at(run_.lane - back, run_.steps[1]);
    const bool spansSizes = !isText(next) || splitWords(next.text) == splitWords(above.text);
    if (back > 0 && isText(above) && spansSizes && !sizeLabelOf(above))
      parts.push_back(abridged(above.text, longestPart));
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
  return isText(table.cell(0, first + offset)) ? abridged(table.cell(0, first + offset).text, longestPart) : "";
}

std::string Headings::sampleName(std::size_t lane) const {
  if (!run_.view.across) return {};
  const auto textAt = [&](std::size_t step) { return abridged(run_.view.at(lane, step).text); };
  const auto isWord = [&](std::size_t step) {
    const std::string text = foldText(textAt(step));
    return !text.empty() && isLetter(text[0]) && !isGap(text);
  };
  if (nameStep_ && !run_.view.at(lane, *nameStep_).empty() && !(lane == run_.lane && isSampleKey(textAt(*nameStep_)))) {
    return textAt(*nameStep_);
  }
  const std::size_t end = std::min(run_.headingEnd, nearby);
  for (std::size_t step = 0; step < end; ++step) {
    if (isWord(step)) return textAt(step);
  }
  if (lane == run_.lane) return {};
  const std::size_t last = run_.view.table->rows[lane].cells.size() - 1;
  const bool namedLast = (end == 0 || !isText(run_.view.at(lane, 0))) && last > run_.steps.back() && isWord(last);
  return namedLast ? textAt(last) : end > 0 ? textAt(0) : "";
}

std::optional<std::size_t> Headings::rowOfNames(std::size_t firstLane, std::size_t lastLane) const {
  const View view = run_.view;
  const auto names = [&](std::size_t row) {
    const TableCell& first = view.at(firstLane, row);
    const TableCell& last = view.at(lastLane, row);
    if (first.empty() || last.empty() || first.text == last.text) return false;
    return isSampleKey(view.at(run_.lane, row).text) ||
           (of(firstLane).empty() && row < run_.steps.front() && isText(first) && isText(last));
  };
  for (std::size_t row = run_.headingEnd; row-- > 0 && run_.headingEnd - row < nearby;) {
    if (names(row)) return row;
  }
  for (std::size_t row = run_.steps.back() + 1; row <= run_.steps.back() + mostHeadingRows; ++row) {
    if (names(row)) return row;
  }
  return std::nullopt;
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
