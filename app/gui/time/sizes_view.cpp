#include "app/gui/time/sizes_view.hpp"

#include <QBoxLayout>
#include <algorithm>
#include <cmath>

#include "app/gui/text.hpp"
#include "app/gui/time/time_plot.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

const Stream* solidsAt(const Solution& state, const std::string& place) {
  const Stream* found = nullptr;
  if (const auto stream = state.flowsheet->findStream(place)) found = &state.streams[*stream];
  if (const auto unit = state.flowsheet->findUnit(place); unit && state.reports[*unit].contents)
    found = &*state.reports[*unit].contents;
  return found != nullptr && found->gibbsiteFlow() > 0 ? found : nullptr;
}

/// At each cell, the per cent of the mass that a whole bin there would hold.
std::vector<double> sharesAt(const Solution& state, const std::string& place) {
  const SizeGrid& grid = state.flowsheet->grid();
  std::vector<double> shares(grid.cellCount(), NAN);
  if (const Stream* solids = solidsAt(state, place)) {
    const double factor = 100 * static_cast<double>(grid.refine()) / solids->gibbsiteFlow();
    std::ranges::transform(solids->cells, shares.begin(), [factor](double mass) { return factor * mass; });
  }
  return shares;
}

}  // namespace

SizesView::SizesView() : now_(new Plot), map_(new TimePlot) {
  now_->setObjectName("sizes");
  map_->setObjectName("sizeMap");
  QBoxLayout* row = makeRow(this, 0, 0);
  row->addWidget(now_, 2);
  row->addWidget(map_, 3);
  connect(map_, &TimePlot::cursorMoved, this, &SizesView::cursorMoved);
}

void SizesView::showSizes(std::span<const Frame> frames, const std::string& place, const TimeScale& scale,
                          const DisplayUnits& units) {
  constexpr double leastShown = 0.2;  // per cent
  const SizeGrid& grid = frames.front().state->flowsheet->grid();
  scale_ = scale;
  sizeTitle_ = withUnit(tr("Size"), units.of(dim::size));
  times_.clear();
  shares_.clear();
  highest_ = 0;
  std::ptrdiff_t first = std::ssize(grid.sizes());
  std::ptrdiff_t end = 0;
  for (const Frame& frame : frames) {
    times_.push_back(frame.time);
    const std::vector<double>& shares = shares_.emplace_back(sharesAt(*frame.state, place));
    for (std::ptrdiff_t i = 0; i < std::ssize(shares); ++i) {
      if (!(shares[i] > leastShown)) continue;
      first = std::min(first, std::max<std::ptrdiff_t>(i - 1, 0));
      end = std::max(end, std::min(i + 2, std::ssize(shares)));
      highest_ = std::max(highest_, shares[i]);
    }
  }
  first = std::min(first, end);
  for (std::vector<double>& shares : shares_) shares = {shares.begin() + first, shares.begin() + end};
  sizes_.assign(grid.sizes().begin() + first, grid.sizes().begin() + end);
  for (double& size : sizes_) size = units.of(dim::size).fromDefault(size);
  showMap();
}

/// A map needs even columns, which rows at given times are not.
void SizesView::showMap() {
  constexpr std::size_t columns = 240;
  if (sizes_.empty() || times_.back() == times_.front()) return map_->setChart({});
  HeatMap map{.y = sizes_, .values = std::vector<double>(columns * sizes_.size())};
  map.scale = {.title = tr("Mass in a bin (%)"), .low = 0};
  for (std::size_t column = 0; column < columns; ++column) {
    const double time = std::lerp(times_.front(), times_.back(), static_cast<double>(column) / (columns - 1));
    const std::size_t after = std::max<std::size_t>(std::ranges::lower_bound(times_, time) - times_.begin(), 1);
    const double along =
        time > times_[after - 1] ? (time - times_[after - 1]) / (times_[after] - times_[after - 1]) : 0;
    map.x.push_back(scale_.shown(time));
    for (std::size_t i = 0; i < sizes_.size(); ++i)
      map.values[i * columns + column] = std::lerp(shares_[after - 1][i], shares_[after][i], along);
  }
  map_->setCourse({.title = tr("Through the run"), .y = {sizeTitle_, true}, .map = std::move(map)}, scale_);
}

void SizesView::showCursor(std::size_t frame) {
  if (sizes_.empty()) return now_->setChart({.placeholder = tr("There are no solids here.")});
  Chart chart{.title = tr("At %1").arg(scale_.text(times_.at(frame))),
              .x = {sizeTitle_, true},
              .y = {tr("Mass in a bin (%)"), false, 0, 1.05 * highest_}};
  chart.series = {{tr("start"), sizes_, shares_.front(), Series::Style::dashed, 7},
                  {.name = chart.title, .x = sizes_, .y = shares_[frame], .inLegend = false}};
  now_->setChart(std::move(chart));
  map_->showCursor(times_[frame]);
}

QStringList placesWithSolids(std::span<const Frame> frames) {
  const Flowsheet& flowsheet = *frames.front().state->flowsheet;
  QStringList names;
  const auto offer = [&](const std::string& name) {
    if (solidsAt(*frames.front().state, name) != nullptr || solidsAt(*frames.back().state, name) != nullptr)
      names << qt(name);
  };
  for (const PlacedStream& stream : flowsheet.streams()) {
    if (stream.declared) offer(stream.name);
  }
  for (const PlacedUnit& unit : flowsheet.units()) offer(unit.name);
  return names;
}

}  // namespace gibbsflow::gui
