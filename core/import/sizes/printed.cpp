#include "core/import/sizes/printed.hpp"

#include <algorithm>
#include <cmath>

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t longestUnitCell = 6;   // bytes
constexpr double halfwayToMillimetres = 30;  // between 1 and 1000, as a ratio
constexpr double printedRounding = 0.015;
constexpr double interpolationError = 0.2;  // of a class's width

}  // namespace

std::pair<std::string_view, std::string_view> splitLabel(std::string_view text) {
  const std::size_t at = text.find_last_of("=:");
  if (at == std::string_view::npos || text.find('%', at) != std::string_view::npos) return {text, {}};
  return {text.substr(0, at), text.substr(std::min(text.find_first_not_of(' ', at + 1), text.size()))};
}

PrintedPercentiles::PrintedPercentiles(const Table& table) : table_(table) {
  constexpr std::size_t mostKinds = 40;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    for (std::size_t column = 0; column < table.rows[row].cells.size(); ++column) {
      const TableCell& cell = table.cell(row, column);
      if (cell.empty() || cell.number) continue;
      const std::string label(splitLabel(cell.text).first);
      const std::optional<double> percent = percentileNamed(label);
      if (!percent || (kinds_.size() == mostKinds && !kinds_.contains(label))) continue;
      kinds_[label].percent = *percent;
      kinds_[label].labels.push_back({row, column});
    }
  }
}

std::vector<PrintedPercentile> PrintedPercentiles::of(const Finding& finding, const Candidate& candidate,
                                                      std::size_t index, std::size_t count) const {
  const Block& block = *finding.block;
  std::map<double, double> sizes;
  for (const auto& [text, kind] : kinds_) {
    const bool own = kind.labels.size() == count || count == 1;
    if (!own && kind.labels.size() > 1) continue;
    const auto [row, column] = kind.labels[own ? index : 0];
    const TableCell& label = table_.cell(row, column);
    const TableCell within{std::string(splitLabel(label.text).second), {}, label.mark};

    // A label stands before its value or over it; one label for many samples, in line with each.
    std::vector<const TableCell*> places;
    if (own) places.push_back(&within);
    for (const Series* series : candidate.series) {
      const Spot spot = series->spots[0];
      if (block.view.across && kind.labels.size() == 1 && row < spot.lane &&
          (row == block.spots[0].lane || !own || !table_.cell(row, column + 1).number)) {
        places.push_back(&table_.cell(spot.lane, column));
      }
      if (!block.view.across && !own && column < spot.lane) places.push_back(&table_.cell(row, spot.lane));
    }
    const std::string& next = table_.cell(row, column + 1).text;
    const bool unitBetween =
        next.size() <= longestUnitCell && std::ranges::none_of(next, isAsciiDigit) && wordsOf(next).unit;
    if (own) places.insert(places.end(), {&table_.cell(row, column + 1 + unitBetween), &table_.cell(row + 1, column)});

    for (const TableCell* cell : places) {
      const std::optional<SizeLabel> size = sizeLabelOf(*cell);
      if (!size || size->otherEnd || size->bound != Bound::exact || !(size->value > 0)) continue;
      std::optional<SizeUnit> unit = size->unit ? size->unit : wordsOf(text).unit;
      if (!unit && own)
        unit = wordsOf(table_.cell(row, column + (unitBetween ? 1 : 2)).text.substr(0, longestUnitCell + 1)).unit;
      double value = inMicrometres(size->value, unit.value_or(SizeUnit::um)).value_or(0);
      if (!unit) {  // µm or mm, whichever is nearer
        const double expected = candidate.reading.placements[0]
                                    .curve.percentile(kind.percent / 100)
                                    .value_or(finding.axis.unit == SizeUnit::um ? 0 : HUGE_VAL);
        if (expected > halfwayToMillimetres * value) value *= 1000;
      }
      if (value > 0 && (!text.starts_with("M") || !sizes.contains(kind.percent))) sizes[kind.percent] = value;
      break;
    }
  }
  std::vector<PrintedPercentile> printed;
  for (const auto& [percent, size] : sizes) printed.push_back({percent, size});
  return printed;
}

std::optional<double> disagreement(const MeasuredCurve& curve, const PrintedPercentile& printed) {
  const std::optional<double> size = curve.percentile(printed.percent / 100);
  if (!size) return std::nullopt;
  const auto& points = curve.points();
  const auto above =
      std::find_if(points.begin() + 1, points.end() - 1, [&](const auto& point) { return point.size >= *size; });
  const double classWidth = std::log(above->size / (above - 1)->size);
  return std::abs(std::log(printed.size / *size)) / std::max(printedRounding, interpolationError * classWidth);
}

}  // namespace gibbsflow::sizes
