#include "core/dynamics/flows.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

using Vector = std::vector<double>;

/// Slopes are taken by differences of the rates, so these must be smooth to nearly the last digit.
constexpr double tolerance = 2e-13;
constexpr double roundingTolerance = 1e-11;
constexpr int mostPasses = 80;

/// Anderson's acceleration of x ← g(x). Along a single direction it is the secant method.
class Accelerator {
 public:
  void forget() {
    changes_.clear();
    last_ = {};
  }

  /// Turns g(x) into the next x. `residual` is g(x) − x, weighted.
  void improve(Vector& produced, const Vector& residual) {
    const Change now{residual, produced};
    if (!last_.residual.empty()) learn(now);
    last_ = now;
    for (const Change& change : changes_) addScaled(produced, -dot(change.residual, residual), change.produced);
  }

 private:
  struct Change {
    Vector residual;
    Vector produced;
  };

  void learn(Change change) {
    constexpr double leastNovelty = 1e-5;
    constexpr std::size_t depth = 25;
    addScaled(change.residual, -1, last_.residual);
    addScaled(change.produced, -1, last_.produced);
    const double whole = std::sqrt(dot(change.residual, change.residual));
    if (!(whole > 0)) return;
    Change novel = change;
    for (const Change& known : changes_) {
      const double overlap = dot(known.residual, novel.residual);
      addScaled(novel.residual, -overlap, known.residual);
      addScaled(novel.produced, -overlap, known.produced);
    }
    double length = std::sqrt(dot(novel.residual, novel.residual));
    if (length < leastNovelty * whole || changes_.size() == depth) {
      changes_.clear();
      novel = std::move(change);
      length = whole;
    }
    scale(novel.residual, 1 / length);
    scale(novel.produced, 1 / length);
    changes_.push_back(std::move(novel));
  }

  std::vector<Change> changes_;  // with orthonormal residuals
  Change last_;
};

/// A station with its contents held still, as a unit that acts at once.
class HeldStill final : public Unit {
 public:
  explicit HeldStill(Station& station) : Unit(station.model->grid()), station_(station) {}

  void run(const Inlet& inlet, std::span<Stream> outlets) const override { station_.respond(inlet, outlets); }

 private:
  Station& station_;
};

Network::Node nodeOf(const PlacedUnit& unit) {
  return {unit.name, unit.inlets, unit.firstOutlet, unit.outletNames.size(), unit.ports};
}

/// These of the flowsheet's units, with all of its streams.
Network networkWith(std::span<const Station> stations, const Flowsheet& flowsheet) {
  Network network;
  for (const Station& station : stations) network.units.push_back(nodeOf(*station.placed));
  for (const PlacedStream& stream : flowsheet.streams()) network.streamNames.push_back(stream.name);
  return network;
}

}  // namespace

Network networkOf(const Flowsheet& flowsheet) {
  Network network = networkWith({}, flowsheet);
  std::ranges::transform(flowsheet.units(), std::back_inserter(network.units), nodeOf);
  return network;
}

Flows::Flows(std::span<Station> stations, std::vector<Stream> streams, const Flowsheet& flowsheet)
    : stations_(stations), streams_(std::move(streams)), network_(networkWith(stations, flowsheet)) {
  Network instant = network_;
  for (std::size_t s = 0; s < stations.size(); ++s) {
    if (stations[s].holdUp) instant.units[s].inlets.clear();
  }
  std::vector<bool> tornAnyway(streams_.size());
  for (const Part& part : splitIntoParts(instant)) {
    for (const std::size_t tear : part.tears) tornAnyway[tear] = true;
  }
  for (Part& part : splitIntoParts(network_)) stages_.push_back(plan(std::move(part), tornAnyway));
}

/// `known` comes in with the tears of the loops that hold nothing.
Flows::Stage Flows::plan(Part part, std::vector<bool> known) const {
  Stage stage;
  std::vector<bool> awaited(streams_.size());
  std::vector<std::size_t> makers(streams_.size());
  for (const std::size_t s : part.units) {
    for (std::size_t k = 0; k < network_.units[s].outletCount; ++k) {
      const std::size_t outlet = network_.units[s].firstOutlet + k;
      awaited[outlet] = !known[outlet];
      makers[outlet] = s;
      if (known[outlet]) stage.tears.push_back(outlet);
    }
  }
  const auto ready = [&](std::size_t s) {
    return std::ranges::none_of(network_.units[s].inlets, [&](std::size_t inlet) { return awaited[inlet]; });
  };
  // The nearest that a station waits for, so that a row is torn at its end alone, and is run along its flow.
  const auto holdUpBefore = [&](std::size_t s) {
    do {
      s = makers[*std::ranges::find_if(network_.units[s].inlets, [&](std::size_t inlet) { return awaited[inlet]; })];
    } while (!stations_[s].holdUp);
    return s;
  };
  for (std::vector<std::size_t> left = part.units; !left.empty();) {
    const auto next = std::ranges::find_if(left, ready);
    const bool torn = next == left.end();
    const std::size_t s = torn ? holdUpBefore(left.front()) : *next;
    for (std::size_t k = 0; k < network_.units[s].outletCount; ++k) {
      awaited[network_.units[s].firstOutlet + k] = false;
      if (torn) stage.tears.push_back(network_.units[s].firstOutlet + k);
    }
    (torn ? stage.primed : stage.order).push_back(s);
    if (!torn) left.erase(next);
  }
  stage.part = std::move(part);
  return stage;
}

std::vector<const Station*> Flows::order() const {
  std::vector<const Station*> all;
  for (const Stage& stage : stages_) {
    for (const std::size_t s : stage.order) all.push_back(&stations_[s]);
  }
  return all;
}

bool Flows::substitute(const Stage& stage) {
  const std::size_t rows = tangent::rowCount(streams_.front());
  const SizeGrid& grid = stations_.front().model->grid();
  const auto rowsOf = [rows](Vector& all, std::size_t tear) { return std::span(all).subspan(tear * rows, rows); };
  Vector guess(stage.tears.size() * rows);
  Vector produced = guess;
  Vector residual = guess;
  Vector weights = guess;
  Vector weighedAt(stage.tears.size(), -1);
  for (const std::size_t s : stage.primed) stations_[s].run(streams_);
  for (std::size_t t = 0; t < stage.tears.size(); ++t) tangent::pack(streams_[stage.tears[t]], rowsOf(guess, t));

  Accelerator accelerator;
  double before = INFINITY;
  for (int pass = 0; pass < mostPasses; ++pass) {
    for (const std::size_t s : stage.order) stations_[s].run(streams_);
    for (std::size_t t = 0; t < stage.tears.size(); ++t) {
      const Stream& stream = streams_[stage.tears[t]];
      tangent::pack(stream, rowsOf(produced, t));
      constexpr double outgrown = 10;
      const double size = stream.mass() * std::abs(stream.solids()) + stream.mass();
      if (size <= outgrown * weighedAt[t]) continue;
      weighedAt[t] = size;
      std::ranges::transform(tangent::scales({stream}, grid), rowsOf(weights, t).begin(),
                             [](double typical) { return 1 / typical; });
      accelerator.forget();
    }
    for (std::size_t i = 0; i < guess.size(); ++i) residual[i] = (produced[i] - guess[i]) * weights[i];
    const double error = std::sqrt(dot(residual, residual));
    if (error < tolerance || (error < roundingTolerance && error > before / 2)) return true;
    if (!std::isfinite(error)) return false;
    before = error;
    guess = produced;
    accelerator.improve(guess, residual);
    for (std::size_t t = 0; t < stage.tears.size(); ++t) {
      // A secant step across a tank's brim can ask for a flow backwards.
      if (sum(rowsOf(guess, t).first(componentCount)) < 0) std::ranges::copy(rowsOf(produced, t), &guess[t * rows]);
      tangent::unpack(rowsOf(guess, t), streams_[stage.tears[t]]);
    }
  }
  return false;
}

void Flows::solveByNewton(Stage& stage) {
  Models models(stations_.size());
  for (const std::size_t s : stage.order)
    models[s] = stations_[s].holdUp ? std::make_shared<HeldStill>(stations_[s]) : stations_[s].model;
  NetworkState state{streams_, true, stage.memory};
  const std::vector<Part> parts{stage.part};
  const NetworkOutcome outcome = solveNetwork({network_, parts, models, {}, {.tolerance = roundingTolerance}}, state);
  if (outcome.status != SolveStatus::solved) {
    const Message& reason = outcome.messages.back();
    throw UnitFailure("the flows around its loop, which nothing holds back, have no solution (" + reason.text + ")",
                      reason.tag);
  }
  streams_ = std::move(state.streams);
  stage.memory = std::move(state.memory);
  for (const std::size_t s : stage.order) stations_[s].run(streams_);
}

void Flows::find() {
  for (Stage& stage : stages_) {
    if (stage.tears.empty()) {
      stations_[stage.order.front()].run(streams_);
    } else if (stage.stubborn) {
      solveByNewton(stage);
    } else if (!substitute(stage)) {
      for (const std::size_t tear : stage.tears) streams_[tear] = Stream::empty(streams_[tear].cells.size());
      solveByNewton(stage);
      stage.stubborn = stage.tears.size() > stage.primed.size();
    }
  }
}

}  // namespace gibbsflow
