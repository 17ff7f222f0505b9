// The cells of a TagSheet that hold no measurement: flagged, a status, or a value that cannot be.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/tables/flags.hpp"
#include "core/studies/tables/headings.hpp"
#include "core/studies/tag_sheet.hpp"

namespace gibbsflow {
namespace {

using Role = TagSheet::Column::Role;

constexpr double absoluteZero = -273.15;
constexpr double steadyFactor = 1.5;  // a steady column has most values within this of their median
constexpr double wildFactor = 5;      // and beyond this one is more likely a slip than a measurement
constexpr double absurdFactor = 50;   // and beyond this one cannot be a measurement of the same thing

bool cannotBe(double value, const Tag& tag) {
  const Dimension* dimension = tag.dimension;
  if (dimension == &dim::size) return value <= 0;
  if (dimension == &dim::temperature) return value <= absoluteZero;
  if (tag.kind != Tag::Kind::stream && tag.kind != Tag::Kind::contents) return false;
  const double most = dimension == &dim::percent ? 100 : dimension == &dim::fraction ? 1 : HUGE_VAL;
  return value < 0 || value > most * (1 + 1e-9);
}

/// What the believable values of a column are like.
class Usual {
 public:
  explicit Usual(std::vector<double> values) : count_(values.size()) {
    if (values.empty()) return;
    std::ranges::sort(values);
    negative_ = values.front() < 0;
    largest_ = std::max(-values.front(), values.back());
    median_ = values[values.size() / 2];
    const auto near = std::ranges::count_if(values, [&](double value) { return within(steadyFactor, value); });
    steady_ = near >= 2 && 3 * static_cast<std::size_t>(near) >= 2 * count_;
  }

  double median() const { return median_; }
  bool isWild(double value) const { return steady_ && !within(wildFactor, value); }
  bool isAbsurd(double value) const { return steady_ && !within(absurdFactor, value); }
  /// Of a number such as -999 or 32767.
  bool standsApart(double value) const {
    return (value < 0 && !negative_) || (count_ > 0 && std::abs(value) > 2 * largest_);
  }

 private:
  bool within(double factor, double value) const { return value > median_ / factor && value < median_ * factor; }

  std::size_t count_;
  double largest_ = 0;
  double median_ = 0;
  bool negative_ = false;
  bool steady_ = false;
};

/// Whether 0 among steady values is a dead instrument. A setting may well be 0, and a small share is rounded to it.
bool zeroIsNoReading(const TagSheet::Column& column, const Usual& usual) {
  const Dimension* dimension = column.tag.dimension;
  if (!usual.isWild(0) || column.tag.kind == Tag::Kind::variable) return false;
  if (column.role == Role::parameter) return dimension == &dim::temperature;
  return dimension != &dim::percent || usual.median() > 1;
}

}  // namespace

void TagSheet::leaveOutFlagged(const Companion& flags) {
  std::vector<std::string> cells;
  for (std::size_t row = 0; row < rowCount(); ++row) cells.push_back(cell(row, flags.index).text);
  const std::string name = abridged(headings::tidied(heading(flags.index)));
  const std::string kind = flags.of ? name.substr(name.find_last_of(" ._:(") + 1) : name;
  const std::vector<flags::Quality> qualities = flags::qualitiesOf(kind, cells);
  const auto rowsThatAre = [&](flags::Quality quality) {
    std::pair<std::vector<std::size_t>, std::vector<std::string>> found;
    for (std::size_t row = 0; row < qualities.size(); ++row) {
      if (qualities[row] != quality) continue;
      found.first.push_back(row);
      constexpr std::size_t mostKinds = 4;
      if (found.second.size() < mostKinds && std::ranges::count(found.second, cells[row]) == 0)
        found.second.push_back(cells[row]);
    }
    return std::pair(found.first, fmt::format("flagged {} under \"{}\"", quotedList(found.second), name));
  };
  if (const auto [rows, why] = rowsThatAre(flags::Quality::unknown); rows_ == Rows::surveys) {
    noteRows(Severity::warning, rows,
             fmt::format("used, though {}, unlike the others (\"bad\" there leaves one out)", why));
  }
  const auto [rows, why] = rowsThatAre(flags::Quality::bad);
  const std::string reason = why + " (# before that heading keeps all)";
  if (!flags.of) return leaveOutRows(Severity::warning, rows, "left out, as " + reason);
  std::vector<Spot> spots;
  for (const std::size_t row : rows) {
    if (!text(row, columns_[*flags.of]).empty()) spots.push_back({row, &columns_[*flags.of]});
  }
  leaveOutCells(spots, reason);
}

void TagSheet::nameDoubtingRemarks() {
  for (const std::size_t index : unusedColumns_) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < rowCount(); ++row) {
      constexpr std::string_view doubts =
          "bad suspect ignore outlier invalid wrong faulty exclude discard doubtful rejected unreliable";
      if (saysAny(cell(row, index).text, doubts)) rows.push_back(row);
    }
    if (rows.empty()) continue;
    noteRows(Severity::warning, rows,
             fmt::format("used, despite a remark such as \"{}\" (a weight of 0 leaves a row out)",
                         abridged(cell(rows.front(), index).text)));
  }
}

/// Historians let each site add states of its own, so beside times any words are one.
void TagSheet::leaveOutStatuses() {
  const std::vector<const Column*> numeric = numericColumns();
  std::vector<Spot> statuses;
  std::vector<Spot> limits;
  for (std::size_t row = 0; row < rowCount(); ++row) {
    for (const Column* column : numeric) {
      const TableCell& each = cell(row, column->index);
      if (each.number || isGap(each.text) || each.text.starts_with('=')) continue;
      const bool ownState = rows_ == Rows::surveys && timeColumn_ && std::ranges::none_of(each.text, isAsciiDigit);
      if (isStatusWord(each.text) || ownState) statuses.push_back({row, column});
    }
  }
  leaveOutCells(statuses, "a status and not a value");
  for (std::size_t row = 0; row < rowCount() && rows_ == Rows::surveys; ++row) {
    for (const Column* column : numeric) {
      const TableCell& each = cell(row, column->index);
      if (!each.number && foldText(each.text).find_first_of("<>") == 0) limits.push_back({row, column});
    }
  }
  leaveOutCells(limits, "a limit and not a value");
}

void TagSheet::leaveOutImpossible(const Column& column) {
  if (column.role == Role::deviation) return;
  struct Observed {
    std::size_t row;
    double value;
    bool placeholder;
    bool impossible;
  };
  std::vector<Observed> readings;
  std::vector<double> believable;
  for (std::size_t row = 0; row < rowCount(); ++row) {
    if (text(row, column).empty()) continue;
    try {
      const std::string written = quantityText(row, column);
      const double value = parseQuantity(written, *column.tag.dimension);
      std::string_view rest = written;
      const bool placeholder = isPlaceholder(takeWrittenNumber(rest, DecimalMark::point).value_or(0));
      readings.push_back({row, value, placeholder, column.role == Role::result && cannotBe(value, column.tag)});
      if (!placeholder && !readings.back().impossible && value != 0) believable.push_back(value);
    } catch (const QuantityError&) {  // reported when it is read for good
    }
  }
  const Usual usual(std::move(believable));
  const bool hasDimension = column.tag.kind != Tag::Kind::variable && column.tag.dimension != &dim::none;
  std::vector<Spot> spots;
  std::vector<std::size_t> wild;
  for (const Observed& each : readings) {
    // A share, as of fines, and a setting may well change so much.
    const bool absurd = hasDimension && column.role == Role::result && column.tag.dimension != &dim::percent &&
                        usual.isAbsurd(each.value);
    if (each.impossible || absurd || (each.placeholder && usual.standsApart(each.value)) ||
        (each.value == 0 && zeroIsNoReading(column, usual))) {
      spots.push_back({each.row, &column});
    } else if (hasDimension && each.value != 0 && usual.isWild(each.value)) {
      wild.push_back(each.row);
    }
  }
  noteRows(
      Severity::warning, wild,
      fmt::format("used, though {} is more than {} times above or below its usual {} (an empty cell leaves it out)",
                  column.tag.text, wildFactor, formatQuantity(usual.median(), *column.tag.dimension)));
  leaveOutCells(spots, "a value that cannot be, or that stands for no reading");
}

}  // namespace gibbsflow
