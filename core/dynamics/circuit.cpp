#include "core/dynamics/circuit.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "core/solver/results.hpp"

namespace gibbsflow {
namespace {

std::vector<Station> stationsOf(const Flowsheet& flowsheet, const CircuitScope& scope) {
  std::vector<Station> stations;
  for (const std::size_t unit : scope.units) {
    const PlacedUnit& placed = flowsheet.units()[unit];
    const Inlet empty{Stream::empty(scope.grid.cellCount())};
    stations.push_back({.unit = unit, .placed = &placed, .inlet = empty, .outflow = empty});
  }
  return stations;
}

/// Gives each station its model and its place in the state, and returns the end of the last.
std::size_t equip(std::span<Station> stations, const Flowsheet& flowsheet, const CircuitScope& scope,
                  const FormulaValues& values) {
  std::vector<bool> asChecked(flowsheet.units().size(), scope.grid == flowsheet.grid());
  for (const Formula& formula : flowsheet.formulas().all()) {
    if (formula.unit) asChecked[*formula.unit] = false;
  }
  std::size_t end = 0;
  for (Station& station : stations) {
    station.model =
        asChecked[station.unit] ? station.placed->model : flowsheet.buildUnit(station.unit, scope.grid, values);
    station.holdUp = station.model->holdUp();
    if (!station.holdUp) continue;
    station.offset = end;
    station.size = station.holdUp->compartments() * (tangent::firstCell + scope.grid.cellCount());
    end += station.size;
    station.closed = scope.around == nullptr && station.holdUp->needsOutletStream() &&
                     !flowsheet.streams()[station.placed->firstOutlet].declared;
  }
  return end;
}

/// A stream's amounts, with all of its gibbsite in one cell.
struct Tally {
  void add(const Stream& stream) {
    total.addFlows({.liquor = stream.liquor, .boundSoda = stream.boundSoda, .cells = {stream.gibbsiteFlow()}});
  }

  Stream total = Stream::empty(1);
};

void clip(Stream& stream) {
  for (double& cell : stream.cells) cell = std::max(cell, 0.0);
  for (double& flow : stream.liquor.flows) flow = std::max(flow, 0.0);
  stream.boundSoda = std::max(stream.boundSoda, 0.0);
}

}  // namespace

Circuit::Circuit(std::shared_ptr<const Flowsheet> flowsheet, CircuitScope scope)
    : flowsheet_(std::move(flowsheet)),
      grid_(scope.grid),
      around_(scope.around),
      rows_(tangent::firstCell + grid_.cellCount()),
      stations_(stationsOf(*flowsheet_, scope)),
      parameters_(*flowsheet_, stations_, scope.values, scope.fixedParameters),
      firstIntegral_(equip(stations_, *flowsheet_, scope, parameters_.inUse())),
      size_(firstEntered() + (around_ == nullptr ? 2 * elementNames.size() : 0)),
      flows_(stations_, std::move(scope.streams), *flowsheet_) {}

std::vector<double> Circuit::restingState(std::vector<std::size_t>* estimated) {
  std::vector<double> state(size_);
  const std::span<const Stream> streams = flows_.streams();
  for (Station& station : stations_) {
    station.gather(streams, station.inlet);
    if (!station.holdUp) continue;
    const bool exact =
        station.holdUp->rest(station.inlet, station.outletsIn(streams), station.partOf(std::span(state)));
    if (!exact && estimated != nullptr) estimated->push_back(station.unit);
    station.hold(state);
    if (!station.closed && station.holdUp->level() > 0) station.regime = Regime::overflowing;
  }
  std::ranges::transform(parameters_.regulators(), state.data() + firstIntegral_,
                         [this](const Regulator& regulator) { return parameters_.outputOf(regulator); });
  return state;
}

void Circuit::straighten(std::vector<double> about) {
  straightAbout_ = std::move(about);
  for (Station& station : stations_) renew(station);
}

void Circuit::renew(Station& station) const {
  station.holdUp = station.model->holdUp();
  if (!station.holdUp || straightAbout_.empty()) return;
  station.hold(straightAbout_);
  station.holdUp->straighten();
}

void Circuit::find(double time, std::span<const double> state) {
  std::vector<bool> holding(stations_.size());
  const auto renewed = [&](Station& station) {
    renew(station);
    holding[&station - stations_.data()] = false;
  };
  const auto trial = [&] {
    for (std::size_t s = 0; s < stations_.size(); ++s) {
      if (!holding[s]) stations_[s].hold(state);
      holding[s] = true;
    }
    flows_.find();
    return results();
  };
  parameters_.find(time, state.subspan(firstIntegral_), renewed, trial);
}

ResultReader Circuit::results() const {
  return [this, reports = std::map<std::size_t, UnitReport>()](const Tag& tag) mutable -> std::optional<double> {
    if (tag.kind == Tag::Kind::stream) return tag.query.read(flows_.streams()[tag.index], grid_);
    const auto station = std::ranges::find(stations_, tag.index, &Station::unit);
    if (station == stations_.end()) return around_->read(tag).number;
    if (!reports.contains(tag.index)) reports[tag.index] = station->report(flows_.streams());
    return readReport(tag, reports[tag.index], grid_);
  };
}

void Circuit::boundaryRates(std::span<double> rates) const {
  const std::span<const Stream> streams = flows_.streams();
  Tally entering;
  Tally leaving;
  for (const Station& station : stations_) {
    double passedOn = 0;
    for (std::size_t k = 0; k < station.placed->outletNames.size(); ++k) {
      const std::size_t outlet = station.placed->firstOutlet + k;
      if (!station.placed->type->hasInlet) entering.add(streams[outlet]);
      if (!flowsheet_->streams()[outlet].to) leaving.add(streams[outlet]);
      passedOn += streams[outlet].mass();
    }
    // A report is slow, so only a unit that gives more than it gets is asked what it takes in.
    constexpr double rounding = 1e-12;
    const double received = (station.holdUp ? station.outflow : station.inlet).stream.mass();
    if (station.placed->type->hasInlet && std::abs(passedOn - received) > rounding * passedOn)
      entering.add({.liquor = station.report(streams).intake});
  }
  std::ranges::copy(entering.total.elements(), &rates[firstEntered()]);
  std::ranges::copy(leaving.total.elements(), &rates[firstLeft()]);
}

void Circuit::rates(std::span<const double> state, std::span<double> rates) const {
  for (const Station& station : stations_) {
    if (station.holdUp) station.holdUp->rates(station.partOf(rates));
  }
  std::size_t at = firstIntegral_;
  for (const Regulator& regulator : parameters_.regulators()) {
    rates[at] = (parameters_.outputOf(regulator) - state[at]) / regulator.controller->integralTime;
    ++at;
  }
  if (keepsBalance()) boundaryRates(rates);
}

ElementAmounts Circuit::held(std::span<const double> state) const {
  Stream total = Stream::empty(1);
  for (std::size_t first = 0; first < firstIntegral_; first += rows_) {
    const std::span<const double> rows = state.subspan(first, rows_);
    for (std::size_t c = 0; c < componentCount; ++c) total.liquor.flows[c] += rows[c];
    total.boundSoda += rows[tangent::boundSoda];
    total.cells[0] += sum(rows.subspan(tangent::firstCell));
  }
  return total.elements();
}

void Circuit::scales(std::span<const double> state, std::span<double> scales) const {
  // Less than these is nothing: a share of the capacity, t of solids in a m³, and particles in a m³.
  constexpr double leastLevel = 1e-3;
  constexpr double leastSolids = 1e-6;
  constexpr double leastCount = 1e4;
  const std::span<const double> masses = grid_.particleMasses();
  for (const Station& station : stations_) {
    for (std::size_t first = station.offset; first < station.offset + station.size; first += rows_) {
      const double capacity = station.holdUp->capacity() / static_cast<double>(station.holdUp->compartments());
      const double* cells = &state[first + tangent::firstCell];
      const double liquor = std::max(sum(state.subspan(first, componentCount)), leastLevel * capacity);
      double solids = leastSolids * liquor;
      double count = leastCount * liquor;
#pragma omp simd reduction(+ : solids, count)
      for (std::size_t i = 0; i < masses.size(); ++i) {
        solids += std::abs(cells[i]);
        count += std::abs(cells[i]) / masses[i];
      }
      std::fill_n(&scales[first], tangent::firstCell, liquor);
      scales[first + tangent::boundSoda] = solids;
      scales[first + tangent::temperature] = zeroCelsius;
      for (std::size_t i = 0; i < masses.size(); ++i)
        scales[first + tangent::firstCell + i] = std::min(solids, count * masses[i]);
    }
  }
  std::ranges::transform(parameters_.regulators(), scales.data() + firstIntegral_, [](const Regulator& regulator) {
    return regulator.controller->high - regulator.controller->low;
  });
  if (!keepsBalance()) return;
  const double atoms = sum(held(state)) + sum(state.subspan(firstEntered())) + leastLevel;
  std::ranges::fill(scales.subspan(firstEntered()), atoms);
}

Solution Circuit::snapshot(double time, std::span<const double> state) const {
  Solution now{flowsheet_, SolveStatus::solved};
  now.streams = flows_.streams();
  for (const Station& station : stations_) {
    UnitReport& report = now.reports.emplace_back(station.report(now.streams));
    if (report.contents) clip(*report.contents);
    for (Message message : report.messages) {
      message.tag = station.placed->name + (message.tag.empty() ? "" : ".") + message.tag;
      now.messages.push_back(std::move(message));
    }
  }
  std::ranges::for_each(now.streams, clip);
  now.formulaValues = parameters_.all(time, results());
  const ElementAmounts inside = held(state);
  for (std::size_t e = 0; e < elementNames.size(); ++e)
    now.balance.push_back({elementNames[e], state[firstEntered() + e], state[firstLeft() + e] + inside[e]});
  return now;
}

}  // namespace gibbsflow
