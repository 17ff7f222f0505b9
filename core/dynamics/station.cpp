#include "core/dynamics/station.hpp"

namespace gibbsflow {

void Station::gather(std::span<const Stream> streams, Inlet& mixed) const {
  std::vector<const Stream*> entering;
  entering.reserve(placed->inlets.size());
  for (const std::size_t stream : placed->inlets) entering.push_back(&streams[stream]);
  mix(entering, placed->ports, mixed);
}

void Station::respond(const Inlet& entering, std::span<Stream> outlets) {
  if (!holdUp) return model->run(entering, outlets);
  holdUp->pass(entering, outflow);
  if (holdUp->feedsItsUnit()) return model->run(outflow, outlets);
  outlets[0] = outflow.stream;
}

void Station::run(std::span<Stream> streams) {
  gather(streams, inlet);
  try {
    respond(inlet, outletsIn(streams));
  } catch (UnitFailure& failure) {
    failure.unit = placed->name;
    throw;
  }
}

void Station::hold(std::span<const double> state) {
  try {
    if (holdUp) holdUp->hold(partOf(state), regime);
  } catch (UnitFailure& failure) {
    failure.unit = placed->name;
    throw;
  }
}

UnitReport Station::report(std::span<const Stream> streams) const {
  UnitReport report;
  if (!holdUp || holdUp->feedsItsUnit()) model->report(holdUp ? outflow : inlet, outletsIn(streams), report);
  if (holdUp) holdUp->report(report);
  return report;
}

}  // namespace gibbsflow
