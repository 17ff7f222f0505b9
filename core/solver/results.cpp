#include "core/solver/results.hpp"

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

}  // namespace gibbsflow
