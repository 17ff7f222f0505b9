#include "core/solver/results.hpp"
#include <fmt/core.h>
#include <algorithm>
#include "core/model/parameters/quantity.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {

std::optional<double> readReport(const Tag& tag, const UnitReport& report, const SizeGrid& grid) {
  if (tag.kind == Tag::Kind::result) return report.find(splitTag(tag.text).path);
  const std::optional<double> value = report.contents ? tag.query.read(*report.contents, grid) : std::nullopt;
  const Dimension* kind = tag.query.property->dimension;
  const bool flow = kind == &dim::massFlow || kind == &dim::volumeFlow || kind == &dim::perHour;
  return value && flow ? *value * report.turnover : value;
}

UnitReport reportOn(const PlacedUnit& unit, const Unit& model, std::span<const Stream> streams) {
  std::vector<const Stream*> entering;
  for (const std::size_t inlet : unit.inlets) entering.push_back(&streams[inlet]);
  Inlet inlet{Stream::empty(model.grid().cellCount())};
  mix(entering, unit.ports, inlet);
  UnitReport report;
  model.report(inlet, streams.subspan(unit.firstOutlet, unit.outletNames.size()), report);
  return report;
}

void warnOfGridTop(Solution& solution) {
  constexpr double minorShare = 1e-6;
  if (std::ranges::any_of(solution.reports, &UnitReport::gels)) return;
  const Flowsheet& flowsheet = *solution.flowsheet;
  double worst = tolerableTopShare;
  const std::string* culprit = nullptr;
  double mostSolids = 0;
  for (const Stream& stream : solution.streams) mostSolids = std::max(mostSolids, stream.gibbsiteFlow());
  const auto judge = [&](const Stream& stream, const std::string& name) {
    const double solids = stream.gibbsiteFlow();
    if (solids <= minorShare * mostSolids || stream.cells.back() <= worst * solids) return;
    worst = stream.cells.back() / solids;
    culprit = &name;
  };
  for (std::size_t s = 0; s < solution.streams.size(); ++s) judge(solution.streams[s], flowsheet.streams()[s].name);
  for (std::size_t u = 0; u < solution.reports.size(); ++u) {
    const UnitReport& report = solution.reports[u];
    if (report.contents && report.turnover == 0) judge(*report.contents, flowsheet.units()[u].name);
  }
  if (culprit == nullptr) return;
  solution.messages.push_back(
      {Severity::warning, "size_grid.max",
       fmt::format("{:.3g} % of the solids in \"{}\" have reached the top of the grid, {}, and are held there: raise "
                   "size_grid.max",
                   100 * worst, *culprit, formatQuantity(flowsheet.grid().max(), dim::size, 4))});
}

}  // namespace gibbsflow
