#include "units/vessels/stirred_volume.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/numerics/dense.hpp"
#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "species/distribution.hpp"
#include "units/vessels/liquor_balance.hpp"
#include "units/vessels/retention.hpp"

namespace gibbsflow {
namespace {

// The sums over the cells that the intensities depend on.
enum Moment : std::size_t { countMoment, surfaceMoment, edgeMoment, momentCount };

constexpr double differenceStep = 1e-7;

Intensities slopeBetween(const Intensities& before, const Intensities& after, double step) {
  return {(after.grown - before.grown) / step, (after.nuclei - before.nuclei) / step,
          (after.joining - before.joining) / step, (after.breaking - before.breaking) / step};
}

/// The equations of one stirred volume with one inlet, and their linearisation about the present counts.
class Equations {
 public:
  Equations(const Vessel& vessel, double part)
      : vessel_(vessel),
        population_(vessel.kinetics.population()),
        part_(part),
        counts_(population_.grid().cellCount()),
        band_(population_.emptyJacobian()),
        slopes_(momentCount, counts_.size()),
        work_(momentCount + 1, counts_.size()),
        solved_(counts_.size()) {}

  /// May leave an error of `slack` times the way from the guess, and returns its estimate. Throws UnitFailure.
  double solve(const Inlet& inlet, Stream& contents, double slack);
  /// Turns the inlet's change into that of the solved contents.
  void respond(const Inlet& inlet, const Stream& contents, Matrix& change);

 private:
  struct Taken {
    double size;
    double clipped;
  };

  void startFrom(const Inlet& inlet, const Stream& guess) {
    input_ = {inlet.stream.liquor, inlet.stream.solids(), inlet.stream.temperature, inlet.heatCapacityFlow};
    fed_ = population_.countsOf(inlet.stream.cells);
    const std::vector<double> earlier = std::exchange(counts_, held(population_.countsOf(guess.cells)));
    if (drift_ < 1) drift_ += distanceFrom(earlier);
    bulk_.precipitated = guess.gibbsiteFlow() - inlet.stream.gibbsiteFlow();
    bulk_.boundSoda = vessel_.kinetics.trapsSoda()
                          ? std::clamp(guess.boundSoda - inlet.stream.boundSoda, 0.0, std::abs(bulk_.precipitated) / 2)
                          : 0;
  }

  std::vector<double> held(std::vector<double> flowing) const {
    for (std::size_t i = 0; i < vessel_.retention.size(); ++i) flowing[i] *= vessel_.retention[i];
    return flowing;
  }

  /// The share of a cell's count inside that flows out.
  double outflowShare(std::size_t cell) const { return vessel_.retention.empty() ? 1 : 1 / vessel_.retention[cell]; }

  void writeOutflow(std::span<double> cells) const {
    population_.toCells(counts_, cells);
    for (std::size_t i = 0; i < vessel_.retention.size(); ++i) cells[i] /= vessel_.retention[i];
  }

  /// By mass and by count together.
  double distanceFrom(std::vector<double> other) const {
    const std::span<const double> masses = population_.grid().particleMasses();
    for (std::size_t i = 0; i < other.size(); ++i) other[i] = std::abs(other[i] - counts_[i]);
    return sum(other) / sum(counts_) + dot(other, masses) / dot(counts_, masses);
  }

  void evaluate() {
    population_.evaluate(counts_, terms_);
    balanceWithMoments(terms_.count, terms_.surface);
  }

  /// The inlet's particles and the nuclei born among them.
  void startFromInlet() {
    counts_ = held(fed_);
    drift_ = INFINITY;
    evaluate();
    if (vessel_.kinetics.nucleatesWithoutSeed())
      population_.addChange(terms_, {.nuclei = bulk_.intensities.nuclei}, counts_);
  }

  /// Newton's method. A step that would lose most of the particles, or lead to a state that the tank runs away from,
  /// is damped into an implicit step in time. If it converges, it balances the liquor and gives the error that is left.
  std::optional<double> converge(int mostSteps, bool near, double damping, double slack) {
    constexpr double farthestReuse = 1e-2;
    double allowed = 2e-15;
    double lastStep = near ? 0.01 : 1;
    bool reusable = drift_ < farthestReuse;
    evaluate();
    for (int iteration = 0; iteration < mostSteps; ++iteration) {
      if (!(terms_.count > 0)) return 0;
      const bool exact = lastStep < 0.05;
      const bool fresh = !reusable;
      if (fresh) factorBand(damping, exact);
      if (!findStep()) {
        damping = fresh ? std::max(4 * damping, 0.25) : damping;
        reusable = false;
        continue;
      }
      const Taken taken = takeStep();
      drift_ += taken.size;
      if (iteration == 0) allowed += slack * std::min(taken.size, 0.1);
      const bool unmeasured = iteration == 0 || (fresh && exact);
      const double contraction = unmeasured ? 10 * drift_ + differenceStep : taken.size / lastStep;
      const bool rounding = taken.size < 1e-14 || (fresh && exact && taken.size < 1e-12 && taken.size > lastStep / 2);
      const double error = rounding ? 0 : taken.size * contraction + taken.clipped;
      if (damping == 0 && error < allowed) {
        balanceWithMoments(sum(counts_), dot(counts_, population_.grid().particleAreas()));
        return error;
      }
      evaluate();
      reusable = damping == 0 && exact && taken.size < farthestReuse && (unmeasured || contraction < 0.02);
      damping = damping > 0.02 ? damping / 2.5 : 0;
      lastStep = taken.size;
    }
    return std::nullopt;
  }

  /// The Jacobian leaves out how the mean retention follows the sizes, so Newton's estimate of its error misses that.
  std::optional<double> settleRetention(std::optional<double> error) {
    double before = 0;
    for (int round = 0; error && round < 50 && std::abs(input_.retention - before) > 1e-14 * before; ++round) {
      before = input_.retention;
      error = converge(25, true, 0, 0);
    }
    return error;
  }

  BulkState balance(const BulkInput& input) const { return balanceLiquor(vessel_, part_, input, bulk_); }

  void balanceWithMoments(double count, double surface) {
    input_.count = count;
    input_.surface = surface;
    if (!vessel_.retention.empty()) {
      std::vector<double> outflow(counts_.size());
      writeOutflow(outflow);
      input_.retention = meanRetention(vessel_, outflow);
    }
    bulk_ = balance(input_);
  }

  BulkState balanceWith(double BulkInput::*field, double step) const {
    BulkInput moved = input_;
    moved.*field += step;
    return balance(moved);
  }

  /// Also finds how the intensities follow the moments, each for a relative change of it.
  void factorBand(double damping, bool exact) {
    population_.negativeJacobian(counts_, terms_, bulk_.intensities, exact, band_, slopes_.row(edgeMoment));
    band_.addToDiagonal(1 + damping);
    for (std::size_t i = 0; i < vessel_.retention.size(); ++i) band_.row(i)[i] += (1 + damping) * (outflowShare(i) - 1);
    bandSign_ = band_.factor();
    drift_ = exact && damping == 0 ? 0 : INFINITY;
    scale(slopes_.row(edgeMoment), 1 / terms_.growth.edgeSum);
    std::fill_n(slopes_.row(countMoment).begin(), counts_.size(), 1 / terms_.count);
    std::copy_n(population_.grid().particleAreas().begin(), counts_.size(), slopes_.row(surfaceMoment).begin());
    scale(slopes_.row(surfaceMoment), 1 / terms_.surface);

    movedSurface_ = balanceWith(&BulkInput::surface, differenceStep * terms_.surface);
    const Intensities& now = bulk_.intensities;
    perMoment_[countMoment] =
        now.joining > 0 ? slopeBetween(now, balanceWith(&BulkInput::count, differenceStep * terms_.count).intensities,
                                       differenceStep)
                        : Intensities();
    perMoment_[surfaceMoment] = slopeBetween(now, movedSurface_.intensities, differenceStep);
    perMoment_[edgeMoment] = {.grown = -now.grown};
  }

  /// Solves the band for the three moments' effects and the residual, and factors the small system that joins them.
  DenseLu solveBand() {
    std::fill(work_.entries().begin(), work_.entries().end(), 0);
    for (std::size_t m = 0; m < momentCount; ++m) population_.addChange(terms_, perMoment_[m], work_.row(m));
    const std::span<double> residual = work_.row(momentCount);
    for (std::size_t i = 0; i < counts_.size(); ++i) residual[i] = fed_[i] - counts_[i] * outflowShare(i);
    population_.addChange(terms_, bulk_.intensities, residual);
    for (std::size_t i = 0; i < counts_.size(); ++i) solved_[i] = {work_(0, i), work_(1, i), work_(2, i), work_(3, i)};
    band_.solve(solved_);
    for (std::size_t i = 0; i < counts_.size(); ++i) {
      for (std::size_t c = 0; c <= momentCount; ++c) work_(c, i) = solved_[i][c];
    }
    Matrix border(momentCount, momentCount);
    for (std::size_t m = 0; m < momentCount; ++m) {
      for (std::size_t k = 0; k < momentCount; ++k) border(m, k) = (m == k ? 1 : 0) - dot(slopes_.row(m), work_.row(k));
    }
    return DenseLu(std::move(border));
  }

  /// Leaves the step in the last row of `work_`, and tells whether it may be taken.
  bool findStep() {
    if (bandSign_ == 0) return false;
    const DenseLu border = solveBand();
    const std::span<double> step = work_.row(momentCount);
    Matrix moments(momentCount, 1);
    for (std::size_t m = 0; m < momentCount; ++m) moments(m, 0) = dot(slopes_.row(m), step);
    border.solve(moments);
    addRows(step, moments.entries(), work_, 0);
    const auto moderate = [](double relative) { return relative > -0.9 && relative < 1e12; };
    const std::span<const double> masses = population_.grid().particleMasses();
    return border.sign() == bandSign_ && moderate(moments(countMoment, 0)) && moderate(moments(surfaceMoment, 0)) &&
           moderate(dot(step, masses) / dot(counts_, masses));
  }

  Taken takeStep() {
    const double* step = work_.row(momentCount).data();
    const double* masses = population_.grid().particleMasses().data();
    double* counts = counts_.data();
    const double perMass = 1 / dot(counts_, population_.grid().particleMasses());
    const double perParticle = 1 / terms_.count;
    const std::size_t n = counts_.size();
    double size = 0;
    double clipped = 0;
#pragma omp simd reduction(+ : size, clipped)
    for (std::size_t i = 0; i < n; ++i) {
      const double weight = perParticle + masses[i] * perMass;
      const double moved = counts[i] + step[i];
      counts[i] = moved > 1e-100 ? moved : 0;
      size += weight * std::abs(step[i]);
      clipped += weight * (counts[i] - moved);
    }
    return {size, clipped};
  }

  Matrix bulkSlopes(const Inlet& inlet) const;

  const Vessel& vessel_;
  const PopulationBalance& population_;
  double part_;
  BulkInput input_;
  std::vector<double> fed_;
  std::vector<double> counts_;
  PopulationBalance::Terms terms_;
  BulkState bulk_;
  BulkState movedSurface_;

  ProfileMatrix band_;
  int bandSign_ = 0;
  double drift_ = INFINITY;  // how far the counts have moved since the band was factored, if that was exactly
  Matrix slopes_;            // of each moment in the counts, relative to the moment
  std::array<Intensities, momentCount> perMoment_{};
  Matrix work_;
  std::vector<ProfileMatrix::Columns> solved_;
};

// What the liquor balance gives, as rows of a matrix.
enum Output : std::size_t {
  grownOut,
  nucleiOut,
  joiningOut,
  breakingOut,
  precipitatedOut,
  sodaOut,
  temperatureOut,
  outputCount
};

std::array<double, outputCount> outputsOf(const BulkState& state) {
  const Intensities& rates = state.intensities;
  return {rates.grown,
          rates.nuclei,
          rates.joining,
          rates.breaking,
          state.precipitated,
          state.boundSoda,
          state.conditions.temperature};
}

/// The slopes of those outputs in the inlet's rows before the cells. That of the bound soda serves for all solids.
Matrix Equations::bulkSlopes(const Inlet& inlet) const {
  Matrix slopes(outputCount, tangent::firstCell);
  const double mass = inlet.stream.mass();
  if (!(mass > 0)) return slopes;
  const std::array<double, outputCount> base = outputsOf(bulk_);
  for (std::size_t row = 0; row < tangent::firstCell; ++row) {
    if (row < componentCount && input_.liquor.flows[row] == 0) continue;
    if (row >= tangent::temperature && vessel_.heat.setTemperature) continue;
    BulkInput moved = input_;
    double* const others[]{&moved.solids, &moved.temperature, &moved.heatCapacityFlow};
    const double step = differenceStep * (row < componentCount          ? input_.liquor.mass()
                                          : row == tangent::temperature ? 100
                                                                        : mass);
    (row < componentCount ? moved.liquor.flows[row] : *others[row - componentCount]) += step;
    const std::array<double, outputCount> now = outputsOf(balance(moved));
    for (std::size_t o = 0; o < outputCount; ++o) slopes(o, row) = (now[o] - base[o]) / step;
  }
  return slopes;
}

void Equations::respond(const Inlet& inlet, const Stream& contents, Matrix& change) {
  startFrom(inlet, contents);
  evaluate();
  const std::size_t n = counts_.size();
  const std::size_t columns = change.columns();
  const std::span<const double> masses = population_.grid().particleMasses();
  const Matrix direct = bulkSlopes(inlet);
  const std::vector<double> gibbsiteChange = tangent::sumOfCells(change);
  Matrix outputs(outputCount, columns);
  for (std::size_t o = 0; o < outputCount; ++o) {
    addRows(outputs.row(o), direct.row(o), change, 0);
    addScaled(outputs.row(o), direct(o, tangent::boundSoda), gibbsiteChange);
  }

  if (terms_.count > 0) factorBand(0, true);
  if (bandSign_ != 0) {
    Matrix effects(breakingOut + 1, n);  // of a unit of each intensity
    const Intensities units[]{{.grown = 1}, {.nuclei = 1}, {.joining = 1}, {.breaking = 1}};
    for (std::size_t o = 0; o <= breakingOut; ++o) population_.addChange(terms_, units[o], effects.row(o));
    for (std::size_t i = 0; i < n; ++i) {
      const std::span<double> row = change.row(tangent::firstCell + i);
      scale(row, 1 / masses[i]);
      addRows(row, std::array{effects(0, i), effects(1, i), effects(2, i), effects(3, i)}, outputs, 0);
    }
    band_.solve(change, tangent::firstCell);
    const DenseLu border = solveBand();
    Matrix moments(momentCount + 1, columns);  // with a row of zeros, as addRows is quickest in fours
    Matrix solvedMoments(momentCount, columns);
    for (std::size_t m = 0; m < momentCount; ++m)
      addRows(solvedMoments.row(m), slopes_.row(m), change, tangent::firstCell);
    border.solve(solvedMoments);
    std::copy(solvedMoments.entries().begin(), solvedMoments.entries().end(), moments.entries().begin());
    for (std::size_t i = 0; i < n; ++i) {
      const std::span<double> row = change.row(tangent::firstCell + i);
      addRows(row, solved_[i], moments, 0);
      scale(row, masses[i] * outflowShare(i));
    }
    for (const std::size_t o : {precipitatedOut, sodaOut, temperatureOut}) {
      addScaled(outputs.row(o), (outputsOf(movedSurface_)[o] - outputsOf(bulk_)[o]) / differenceStep,
                moments.row(surfaceMoment));
    }
  }

  Liquor perTonne;
  perTonne.precipitate(1);
  for (std::size_t c = 0; c < componentCount; ++c)
    addScaled(change.row(c), perTonne.flows[c], outputs.row(precipitatedOut));
  addScaled(change.row(static_cast<std::size_t>(Component::hydroxide)), -1, outputs.row(sodaOut));
  addScaled(change.row(tangent::boundSoda), 1, outputs.row(sodaOut));
  std::copy_n(outputs.row(temperatureOut).begin(), columns, change.row(tangent::temperature).begin());
}

double Equations::solve(const Inlet& inlet, Stream& contents, double slack) {
  startFrom(inlet, contents);
  // A tank that nucleates fast enough keeps its own seed. Once a loop has seeded it, it stays so when its inlet runs
  // clear, since otherwise its outlet would jump between a trace of seed and none.
  const bool guessed = sum(counts_) > 0 && (sum(fed_) > 0 || vessel_.kinetics.makesParticles());
  std::optional<double> error = guessed ? converge(25, true, 0, slack) : std::nullopt;
  for (const double damping : {0.0, 100.0}) {
    if (error) break;
    startFromInlet();
    error = converge(damping == 0 ? 80 : 400, false, damping, 0);
  }
  if (error && !vessel_.retention.empty() && vessel_.kinetics.readsSolidsFraction()) error = settleRetention(*error);
  if (!error)
    throw UnitFailure("its population balance has no steady state that could be found; its rates may be far too high");
  contents.temperature = bulk_.conditions.temperature;
  contents.liquor = bulk_.liquor;
  contents.boundSoda = inlet.stream.boundSoda + bulk_.boundSoda;
  writeOutflow(contents.cells);
  return *error;
}

/// Keeps the equations, and with them the factors of their Jacobian.
class VolumeFollower final : public Follower {
 public:
  VolumeFollower(const Vessel& vessel, double part) : equations_(vessel, part) {}

  double run(const Inlet& inlet, std::span<Stream> outlets) override {
    constexpr double slack = 1e-2;
    return equations_.solve(inlet, outlets[0], slack);
  }

 private:
  Equations equations_;
};

}  // namespace

void StirredVolume::solve(const Inlet& inlet, Stream& contents) const {
  Equations(vessel_, part_).solve(inlet, contents, 0);
}

std::unique_ptr<Follower> StirredVolume::follower() const {
  return std::make_unique<VolumeFollower>(vessel_, part_);
}

Matrix StirredVolume::linearise(const Inlet& inlet, const Stream& contents, const Matrix& change) const {
  Matrix response = change;
  Equations(vessel_, part_).respond(inlet, contents, response);
  return response;
}

VesselTotals StirredVolume::totals(const Inlet& inlet, Stream& contents) const {
  const SizeGrid& grid = vessel_.kinetics.population().grid();
  const Stream& fed = inlet.stream;
  const Stream inside = heldBehind(vessel_, contents);
  const BulkInput input{fed.liquor,
                        fed.solids(),
                        fed.temperature,
                        inlet.heatCapacityFlow,
                        particleCount(grid, inside.cells),
                        surfaceArea(grid, inside.cells),
                        meanRetention(vessel_, contents.cells)};
  const BulkState bulk =
      balanceLiquor(vessel_, part_, input, {.precipitated = contents.gibbsiteFlow() - fed.gibbsiteFlow()});
  const Conditions& at = bulk.conditions;
  const double volume = part_ * vessel_.volume;
  contents.temperature = at.temperature;
  return {.residenceTime = at.slurryFlow > 0 ? volume / at.slurryFlow : 0,
          .grown = volume * bulk.deposition.grown,
          .nucleated = volume * bulk.deposition.nucleated,
          .growthRate = part_ * bulk.deposition.growthRate,
          .agglomerationRate = part_ * vessel_.kinetics.agglomerationRate(at, bulk.deposition.growthRate),
          .temperature = part_ * at.temperature,
          .stoppedAtSaturation = bulk.share < 1 - 1e-6 && at.supersaturation < 1e-10};
}

}  // namespace gibbsflow
