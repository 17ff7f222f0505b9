#include "core/solver/grid_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/limits.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

/// The project on another grid, started from a near solution. Not solved if that grid is not allowed.
Solution solveOn(const Solution& near, const Registry& registry, const std::stop_token& stop, int refine,
                 double minFactor = 1, double maxFactor = 1) {
  const SizeGrid& grid = near.flowsheet->grid();
  Project project = near.flowsheet->project();
  project.set("size_grid.refine", refine);
  project.set("size_grid.min", grid.min() * minFactor);
  project.set("size_grid.max", grid.max() * maxFactor);
  project.set("solver.method", "newton");
  project.set("solver.tolerance", std::min(near.flowsheet->settings().tolerance, SolverSettings().tolerance));
  project.set("solver.max_passes", SolverSettings().maxPasses);
  const std::shared_ptr<const Flowsheet> flowsheet = Flowsheet::check(std::move(project), registry);
  return flowsheet->solvable() ? solve(flowsheet, {&near, stop}) : Solution();
}

/// The largest relative change that the other grid makes to what leaves the flowsheet, in words, if it matters.
std::string shiftOfProducts(const Solution& solution, const Solution& other) {
  double worst = 2e-3;
  std::string words;
  for (std::size_t s = 0; other.solved() && s < solution.streams.size(); ++s) {
    const PlacedStream& stream = solution.flowsheet->streams()[s];
    for (const char* key : {"solids", "d50", "d90", "ssa", "number"}) {
      const std::optional<double> here = readStream(solution.streams[s], solution.flowsheet->grid(), key);
      const std::optional<double> there = readStream(other.streams[s], other.flowsheet->grid(), key);
      if (stream.to || !here || !there || std::abs(*there - *here) <= worst * std::max(*here, *there)) continue;
      worst = std::abs(*there - *here) / std::max(*here, *there);
      words = fmt::format("{}.{} would be {:.5g} instead of {:.5g}", stream.name, key, *there, *here);
    }
  }
  return words;
}

constexpr double widening = 4;

/// How near to that of infinitely fine bins a stream's result is promised to be.
constexpr std::pair<const char*, double> promised[]{{"solids", 0.005},   {"d10", 0.005}, {"d50", 0.005},
                                                    {"ssa", 0.005},      {"d90", 0.01},  {"number", 0.01},
                                                    {"passing_45", 0.02}};
constexpr double finesSize = 45;
constexpr double leastPromisedFines = 1e-3;  // share of the mass

/// The streams that take a fair part of the solids out of the flowsheet.
std::vector<std::size_t> productsOf(const Solution& solution) {
  constexpr double fairPart = 0.05;
  std::vector<std::size_t> products;
  double total = 0;
  for (std::size_t s = 0; s < solution.streams.size(); ++s) {
    if (solution.flowsheet->streams()[s].to) continue;
    products.push_back(s);
    total += solution.streams[s].gibbsiteFlow();
  }
  std::erase_if(products, [&](std::size_t s) { return !(solution.streams[s].gibbsiteFlow() > fairPart * total); });
  return products;
}

double finesShare(const Stream& stream, const SizeGrid& grid) {
  return PassingCurve(grid, stream.cells).passing(finesSize).value_or(0);
}

/// By the fourth difference of the cells, which is next to nothing for a smooth distribution. In generated plants the
/// error of the share under 45 µm stays below this difference.
bool hasKinkAmongFines(const Stream& stream, const SizeGrid& grid) {
  constexpr double roughest = 0.01;
  const auto at = static_cast<std::size_t>(std::ranges::upper_bound(grid.edges(), finesSize) - grid.edges().begin());
  const double share = finesShare(stream, grid);
  if (at < 4 || at + 3 > grid.cellCount() || share < leastPromisedFines) return false;
  const std::vector<double>& m = stream.cells;
  double largest = 0;
  for (std::size_t i = at - 2; i <= at; ++i)
    largest = std::max(largest, std::abs(m[i - 2] - 4 * m[i - 1] + 6 * m[i] - 4 * m[i + 1] + m[i + 2]));
  return largest > roughest * share * stream.gibbsiteFlow();
}

/// Whether a loop makes most of its own solids, and yet takes little from its liquor. Its production is then a small
/// difference between particles made and lost.
bool nearsWashout(const Solution& solution) {
  constexpr double leastYield = 0.12;
  double dissolved = 0;
  double fed = 0;
  double leaving = 0;
  for (std::size_t s = 0; s < solution.streams.size(); ++s) {
    const PlacedStream& placed = solution.flowsheet->streams()[s];
    if (!placed.to) leaving += solution.streams[s].gibbsiteFlow();
    if (solution.flowsheet->units()[placed.from].type->hasInlet) continue;
    dissolved += solution.streams[s].liquor.dissolvedGibbsite();
    fed += solution.streams[s].gibbsiteFlow();
  }
  return !solution.history.empty() && leaving > 2 * fed && leaving - fed < leastYield * dissolved;
}

std::optional<Message> compareWithFiner(const Solution& solution, std::span<const std::size_t> products,
                                        const std::stop_token& stop) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  const int refine = 2 * flowsheet.grid().refine();
  Registry types;  // a flowsheet does not keep its registry, but its units know their types
  for (const PlacedUnit& unit : flowsheet.units()) {
    if (findType(types, unit.type->name) == nullptr) types.push_back(*unit.type);
  }
  const Solution finer = solveOn(solution, types, stop, refine);
  if (finer.status == SolveStatus::notSolved || finer.status == SolveStatus::cancelled) return std::nullopt;
  // The error falls as 1/refine², which makes it 4/3 of the shift. Near a cutoff it falls less evenly.
  constexpr double errorPerShift = 1.7;
  double worst = 1;
  std::string words = finer.solved() ? "" : "no steady state is found";
  for (const std::size_t s : finer.solved() ? products : std::span<const std::size_t>()) {
    for (const auto& [key, tolerance] : promised) {
      if (std::string_view(key) == "passing_45" &&
          finesShare(solution.streams[s], flowsheet.grid()) < leastPromisedFines)
        continue;
      const double here = readStream(solution.streams[s], flowsheet.grid(), key).value_or(0);
      const double there = readStream(finer.streams[s], finer.flowsheet->grid(), key).value_or(here);
      const double miss = errorPerShift * std::abs(there - here) / (tolerance * here);
      if (!(miss > worst)) continue;
      worst = miss;
      words = fmt::format("{}.{} is {:.4g} instead of {:.4g}", flowsheet.streams()[s].name, key, there, here);
    }
  }
  if (words.empty()) return std::nullopt;
  return Message{
      Severity::warning, "size_grid.refine",
      fmt::format("the default grid is too coarse for the promised accuracy here{}: with refine {}, {}. Raise "
                  "size_grid.refine, or see --grid-error",
                  nearsWashout(solution) ? ", close to washout" : "", refine, words)};
}

}  // namespace

std::optional<Message> doubtOfDefaultGrid(const Solution& solution, const std::stop_token& stop) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  if (flowsheet.project().find("size_grid.refine") != nullptr) return std::nullopt;
  const std::vector<std::size_t> products = productsOf(solution);
  const auto kinked = [&](std::size_t s) { return hasKinkAmongFines(solution.streams[s], flowsheet.grid()); };
  if (!nearsWashout(solution) && std::ranges::none_of(products, kinked)) return std::nullopt;
  return compareWithFiner(solution, products, stop);
}

GridError::GridError(const Solution& solution, const Registry& registry, const std::stop_token& stop)
    : solution_(&solution) {
  const SizeGrid& grid = solution.flowsheet->grid();
  const int refine = grid.refine();
  // Finer grids tell most, but cost the cube of their cells. A grid that is already fine is judged by coarser ones.
  constexpr int affordableCells = 600;
  const int finest = std::min(limits::refine, affordableCells / static_cast<int>(grid.binCount()));
  std::vector<int> refines{std::max(2 * refine, 4), std::min(std::max(4 * refine, 8), finest)};
  if (refines[1] < refines[0] * 3 / 2)
    refines = {(refine + 1) / 2, std::min(2 * refine, limits::cells / static_cast<int>(grid.binCount()))};
  if (refines[1] > limits::refine || refines[1] < refine * 3 / 2) refines = {(refine + 3) / 4, (refine + 1) / 2};
  others_.reserve(refines.size());
  for (const int other : refines) {
    others_.push_back(solveOn(others_.empty() ? solution : others_.back(), registry, stop, other));
    if (others_.back().solved()) continue;
    messages_.push_back({Severity::warning, "size_grid.refine",
                         fmt::format("there is no error estimate, since refine {} could not be solved: {}", other,
                                     others_.back().statusText())});
    others_.clear();
    return;
  }
  warnOfEnds(registry, stop);
}

void GridError::warnOfEnds(const Registry& registry, const std::stop_token& stop) {
  const int refine = solution_->flowsheet->grid().refine();
  wider_ = solveOn(*solution_, registry, stop, refine, 1 / widening, widening);
  if (wider_.solved() && shiftOfProducts(*solution_, wider_).empty()) return;
  for (const bool lower : {true, false}) {
    const Solution oneEnd = solveOn(*solution_, registry, stop, refine, lower ? 1 / widening : 1, lower ? 1 : widening);
    const std::string shift = shiftOfProducts(*solution_, oneEnd);
    const char* tag = lower ? "size_grid.min" : "size_grid.max";
    if (!oneEnd.solved())
      messages_.push_back({Severity::warning, tag,
                           "the estimate leaves out this end of the grid, since a wider one could not be solved"});
    if (shift.empty()) continue;
    messages_.push_back({Severity::warning, tag,
                         fmt::format("the grid cuts off particles that matter: with this end {} times {}, {}", widening,
                                     lower ? "lower" : "higher", shift)});
  }
}

std::optional<double> GridError::of(std::string_view tag) const {
  const Tag resolved = solution_->flowsheet->resolve(tag);
  const std::optional<double> value = solution_->read(resolved).number;
  if (!value || others_.empty() || tag.starts_with("solver.stability.")) return std::nullopt;
  if (resolved.kind == Tag::Kind::solver || splitTag(tag).name == "solver" || splitTag(tag).name == "size_grid")
    return 0.0;

  // The scheme's error falls as 1/refine², so the two finest grids give the limit, and the step to it its own doubt.
  std::vector<std::pair<double, double>> points{{solution_->flowsheet->grid().refine(), *value}};
  for (const Solution& other : others_) {
    const std::optional<double> there = other.number(tag);
    if (!there) return std::nullopt;
    points.emplace_back(other.flowsheet->grid().refine(), *there);
  }
  std::sort(points.begin(), points.end());
  const auto [coarse, atCoarse] = points[1];
  const auto [fine, atFine] = points[2];
  const double lastStep = (atFine - atCoarse) / (fine * fine / (coarse * coarse) - 1);
  // The coarsest grid guards against two fine ones that agree by chance.
  const double expectedStep = std::abs(atCoarse - points[0].second) * std::pow(points[0].first / fine, 2) / 2;
  const double ends = wider_.solved() ? std::abs(wider_.number(tag).value_or(*value) - *value) : 0;
  // A cutoff falls differently in the cells of each grid, so convergence is not quite even.
  constexpr double safety = 1.6;
  return safety * (std::abs(atFine + lastStep - *value) + ends) + 2.5 * std::abs(lastStep) + expectedStep;
}

}  // namespace gibbsflow
