#include "core/dynamics/implicit_sweep.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"

namespace gibbsflow {
namespace {

constexpr double differenceStep = 1e-7;

double sizeOf(std::span<const double> change, std::span<const double> weights) {
  double size = 0;
#pragma omp simd reduction(+ : size)
  for (std::size_t i = 0; i < change.size(); ++i) size += std::abs(change[i]) * weights[i];
  return size;
}

void move(const Stream& base, std::span<const double> change, double step, Stream& moved) {
  moved = base;
  addScaled(moved.liquor.flows, step, change.first(componentCount));
  moved.boundSoda += step * change[tangent::boundSoda];
  moved.temperature += step * change[tangent::temperature];
  addScaled(moved.cells, step, change.subspan(tangent::firstCell));
}

void differ(const Stream& base, const Stream& moved, double step, std::span<double> change) {
  tangent::pack(moved, change);
  addScaled(change, -1, base.liquor.flows);
  change[tangent::boundSoda] -= base.boundSoda;
  change[tangent::temperature] -= base.temperature;
  addScaled(change.subspan(tangent::firstCell), -1, base.cells);
  scale(change, 1 / step);
}

}  // namespace

ImplicitSweep::ImplicitSweep(const Circuit& circuit, double gamma)
    : circuit_(circuit),
      streams_(circuit.flows().streams()),
      movedStreams_(streams_),
      changes_(streams_.size(), circuit.rowCount()),
      moved_{Stream::empty(circuit.grid().cellCount())},
      inletChange_(circuit.rowCount()),
      outflowChange_(circuit.rowCount()) {
  std::vector<bool> needed(streams_.size());
  std::vector<const Station*> upstream = circuit.flows().order();
  std::ranges::reverse(upstream);
  for (const Station* each : upstream) {
    const Station& station = *each;
    bool matters = false;
    for (std::size_t k = 0; k < station.placed->outletNames.size(); ++k)
      matters = matters || needed[station.placed->firstOutlet + k];
    if (!matters && !station.holdUp) continue;
    for (const std::size_t inlet : station.placed->inlets) needed[inlet] = true;
    Block& block = blocks_.emplace_back(Block{&station, station.model, nullptr, station.inlet, station.outflow});
    block.matters = matters;
    block.weights = tangent::scales(station.inlet, circuit.grid());
    for (double& weight : block.weights) weight = 1 / weight;
    if (!station.holdUp) continue;
    block.step = station.holdUp->implicitStep(gamma);
    block.feedsItsUnit = station.holdUp->feedsItsUnit();
  }
  std::ranges::reverse(blocks_);
}

double ImplicitSweep::moveInlet(const Block& block) {
  const std::vector<std::size_t>& inlets = block.station->placed->inlets;
  double size = 0;
  for (const std::size_t inlet : inlets) size += changed_[inlet] ? sizeOf(changes_.row(inlet), block.weights) : 0;
  if (!(size > 0 && block.inlet.heatCapacityFlow > 0)) return 0;
  const double step = differenceStep / size;
  for (const std::size_t inlet : inlets)
    move(streams_[inlet], changes_.row(inlet), changed_[inlet] ? step : 0, movedStreams_[inlet]);
  block.station->gather(movedStreams_, moved_);
  return step;
}

void ImplicitSweep::runMoved(const Block& block, double step) {
  block.model->run(moved_, block.station->outletsIn(std::span(movedStreams_)));
  for (std::size_t k = 0; k < block.station->placed->outletNames.size(); ++k) {
    const std::size_t outlet = block.station->placed->firstOutlet + k;
    differ(streams_[outlet], movedStreams_[outlet], step, changes_.row(outlet));
    changed_[outlet] = true;
  }
}

void ImplicitSweep::solveHoldUp(const Block& block, double step, std::span<double> change) {
  std::ranges::fill(inletChange_, 0);
  if (step > 0) {
    differ(block.inlet.stream, moved_.stream, step, inletChange_);
    inletChange_[tangent::heatCapacity] = (moved_.heatCapacityFlow - block.inlet.heatCapacityFlow) / step;
  }
  const std::size_t outlet = block.station->placed->firstOutlet;
  block.step->solve(block.station->partOf(change), inletChange_,
                    block.feedsItsUnit ? outflowChange_ : changes_.row(outlet));
  if (!block.feedsItsUnit) {
    changed_[outlet] = true;
    return;
  }
  const double size = sizeOf(outflowChange_, block.weights);
  if (!(block.matters && size > 0 && block.outflow.heatCapacityFlow > 0)) return;
  move(block.outflow.stream, outflowChange_, differenceStep / size, moved_.stream);
  moved_.heatCapacityFlow = moved_.stream.heatCapacityFlow();
  runMoved(block, differenceStep / size);
}

void ImplicitSweep::solve(std::span<double> change) {
  const ElementAmounts given = circuit_.keepsBalance() ? circuit_.held(change) : ElementAmounts();
  changed_.assign(streams_.size(), false);
  for (const Block& block : blocks_) {
    const double step = moveInlet(block);
    if (block.step) {
      solveHoldUp(block, step, change);
    } else if (step > 0) {
      runMoved(block, step);
    }
  }
  if (!circuit_.keepsBalance()) return;
  // In J, what the hold-ups lose is what leaves. With the same here, an inexact solve cannot upset the balance.
  const ElementAmounts kept = circuit_.held(change);
  for (std::size_t e = 0; e < kept.size(); ++e) change[circuit_.firstLeft() + e] += given[e] - kept[e];
}

}  // namespace gibbsflow
