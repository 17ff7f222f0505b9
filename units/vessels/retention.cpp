#include "units/vessels/retention.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"
#include "units/common.hpp"

namespace gibbsflow {
namespace {

constexpr std::string_view retentionKey = "solids_retention";

Number retention(std::string_view key, std::string_view help) {
  return Number(key, dim::none, help).between(0.01, 1000);
}

std::vector<double> readTable(Parameters in) {
  std::vector<double> sizes = in.numbers(Number("sizes", dim::size, "Rising sizes").above(0), {20, 150});
  const std::vector<double> values =
      in.numbers(retention("values", "At each size; linear in log size between them, and held beyond"), {1, 1.5});
  if (!requireRising(in, "sizes", sizes, 2) || !requireCount(in, "values", values.size(), sizes.size(), "size"))
    return {};
  for (double& size : sizes) size = std::log(size);
  std::vector<double> byCell;
  for (const double size : in.grid().sizes()) byCell.push_back(Interpolation(sizes, std::log(size)).of(values));
  return byCell;
}

double heldVolumeFraction(const Vessel& vessel, const Stream& outflow) {
  const double volume = outflow.volume(vessel.kinetics.laws());
  return volume > 0 ? meanRetention(vessel, outflow.cells) * outflow.solids() / gibbsiteDensity / volume : 0;
}

}  // namespace

std::vector<double> readRetention(Parameters& in) {
  std::vector<double> byCell;
  const bool tabulated = in.isGroup(retentionKey);
  in.when(!tabulated, "as one value", [&] {
    byCell.assign(in.grid().cellCount(),
                  in.number(retention(retentionKey,
                                      "Solids concentration inside over that in the outflow: a number, "
                                      "or a table over size")
                                .byDefault(1)));
  });
  in.when(tabulated, "as a table", [&] {
    byCell = readTable(in.group(retentionKey, "Concentration of each size inside over that in the outflow"));
  });
  if (std::ranges::all_of(byCell, [](double r) { return r == 1; })) byCell.clear();
  return byCell;
}

double meanRetention(const Vessel& vessel, std::span<const double> outflowCells) {
  if (vessel.retention.empty()) return 1;
  const double gibbsiteFlow = sum(outflowCells);
  return gibbsiteFlow > 0 ? dot(outflowCells, vessel.retention) / gibbsiteFlow : 1;
}

Stream heldBehind(const Vessel& vessel, const Stream& outflow) {
  Stream held = outflow;
  if (vessel.retention.empty()) return held;
  for (std::size_t i = 0; i < held.cells.size(); ++i) held.cells[i] *= vessel.retention[i];
  held.boundSoda *= meanRetention(vessel, outflow.cells);
  const double liquorVolume = LiquorProperties(outflow.liquor, vessel.kinetics.laws()).volume(outflow.temperature);
  const double displaced = (held.solids() - outflow.solids()) / gibbsiteDensity;
  if (liquorVolume > 0) held.liquor = outflow.liquor.scaled(std::max(1 - displaced / liquorVolume, 0.0));
  return held;
}

void checkPacking(const Vessel& vessel, const Stream& outflow, UnitReport& report) {
  constexpr double packedBed = 0.6;
  if (meanRetention(vessel, outflow.cells) <= 1) return;
  const double fraction = heldVolumeFraction(vessel, outflow);
  if (fraction <= packedBed) return;
  report.messages.push_back({fraction >= 1 ? Severity::error : Severity::warning, std::string(retentionKey),
                             fmt::format("the solids that it holds back would take {:.3g} % of the tank's volume, {}",
                                         100 * fraction, fraction >= 1 ? "which they cannot" : "as in a packed bed")});
}

}  // namespace gibbsflow
