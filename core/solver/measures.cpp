#include "core/solver/measures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"

namespace gibbsflow {
namespace {

// The totals of a stream: its components and bound soda as in a tangent, and then these.
constexpr std::size_t solidsTotal = tangent::boundSoda + 1;
constexpr std::size_t surfaceTotal = solidsTotal + 1;
constexpr std::size_t countTotal = surfaceTotal + 1;
using Totals = std::array<double, countTotal + 1>;

Totals totalsOf(std::span<const double> packed, const SizeGrid& grid) {
  Totals totals{};
  std::copy_n(packed.begin(), solidsTotal, totals.begin());
  const double* cells = packed.data() + tangent::firstCell;
  const double* masses = grid.particleMasses().data();
  const double* areas = grid.particleAreas().data();
  const std::size_t cellCount = grid.cellCount();
  double solids = 0;
  double surface = 0;
  double count = 0;
#pragma omp simd reduction(+ : solids, surface, count)
  for (std::size_t i = 0; i < cellCount; ++i) {
    const double particles = cells[i] / masses[i];
    solids += cells[i];
    surface += particles * areas[i];
    count += particles;
  }
  totals[solidsTotal] = solids;
  totals[surfaceTotal] = surface;
  totals[countTotal] = count;
  return totals;
}

std::vector<Totals> totalsOf(const Matrix& tears, const SizeGrid& grid) {
  std::vector<Totals> totals;
  for (std::size_t t = 0; t < tears.rows(); ++t) totals.push_back(totalsOf(tears.row(t), grid));
  return totals;
}

Totals totalsOfFeed(const Loop& loop) {
  std::vector<double> packed(tangent::rowCount(loop.feed()));
  tangent::pack(loop.feed(), packed);
  return totalsOf(packed, loop.grid());
}

void raise(Totals& most, const Totals& other, double factor = 1) {
  for (std::size_t q = 0; q < most.size(); ++q) most[q] = std::max(most[q], factor * other[q]);
}

double liquorOf(const Totals& totals) {
  double sum = 0;
  for (std::size_t c = 0; c < componentCount; ++c) sum += totals[c];
  return sum;
}

double inverseOr0(double value) {
  return value > 1e-250 ? 1 / value : 0;
}

}  // namespace

ChangeNorm::ChangeNorm(const Loop& loop) : weights_(loop.guess()) {
  const SizeGrid& grid = loop.grid();
  std::vector<Totals> totals = totalsOf(weights_, grid);
  const std::vector<Totals> produced = totalsOf(loop.produced(), grid);
  // A stream that is all but empty is judged against the others, since it has no size of its own.
  constexpr double traceShare = 1e-6;
  Totals floor{};
  raise(floor, totalsOfFeed(loop), traceShare);
  for (std::size_t t = 0; t < totals.size(); ++t) {
    raise(totals[t], produced[t]);
    raise(floor, totals[t], traceShare);
  }
  floor[tangent::boundSoda] = std::max(floor[tangent::boundSoda], floor[solidsTotal]);
  for (std::size_t t = 0; t < totals.size(); ++t) {
    const double mass = liquorOf(totals[t]) + totals[t][solidsTotal];
    raise(totals[t], floor);
    const std::span<double> weights = weights_.row(t);
    for (std::size_t q = 0; q < solidsTotal; ++q) weights[q] = inverseOr0(totals[t][q]);
    weights[tangent::temperature] = mass * inverseOr0(liquorOf(totals[t]) + totals[t][solidsTotal]) / 100;
    const double perMass = inverseOr0(totals[t][solidsTotal]);
    const double perParticle = inverseOr0(totals[t][countTotal]);
    for (std::size_t i = 0; i < grid.cellCount(); ++i)
      weights[tangent::firstCell + i] = perMass + perParticle / grid.particleMasses()[i];
  }
}

double ChangeNorm::size(const Matrix& change) const {
  double largest = 0;
  for (std::size_t t = 0; t < change.rows(); ++t) {
    double sum = 0;
    for (std::size_t i = 0; i < change.columns(); ++i) sum += std::abs(change(t, i)) * weights_(t, i);
    if (!std::isfinite(sum)) return INFINITY;
    largest = std::max(largest, sum);
  }
  return largest;
}

double ChangeNorm::innerProduct(const Matrix& a, const Matrix& b) const {
  const std::span<const double> weights = weights_.entries();
  double sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) sum += (a.entries()[i] * weights[i]) * (b.entries()[i] * weights[i]);
  return sum;
}

double travel(const Loop& loop, const Matrix& from, const Matrix& step, double minorShare) {
  const SizeGrid& grid = loop.grid();
  constexpr double kelvinPerUnit = 20;
  const std::vector<Totals> before = totalsOf(from, grid);
  const std::vector<Totals> change = totalsOf(step, grid);
  Totals floor{};
  raise(floor, totalsOfFeed(loop), minorShare);
  for (const Totals& totals : before) raise(floor, totals, minorShare);
  for (std::size_t c = 0; c < componentCount; ++c) floor[c] = std::max(floor[c], 1e-3 * floor[solidsTotal]);
  double farthest = 0;
  for (std::size_t t = 0; t < before.size(); ++t) {
    for (std::size_t q = 0; q < floor.size(); ++q) {
      if (q == tangent::boundSoda) continue;
      if (!std::isfinite(change[t][q])) return INFINITY;
      if (floor[q] == 0) continue;
      const double factor = 1 + change[t][q] / (before[t][q] + floor[q]);
      if (!(factor > 0)) return INFINITY;
      farthest = std::max({farthest, factor, 1 / factor});
    }
    const double mass = liquorOf(before[t]) + before[t][solidsTotal];
    const double weight = mass * inverseOr0(mass + liquorOf(floor) + floor[solidsTotal]);
    farthest = std::max(farthest, 1 + weight * std::abs(step(t, tangent::temperature)) / kelvinPerUnit);
  }
  return std::log(farthest);
}

double imbalance(const Loop& loop) {
  Stream gain = Stream::empty(loop.grid().cellCount());
  Stream ofTear;
  const Matrix residual = loop.residual();
  for (std::size_t t = 0; t < residual.rows(); ++t) {
    tangent::unpack(residual.row(t), ofTear);
    gain.addFlows(ofTear);
  }
  const ElementAmounts gained = gain.elements();
  const ElementAmounts fed = loop.feed().elements();
  double worst = 0;
  for (std::size_t e = 0; e < fed.size(); ++e) worst = std::max(worst, std::abs(gained[e]) * inverseOr0(fed[e]));
  return worst;
}

double tornSolids(const Loop& loop) {
  double most = 0;
  for (const Loop::Tear& tear : loop.tears()) most = std::max(most, loop.streams()[tear.produced].gibbsiteFlow());
  return most;
}

std::size_t firstOfCoarsest(std::span<const double> cells, double share) {
  const double wanted = share * sum(cells);
  std::size_t first = cells.size() - 1;
  for (double held = cells.back(); first > 0 && held < wanted;) held += cells[--first];
  return first;
}

std::optional<BuildUp> findBuildUp(const Loop& loop) {
  constexpr double manyPasses = 1e3;
  const Stream discharge = loop.discharge();
  const auto examine = [&](double (*amount)(const Stream&), double supply,
                           std::string_view what) -> std::optional<BuildUp> {
    std::size_t fullest = 0;
    const auto held = [&](std::size_t t) { return amount(loop.streams()[loop.tears()[t].produced]); };
    double gain = 0;
    for (std::size_t t = 0; t < loop.tears().size(); ++t) {
      gain += held(t) - amount(loop.streams()[loop.tears()[t].guessed]);
      if (held(t) > held(fullest)) fullest = t;
    }
    if (!(gain > 1e-6 * supply) || held(fullest) < manyPasses * supply) return std::nullopt;
    const std::string text = fmt::format(
        "{} up without limit in this recycle: {:.4g} t/h more enters or forms in the loop than finds a way out. To "
        "cure it, take some off: put a splitter in the recycle, and let one of its outlets leave",
        what, gain);
    return BuildUp{
        {loop.nameOfTear(fullest), text}, held(fullest) / supply, held(fullest) >= mostRecycled * amount(discharge)};
  };
  const Stream& feed = loop.feed();
  const double precipitable = loop.growsSolids() ? feed.liquor.dissolvedGibbsite() : 0;
  const auto solids = examine([](const Stream& s) { return s.solids(); }, feed.solids() + precipitable, "solids build");
  const auto liquor = examine([](const Stream& s) { return s.liquor.mass(); }, feed.liquor.mass(), "liquor builds");
  return solids && (solids->certain || !liquor || !liquor->certain) ? solids : liquor;
}

Finding findMovement(const Loop& loop) {
  const std::vector<Totals> before = totalsOf(loop.guess(), loop.grid());
  const std::vector<Totals> after = totalsOf(loop.produced(), loop.grid());
  Finding finding{loop.nameOfTear(0), "its size distribution is still moving"};
  double largest = 0;
  for (std::size_t t = 0; t < before.size(); ++t) {
    const auto compare = [&](std::string_view what, double old, double now, std::string_view unit) {
      const double change = std::abs(now - old) * inverseOr0(std::max(std::abs(old), std::abs(now)));
      if (change <= largest * (1 + 1e-6)) return;
      largest = change;
      finding = {loop.nameOfTear(t),
                 fmt::format("its {} is still {}, by {:.3g} {} in the last pass to {:.6g} {}", what,
                             now > old ? "rising" : "falling", std::abs(now - old), unit, now, unit)};
    };
    compare("solids flow", before[t][solidsTotal], after[t][solidsTotal], "t/h");
    compare("liquor flow", liquorOf(before[t]), liquorOf(after[t]), "t/h");
    compare("particle count", before[t][countTotal], after[t][countTotal], "per hour");
    const Loop::Tear& tear = loop.tears()[t];
    compare("temperature", loop.streams()[tear.guessed].temperature + zeroCelsius,
            loop.streams()[tear.produced].temperature + zeroCelsius, "K");
  }
  return finding;
}

}  // namespace gibbsflow
