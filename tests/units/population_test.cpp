#include <cmath>
#include <numeric>
#include <random>

#include "tests/support/testing.hpp"
#include "units/population/population_balance.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

using Vector = std::vector<double>;

/// A balance with a sum kernel on 1 to 128 µm.
PopulationBalance balanceWith(int refine, double cutoff) {
  const SizeGrid grid(1, 128, refine);
  const std::size_t count = Cutoff(grid, cutoff).joiningCells();
  Matrix kernel(count, count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) kernel(i, j) = grid.sizes()[i] + grid.sizes()[j];
  }
  PopulationBalance balance(grid);
  balance.setKernel(kernel, cutoff);
  return balance;
}

/// Lognormal about 10 µm, with each count scattered by up to this factor.
Vector countsOn(const SizeGrid& grid, double scatter, std::mt19937& random) {
  Vector counts;
  for (const double size : grid.sizes()) {
    const double noise = std::pow(scatter, std::uniform_real_distribution(-1.0, 1.0)(random));
    counts.push_back(noise * std::exp(-std::pow(std::log(size / 10), 2) * 3));
  }
  return counts;
}

/// By joining, and by growth in which every edge lays down `growth` times its surface.
Vector changeOf(const PopulationBalance& balance, const Vector& counts, double growth = 0) {
  PopulationBalance::Terms terms;
  balance.evaluate(counts, terms);
  Vector change(counts.size());
  balance.addChange(terms, {.grown = growth * terms.growth.edgeSum, .joining = 1}, change);
  return change;
}

double momentOf(const SizeGrid& grid, const Vector& counts, int order) {
  double sum = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) sum += counts[i] * std::pow(grid.sizes()[i], 3 * order);
  return sum;
}

// At and beyond both ends of the grid, on a bin's edge, and inside cells.
constexpr std::array cutoffs{0.5, 1.03, 1.2, 1.4, 8.0, 11.3, 20.0, 32.0, 120.0, 127.0, 1e9};

}  // namespace

TEST_CASE("the population's Jacobian agrees with differences, wherever the cutoff is") {
  std::mt19937 random(1);
  constexpr double growth = 1e-5;
  for (const int refine : {1, 3}) {
    for (const double cutoff : cutoffs) {
      for (const double scatter : {1.0, 10.0}) {
        CAPTURE(refine);
        CAPTURE(cutoff);
        CAPTURE(scatter);
        const PopulationBalance balance = balanceWith(refine, cutoff);
        const Vector counts = countsOn(balance.grid(), scatter, random);
        PopulationBalance::Terms terms;
        balance.evaluate(counts, terms);
        ProfileMatrix matrix = balance.emptyJacobian();
        Vector edgeSumSlope(counts.size());
        balance.negativeJacobian(counts, terms, {.grown = growth * terms.growth.edgeSum, .joining = 1}, true, matrix,
                                 edgeSumSlope);
        matrix.addToDiagonal(1e3);
        REQUIRE(matrix.factor() != 0);

        // The factors must take the image of a small step back to that step.
        Vector step = countsOn(balance.grid(), 3, random);
        Vector ahead = counts;
        Vector behind = counts;
        for (std::size_t i = 0; i < counts.size(); ++i) {
          step[i] = 1e-6 * std::min(step[i], counts[i]);
          ahead[i] += step[i];
          behind[i] -= step[i];
        }
        ahead = changeOf(balance, ahead, growth);
        behind = changeOf(balance, behind, growth);
        Matrix image(counts.size(), 1);
        for (std::size_t i = 0; i < counts.size(); ++i) image(i, 0) = 1e3 * step[i] - (ahead[i] - behind[i]) / 2;
        matrix.solve(image, 0);
        double gap = 0;
        for (std::size_t i = 0; i < counts.size(); ++i) gap += std::abs(image(i, 0) - step[i]);
        CHECK(gap < 1e-7 * std::accumulate(step.begin(), step.end(), 0.0));
      }
    }
  }
}

TEST_CASE("joining keeps the mass, and takes nothing from an empty cell") {
  std::mt19937 random(2);
  for (const int refine : {1, 2, 6}) {
    for (const double cutoff : cutoffs) {
      CAPTURE(refine);
      CAPTURE(cutoff);
      const PopulationBalance balance = balanceWith(refine, cutoff);
      Vector counts = countsOn(balance.grid(), 30, random);
      for (double& count : counts) count = random() % 3 == 0 ? 0 : count;
      const Vector change = changeOf(balance, counts);
      const double traffic = 100 * momentOf(balance.grid(), counts, 0) * momentOf(balance.grid(), counts, 1);
      CHECK(std::abs(momentOf(balance.grid(), change, 1)) < 1e-13 * traffic);
      for (std::size_t i = 0; i < counts.size(); ++i) CHECK((counts[i] > 0 || change[i] > -1e-90));
    }
  }
}

// Each event lowers the count by one and raises Σ v² by 2 v v′.
TEST_CASE("joining gives the exact count and second moment of a smooth distribution") {
  std::mt19937 random(3);
  const PopulationBalance balance = balanceWith(4, 1e9);
  const SizeGrid& grid = balance.grid();
  const Vector counts = countsOn(grid, 1, random);
  double events = 0;
  double widening = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (std::size_t j = 0; j < counts.size(); ++j) {
      const double rate = (grid.sizes()[i] + grid.sizes()[j]) * counts[i] * counts[j] / 2;
      events += rate;
      widening += 2 * rate * std::pow(grid.sizes()[i] * grid.sizes()[j], 3);
    }
  }
  const Vector change = changeOf(balance, counts);
  CHECK(momentOf(grid, change, 0) == within(1e-8, -events));
  CHECK(momentOf(grid, change, 2) == within(1e-3, widening));
}

TEST_CASE("a cutoff counts the particles under it to second order, whatever piles up over it") {
  for (const double cutoff : {8.0, 9.1, 11.3, 13.0}) {
    const auto error = [cutoff](int refine) {
      const SizeGrid grid(1, 128, refine);
      // Even in log size under the cutoff, and half as dense again over it.
      Vector counts;
      for (std::size_t i = 0; i < grid.cellCount(); ++i) counts.push_back(1.5 - grid.shareBelow(i, cutoff) / 2);
      const Cutoff cut(grid, cutoff);
      Vector joining(cut.joiningCells());
      cut.findJoining(counts, joining);
      return std::accumulate(joining.begin(), joining.end(), 0.0) - 3 * refine * std::log2(cutoff);
    };
    CAPTURE(cutoff);
    // In cells. A plain share of the cut cell would be off by up to an eighth of one.
    CHECK(std::abs(error(2)) < 0.02);
    CHECK(std::abs(error(6)) < 0.02);
  }
}
