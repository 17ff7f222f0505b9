#include "core/dynamics/modes.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/dynamics/implicit_sweep.hpp"
#include "core/dynamics/passage.hpp"
#include "core/dynamics/rest.hpp"
#include "core/dynamics/rightmost.hpp"
#include "core/model/flowsheet/tangent.hpp"

namespace gibbsflow {
namespace {

using Vector = std::vector<double>;

/// For each unit, those that it acts on: by its streams, by formulas that read it, and through PI controllers.
std::vector<std::vector<std::size_t>> influences(const Flowsheet& flowsheet) {
  std::vector<std::vector<std::size_t>> actsOn(flowsheet.units().size());
  for (const PlacedStream& stream : flowsheet.streams()) {
    if (stream.to) actsOn[stream.from].push_back(*stream.to);
  }
  const Formulas& formulas = flowsheet.formulas();
  const auto closureOf = [&formulas](std::optional<std::size_t> formula) {
    return formula ? formulas.closure({&*formula, 1}) : std::vector<std::size_t>();
  };
  // A controller's units and its result stay together, or a part would have its integral without its loop.
  const auto link = [&](const Tag& read, std::size_t unit, bool bothWays) {
    if (read.settable()) return;
    const std::size_t source = read.kind == Tag::Kind::stream ? flowsheet.streams()[read.index].from : read.index;
    actsOn[source].push_back(unit);
    if (bothWays) actsOn[unit].push_back(source);
  };
  const auto linkInputs = [&](std::span<const std::size_t> needed, std::size_t unit, bool bothWays) {
    for (const std::size_t i : needed) {
      for (const Formula::Input& input : formulas.all()[i].inputs) link(input.tag, unit, bothWays);
    }
  };
  for (std::size_t f = 0; f < formulas.all().size(); ++f) {
    const Formula& formula = formulas.all()[f];
    if (!formula.unit || !formula.use.active) continue;
    const std::vector<std::size_t> needed = closureOf(f);
    linkInputs(needed, *formula.unit, false);
    for (const Controller& controller : flowsheet.controllers()) {
      if (!controller.gain || std::ranges::count(needed, formulas.find(controller.name)) == 0) continue;
      link(controller.target, *formula.unit, true);
      linkInputs(closureOf(formulas.find(controller.target.text)), *formula.unit, true);
    }
  }
  return actsOn;
}

std::vector<Part> partsThatActBack(const Flowsheet& flowsheet) {
  const std::vector<std::vector<std::size_t>> actsOn = influences(flowsheet);
  Network network{std::vector<Network::Node>(actsOn.size())};
  for (std::size_t u = 0; u < actsOn.size(); ++u) {
    network.units[u].name = flowsheet.units()[u].name;
    network.units[u].firstOutlet = network.streamNames.size();
    network.units[u].outletCount = actsOn[u].size();
    for (const std::size_t target : actsOn[u]) {
      network.units[target].inlets.push_back(network.streamNames.size());
      network.streamNames.emplace_back();
    }
  }
  return splitIntoParts(network);
}

/// The slope of a circuit's rates at rest, in the scaled entries of its state that can move.
class Slope {
 public:
  Slope(Circuit& circuit, const Solution& steady, bool exact, const std::stop_token& stop)
      : circuit_(circuit),
        central_(exact),
        stop_(stop),
        rest_(exact ? stateAtRest(circuit, steady) : circuit.restingState()),
        scales_(rest_.size()),
        base_(rest_.size()),
        moved_(rest_.size()),
        ahead_(rest_.size()) {
    // On another grid a controller's result is a little off its value, which must not move its parameter.
    LiveParameters& parameters = circuit.parameters();
    for (Regulator& regulator : parameters.regulators()) regulator.told = [](double /*time*/) { return std::nullopt; };
    circuit.find(0, rest_);
    for (Regulator& regulator : parameters.regulators()) {
      const double wanted = parameters.wantedBy(regulator);
      regulator.offset = parameters.resultOf(regulator, 0, circuit.results()).value_or(wanted) - wanted;
      regulator.told = nullptr;
    }
    circuit.straighten(rest_);
    ratesAt(rest_, base_);
    circuit.scales(rest_, scales_);
    chooseEntries();
  }

  const Vector& disturbance() const { return disturbance_; }

  void multiply(std::span<double> vector) {
    constexpr double differenceStep = 1e-7;
    if (stop_.stop_requested()) throw UnitFailure("it was stopped");
    const double step = differenceStep / std::abs(std::ranges::max(vector, {}, [](double x) { return std::abs(x); }));
    const auto ratesAfter = [&](double multiple, Vector& rates) {
      moved_ = rest_;
      for (std::size_t k = 0; k < entries_.size(); ++k)
        moved_[entries_[k]] += multiple * vector[k] * scales_[entries_[k]];
      ratesAt(moved_, rates);
    };
    ratesAfter(step, ahead_);
    if (central_) ratesAfter(-step, base_);
    for (std::size_t k = 0; k < entries_.size(); ++k)
      vector[k] = (ahead_[entries_[k]] - base_[entries_[k]]) / ((central_ ? 2 : 1) * step * scales_[entries_[k]]);
  }

  std::function<void(std::span<double>)> preconditioner(double shift) {
    circuit_.find(0, rest_);
    return [this, sweep = std::make_shared<ImplicitSweep>(circuit_, 1 / shift)](std::span<double> vector) {
      std::ranges::fill(moved_, 0);
      for (std::size_t k = 0; k < entries_.size(); ++k) moved_[entries_[k]] = vector[k] * scales_[entries_[k]];
      sweep->solve(moved_);
      for (std::size_t k = 0; k < entries_.size(); ++k) vector[k] = moved_[entries_[k]] / scales_[entries_[k]];
    };
  }

 private:
  void ratesAt(const Vector& state, Vector& rates) {
    circuit_.find(0, state);
    circuit_.rates(state, rates);
  }

  void chooseEntries() {
    // The last cell keeps what would grow out of it, which is a mode of the grid and not of the plant.
    constexpr double negligible = 1e-6;
    for (const Station& station : circuit_.stations()) {
      for (std::size_t first = station.offset; station.spills() && first < station.offset + station.size;
           first += circuit_.rowCount()) {
        const std::span<const double> rows = std::span(rest_).subspan(first, circuit_.rowCount());
        const double solids = sum(rows.subspan(tangent::firstCell));
        const bool seeded = solids > 0;
        const std::size_t count =
            seeded ? rows.size() - (rows.back() < negligible * solids ? 1 : 0) : tangent::firstCell;
        for (std::size_t row = 0; row < count; ++row) {
          if (row != tangent::boundSoda || seeded) entries_.push_back(first + row);
        }
      }
    }
    for (std::size_t i = circuit_.firstIntegral(); i < rest_.size(); ++i) entries_.push_back(i);
    if (entries_.empty()) return;

    // What answers no disturbance, such as a held temperature, is no part of the state.
    std::minstd_rand random;
    for (std::size_t k = 0; k < entries_.size(); ++k)
      disturbance_.push_back(static_cast<double>(random()) / std::minstd_rand::max() - 0.25);
    Vector answer = disturbance_;
    multiply(answer);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < answer.size(); ++k) {
      if (answer[k] != 0) entries_[kept++] = entries_[k];
    }
    entries_.resize(kept);
    disturbance_.resize(kept);
  }

  Circuit& circuit_;
  bool central_;
  const std::stop_token& stop_;
  Vector rest_;
  Vector scales_;
  Vector base_;
  Vector moved_;
  Vector ahead_;
  std::vector<std::size_t> entries_;
  Vector disturbance_;
};

/// Each shift shows the eigenvalues of about its own size.
std::optional<std::complex<double>> searchShifts(Slope& slope, double lowest, double highest, bool exact) {
  constexpr double ratio = 8;
  const double tolerance = exact ? 1e-5 : 3e-3;
  const auto search = [&](double shift) {
    const auto multiply = [&slope](std::span<double> vector) { slope.multiply(vector); };
    return rightmostEigenvalue({shift, multiply, slope.preconditioner(shift), slope.disturbance(), tolerance});
  };
  std::optional<std::complex<double>> rightmost;
  const auto keep = [&rightmost](std::optional<std::complex<double>> value) {
    if (value && (!rightmost || value->real() > rightmost->real())) rightmost = value;
  };
  // Where the seed goes round many times, the slowest modes crowd together far below the first shift.
  constexpr int mostDescents = 2;
  for (int k = 0; k <= mostDescents; ++k) {
    const double shift = lowest / std::pow(ratio, k);
    const auto [converged, likeliest] = search(shift);
    keep(converged);
    if (converged && (converged == likeliest || !likeliest || std::abs(*likeliest) > shift / ratio)) break;
  }
  for (int k = 1; lowest * std::pow(ratio, k - 1) < highest; ++k) {
    const double shift = lowest * std::pow(ratio, k);
    const std::optional<std::complex<double>> value = search(shift).converged;
    if (value && (!rightmost || std::abs(*value) > shift / ratio)) keep(value);
  }
  return rightmost;
}

/// Whatever disturbs a pipe near plug flow leaves with the slurry, unless a loop, formula or controller brings it back.
/// Its eigenvalues are so ill-conditioned that a search would find only rounding.
std::optional<SlowestMode> modeOfLonePipe(const Part& part, const Solution& steady) {
  constexpr double leastSharpness = 5;
  const auto [hours, sharpness] = part.tears.empty() ? residenceIn(part.units.front(), steady) : Residence();
  if (sharpness < leastSharpness) return std::nullopt;
  return hours > 0 ? SlowestMode{-sharpness / hours, hours} : SlowestMode();
}

SlowestMode modeOf(Circuit& circuit, const Solution& steady, bool exact, const std::stop_token& stop) {
  Slope slope(circuit, steady, exact, stop);
  if (slope.disturbance().empty()) return {};
  SlowestMode mode;
  double shortest = HUGE_VAL;
  double washing = HUGE_VAL;  // of the slowest vessel; no tracer leaves the circuit faster than this
  for (const Station& station : circuit.stations()) {
    if (!station.spills()) continue;
    const double hours = fillingTime(station, *steady.flowsheet);
    mode.hours += hours;
    washing = std::min(washing, station.holdUp->compartments() == 1 ? station.holdUp->turnover()
                                                                    : station.holdUp->sharpness() / hours);
    shortest = std::min(shortest, hours);
  }
  for (const Regulator& regulator : circuit.parameters().regulators()) {
    if (mode.hours == 0) mode.hours = regulator.controller->integralTime;
    shortest = std::min(shortest, regulator.controller->integralTime);
  }

  const std::size_t size = slope.disturbance().size();
  const std::size_t oneTank = circuit.rowCount() + circuit.parameters().regulators().size();
  constexpr std::size_t small = 260;
  if (size <= std::min(exact ? small : oneTank, small)) {
    mode.value = rightmostOfAll(size, [&slope](std::span<double> vector) { slope.multiply(vector); });
  } else {
    // Slurry swings no faster than it goes round its loop. A formula or a controller can make one vessel do so.
    mode.value = searchShifts(slope, 1 / mode.hours, circuit.parameters().moving() ? 1 / shortest : 0, exact);
  }
  if (!mode.value) throw UnitFailure("no eigenvalue converged", circuit.stations().front().placed->name);
  // Large particles wash out like a tracer. The top of the grid breaks their band of modes into slow pairs beside it.
  const double turning = std::abs(mode.value->imag());
  constexpr double nearEdge = 0.9;
  const bool ofTheGrid = turning > 0 && turning < washing / 2 && mode.value->real() < -nearEdge * washing;
  if (ofTheGrid || mode.value->real() < -washing) mode.value = -washing;
  return mode;
}

}  // namespace

SlowestMode findSlowestMode(const Solution& steady, const SizeGrid& grid, const std::vector<Stream>& streams,
                            const std::stop_token& stop) {
  const Flowsheet& flowsheet = *steady.flowsheet;
  const bool regulated =
      std::ranges::any_of(flowsheet.controllers(), [](const Controller& c) { return c.gain.has_value(); });
  const auto holds = [&](std::size_t unit) { return flowsheet.units()[unit].model->holdUp() != nullptr; };
  SlowestMode slowest;
  for (const Part& part : partsThatActBack(flowsheet)) {
    if (!regulated && std::ranges::none_of(part.units, holds)) continue;
    std::optional<SlowestMode> mode = modeOfLonePipe(part, steady);
    if (!mode) {
      Circuit circuit(steady.flowsheet, {grid, part.units, streams, steady.formulaValues, &steady});
      mode = modeOf(circuit, steady, grid == flowsheet.grid(), stop);
    }
    if (mode->value && (!slowest.value || mode->value->real() > slowest.value->real())) slowest = *mode;
  }
  return slowest;
}

}  // namespace gibbsflow
