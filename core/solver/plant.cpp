#include "core/solver/plant.hpp"

#include <algorithm>
#include <cmath>

#include "core/solver/iteration.hpp"
#include "core/solver/results.hpp"
#include "core/solver/room.hpp"
#include "core/solver/self_reading_unit.hpp"
#include "core/solver/starts.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {

Plant::Plant(const Flowsheet& flowsheet, const SolveOptions& options, std::vector<PassRecord>& history)
    : flowsheet_(flowsheet),
      options_(options),
      history_(history),
      grid_(flowsheet.grid()),
      values_(flowsheet.formulas().startValues()) {
  for (const PlacedUnit& unit : flowsheet.units()) {
    network_.units.push_back({unit.name, unit.inlets, unit.firstOutlet, unit.outletNames.size(), unit.ports});
    models_.push_back(unit.model);
  }
  for (const PlacedStream& stream : flowsheet.streams()) network_.streamNames.push_back(stream.name);
  parts_ = splitIntoParts(network_);
  checkRoomToSolve(network_, parts_, models_, flowsheet.settings().method == SolverMethod::newton);
  state_.streams.assign(flowsheet.streams().size(), Stream::empty(flowsheet.grid().cellCount()));

  const std::vector<Formula>& formulas = flowsheet.formulas().all();
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    const Formula& formula = formulas[i];
    if (!formula.unit || !formula.use.active || !(formula.readsResults || formula.controlled)) continue;
    LiveUnit& unit = live_[*formula.unit];
    unit.formulas.push_back(i);
    if (!formula.readsResults) continue;
    values_[i] = formula.use.standIn;
    (readsOnlyItsUnit(flowsheet, i) ? unit.own : remote_).push_back(i);
  }
  if (options.start != nullptr && options.start->solved()) startFrom(*options.start);
}

void Plant::startFrom(const Solution& earlier) {
  const Flowsheet& old = *earlier.flowsheet;
  for (std::size_t s = 0; s < state_.streams.size(); ++s) {
    if (const std::optional<std::size_t> same = old.findStream(network_.streamNames[s])) {
      state_.streams[s] = earlier.streams[*same];
      state_.streams[s].cells = regrid(old.grid(), earlier.streams[*same].cells, flowsheet_.grid());
      state_.warm = true;
    }
  }
  state_.memory = earlier.memory;
  const std::vector<Formula>& formulas = flowsheet_.formulas().all();
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    const auto known = earlier.formulaValues.find(formulas[i].use.tag);
    const bool searchedFor = formulas[i].readsResults || formulas[i].use.formula.isNull();
    if (searchedFor && known != earlier.formulaValues.end()) values_[i] = formulas[i].use.range.clamp(known->second);
  }
}

std::shared_ptr<const Unit> Plant::makeModel(std::size_t unit, const SizeGrid& grid) const {
  const auto live = live_.find(unit);
  if (live == live_.end() || live->second.own.empty()) return flowsheet_.buildUnit(unit, grid, byTag_);
  return std::make_shared<SelfReadingUnit>(flowsheet_, unit, grid, live->second.own, values_);
}

void Plant::updateModels() {
  const Formulas& formulas = flowsheet_.formulas();
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const Formula& formula = formulas.all()[i];
    if (!formula.controlled || formula.readsResults) continue;
    if (const std::string fault = formulas.evaluate(i, values_, {}); !fault.empty())
      throw InputError(formula.use.tag, fault);
  }
  byTag_ = formulas.byTag(values_);
  for (auto& [unit, live] : live_) {
    std::vector<double> now;
    for (const std::size_t formula : live.formulas) now.push_back(values_[formula]);
    if (now != live.builtWith || !live.own.empty() || !models_[unit]) models_[unit] = makeModel(unit, grid_);
    live.builtWith = std::move(now);
  }
  for (std::size_t unit = 0; unit < models_.size(); ++unit) {
    if (!models_[unit]) models_[unit] = makeModel(unit, grid_);
  }
}

void Plant::useRefine(int refine) {
  if (refine == grid_.refine()) return;
  const bool own = refine == flowsheet_.grid().refine();
  const SizeGrid grid = own ? flowsheet_.grid() : flowsheet_.grid().withRefine(refine);
  for (Stream& stream : state_.streams) {
    stream.cells = regrid(grid_, stream.cells, grid);
    if (refine > grid_.refine()) smoothTail(stream.cells, refine);
  }
  state_.memory.clear();
  grid_ = grid;
  for (std::size_t unit = 0; unit < models_.size(); ++unit) {
    models_[unit] = own ? flowsheet_.units()[unit].model : nullptr;
    if (const auto live = live_.find(unit); live != live_.end()) live->second.builtWith.clear();
  }
}

void Plant::returnTo(const Start& start) {
  useRefine(flowsheet_.grid().refine());
  values_ = start.values;
  state_ = start.state;
  keepBranch_ = false;
  routes_.clear();
}

bool Plant::hasLoops() const {
  return std::ranges::any_of(parts_, [](const Part& part) { return !part.tears.empty(); });
}

void Plant::record(PassRecord pass) {
  pass.pass = static_cast<int>(history_.size()) + 1;
  history_.push_back(pass);
  if (options_.progress) options_.progress(pass);
}

void Plant::noteRoute(std::string_view route) {
  if (std::ranges::find(routes_, route) == routes_.end()) routes_.push_back(route);
}

void Plant::keepOwnValues() {
  for (const auto& [unit, live] : live_) {
    if (!live.own.empty()) static_cast<const SelfReadingUnit&>(*models_[unit]).copyValuesTo(values_);
  }
}

std::vector<Loop> Plant::passOnce(std::span<const Matrix> guesses) {
  if (options_.stop.stop_requested()) throw Interruption{SolveStatus::cancelled};
  if (outOfPasses()) throw Interruption{SolveStatus::notConverged};
  ++passes_;
  updateModels();
  std::vector<Loop> loops;
  double residual = 0;
  for (const Part& part : parts_) {
    Models models;
    for (const std::size_t unit : part.units) models.push_back(models_[unit]);
    Loop loop(network_, part, std::move(models), state_.streams, grid_);
    loop.startFrom(state_.streams, grid_);
    if (!part.tears.empty()) loop.setGuess(guesses.empty() ? loop.guess() : guesses[loops.size()]);
    loop.pass();
    loop.copyOutletsTo(state_.streams, grid_);
    if (part.tears.empty()) continue;
    residual = std::max(residual, ChangeNorm(loop).size(loop.residual()));
    loops.push_back(std::move(loop));
  }
  keepOwnValues();
  record({passes_, residual, grid_.refine()});
  return loops;
}

NetworkOutcome Plant::settle(double tolerance) {
  SolverSettings settings = flowsheet_.settings();
  settings.tolerance = tolerance;
  if (passes_ >= settings.maxPasses) {
    return {
        SolveStatus::notConverged,
        {{Severity::error, "solver.max_passes", "all passes are used, and formulas or controllers are still moving"}}};
  }
  settings.maxPasses -= passes_;
  const auto progress = [this](const PassRecord& pass) { record(pass); };
  const auto onGrid = [this](std::size_t unit, const SizeGrid& grid) { return makeModel(unit, grid); };
  const bool mayRetry = !live_.empty() && state_.warm;
  const NetworkState before = mayRetry ? state_ : NetworkState();
  NetworkOutcome outcome;
  try {
    updateModels();
    outcome = solveNetwork({network_, parts_, models_, onGrid, settings, options_.stop, progress, keepBranch_}, state_);
  } catch (const InputError& error) {
    outcome = {SolveStatus::badFormula, error.messages()};
  }
  passes_ += outcome.passes;
  if (outcome.status != SolveStatus::solved) {
    if (mayRetry) state_ = before;
    return outcome;
  }
  for (const std::string_view route : outcome.routes) noteRoute(route);
  keepOwnValues();
  return outcome;
}

std::optional<double> Plant::readResult(const Tag& tag) const {
  if (tag.kind == Tag::Kind::stream) return tag.query.read(state_.streams[tag.index], grid_);
  if (!models_[tag.index]) return std::nullopt;  // its formulas have given no model on this grid
  return readReport(tag, reportOn(flowsheet_.units()[tag.index], *models_[tag.index], state_.streams), grid_);
}

std::vector<double> Plant::evaluateFormulas() const {
  std::vector<double> values = values_;
  flowsheet_.formulas().update(values, [this](const Tag& tag) { return readResult(tag); });
  return values;
}

}  // namespace gibbsflow
