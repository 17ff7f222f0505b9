#include "units/population/joining_term.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {
namespace {

/// The kernel for just the cells that join. One that ends at the first cut cell serves for the second too.
Matrix fitted(Matrix kernel, const Cutoff& cutoff) {
  const std::size_t count = cutoff.joiningCells();
  if (kernel.rows() <= cutoff.firstCutCell() || kernel.rows() == count) return kernel;
  const std::size_t last = kernel.rows() - 1;
  Matrix result(count, count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) result(i, j) = kernel(std::min(i, last), std::min(j, last));
  }
  return result;
}

/// A narrowing acts in full while its donor can supply as many as join, and fades to nothing with a smooth slope.
[[gnu::always_inline]] inline double fullness(double supply, double joining) {
  const double share = supply / (joining + 1e-300);
  return share < 1 ? share : 1;
}

[[gnu::always_inline]] inline double fading(double z) {
  return z * (2 - z);
}

}  // namespace

/// For each particle that joins, sums of kernel · N over its partners.
struct JoiningTerm::Sums {
  std::vector<double> joining;    // the counts that take part
  std::vector<double> asSmaller;  // over the larger partners
  // Over the smaller partners, with a row for each landing: plain, and weighted by the upper share and by the excess.
  Matrix events;
  Matrix upper;
  Matrix excess;
};

JoiningTerm::JoiningTerm(const SizeGrid& grid, Matrix kernel, double cutoff)
    : cutoff_(grid, cutoff),
      kernel_(fitted(std::move(kernel), cutoff_)),
      byDistance_(kernel_.rows(), kernel_.rows()),
      upperShares_(kernel_.rows()),
      excesses_(kernel_.rows()),
      cellCount_(grid.cellCount()) {
  const std::size_t count = kernel_.rows();
  const auto refine = static_cast<std::size_t>(grid.refine());
  for (std::size_t step = 0; step <= refine + 1; ++step)
    massRatios_.push_back(std::exp2(static_cast<double>(step) / grid.refine()));
  for (std::size_t i = 0; i < count; ++i) kernel_(i, i) /= 2;
  for (std::size_t distance = 0; distance < count; ++distance) {
    for (std::size_t j = 0; j + distance < count; ++j) byDistance_(distance, j) = kernel_(j, j + distance);
    const double added = grid.particleMasses()[0] / grid.particleMasses()[distance];
    std::size_t step = 0;
    while (step + 1 < refine && massRatios_[step + 1] <= 1 + added) ++step;
    if (landings_.empty() || landings_.back().step != step) landings_.push_back({step, distance});
    landings_.back().end = distance + 1;
    const double upper = std::min((added - (massRatios_[step] - 1)) / (massRatios_[step + 1] - massRatios_[step]), 1.0);
    upperShares_[count - 1 - distance] = upper;
    excesses_[count - 1 - distance] = upper * (1 - upper) / (massRatios_[1] + 1);
  }
  for (const Landing& landing : landings_) narrowings_.push_back(narrowingsOf(landing));
}

std::size_t JoiningTerm::reachedCells() const {
  return kernel_.empty() ? 0 : std::min(joiningCells() + landings_.front().step + 2, cellCount_);
}

double JoiningTerm::kernel(std::size_t i, std::size_t j) const {
  if (std::max(i, j) >= joiningCells()) return 0;
  return i == j ? 2 * kernel_(i, i) : kernel_(i, j);
}

GIBBSFLOW_VECTORISED JoiningTerm::Sums JoiningTerm::sumPartners(std::span<const double> counts) const {
  const std::size_t count = joiningCells();
  const Matrix zeros(landings_.size(), count);
  Sums sums{std::vector<double>(count), std::vector<double>(count), zeros, zeros, zeros};
  cutoff_.findJoining(counts, sums.joining);
  const double* n = sums.joining.data();
  double* asSmaller = sums.asSmaller.data();
  for (std::size_t l = 0; l < landings_.size(); ++l) {
    for (std::size_t distance = landings_[l].nearest; distance < landings_[l].end; ++distance) {
      const double* kernel = byDistance_.row(distance).data();
      double* events = &sums.events(l, distance);
      double* upper = &sums.upper(l, distance);
      double* excess = &sums.excess(l, distance);
      const double upperShare = upperShares_[count - 1 - distance];
      const double excessShare = excesses_[count - 1 - distance];
#pragma omp simd
      for (std::size_t j = 0; j < count - distance; ++j) {
        const double rate = kernel[j] * n[j];
        asSmaller[j] += kernel[j] * n[j + distance];
        events[j] += rate;
        upper[j] += upperShare * rate;
        excess[j] += excessShare * rate;
      }
    }
  }
  return sums;
}

std::array<JoiningTerm::Narrowing, 2> JoiningTerm::narrowingsOf(const Landing& landing) const {
  // The split that also keeps the third moment, on average over the landing's pairs.
  const double lowerPart = landing.step == 0 ? 2.0 / 3 : 0.5;
  const auto step = static_cast<std::ptrdiff_t>(landing.step);
  Narrowing lower{step, step - 1, 2 * massRatios_[landing.step], std::vector<double>(joiningCells())};
  Narrowing upper{step + 1, step + 2, 2 * massRatios_[1] * massRatios_[landing.step + 1], lower.weights};
  for (std::size_t i = landing.nearest; i < joiningCells(); ++i) {
    // The cells under a cutoff must not feel that those above them join only in part.
    const double uncut = landing.step == 0 ? 1 / std::max(cutoff_.weight(i), 0.5) : 1;
    if (i + landing.step > 0 && i + landing.step + 1 < cellCount_)
      lower.weights[i] = lowerPart * uncut * massRatios_[1];
    if (i + landing.step + 2 < cellCount_) upper.weights[i] = (1 - lowerPart) / massRatios_[1];
  }
  return {lower, upper};
}

GIBBSFLOW_VECTORISED void JoiningTerm::evaluate(std::span<const double> counts, std::span<double> change,
                                                std::span<double> lossRates) const {
  if (kernel_.empty()) return;
  const Sums sums = sumPartners(counts);
  const std::size_t count = joiningCells();
  const double ratio = massRatios_[1];
  const double* n = sums.joining.data();
  // With a cell before the first and some after the last, so that the loops need no tests.
  Matrix padded(5, count + massRatios_.size() + 2);
  double* held = &padded(0, 1);
  double* gained = &padded(1, 1);
  double* lost = &padded(2, 1);      // for each particle that joins
  double* narrowed = &padded(3, 1);  // taken from the cell above
  double* given = &padded(4, 1);     // the same, by donor
  std::copy_n(counts.begin(), std::min(cellCount_, padded.columns() - 1), held);
  for (std::size_t l = 0; l < landings_.size(); ++l) {
    const Landing& landing = landings_[l];
    const double* events = sums.events.row(l).data();
    const double* upper = sums.upper.row(l).data();
    const double* excess = sums.excess.row(l).data();
    // A large particle that takes up a tiny one mostly stays where it is, so only its net loss is written.
    const double* leaving = landing.step == 0 ? upper : events;
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) lost[i] += leaving[i];
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) gained[i + landing.step] += n[i] * (leaving[i] - upper[i]);
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) gained[i + landing.step + 1] += n[i] * upper[i];
    for (const Narrowing& narrowing : narrowings_[l]) {
      const double* weights = narrowing.weights.data();
      const double* donors = held + narrowing.donor;
      double* into = narrowed + narrowing.cell;
      double* drawn = given + narrowing.donor;
      const double reach = narrowing.reach;
#pragma omp simd
      for (std::size_t i = 0; i < count; ++i) {
        const double amount = weights[i] * excess[i] * n[i] * fading(fullness(reach * donors[i], n[i]));
        into[i] += amount;
        drawn[i] += amount;
      }
    }
  }

  std::fill(change.begin(), change.end(), 0);
  const std::size_t last = cellCount_ - 1;
  for (std::size_t i = 0; i < reachedCells(); ++i) {
    const double share = i < count ? lost[i] + sums.asSmaller[i] : 0;
    change[i] = gained[i] - (i < count ? n[i] * share : 0) + (ratio + 1) * narrowed[i] - ratio * narrowed[i + 1] -
                *(narrowed + i - 1);
    if (i < lossRates.size()) lossRates[i] = share + (given[i] > 0 ? ratio * given[i] / counts[i] : 0);
  }
  for (std::size_t i = cellCount_; i <= count + landings_.front().step; ++i)
    change[last] += massRatios_[i - last] * gained[i];
}

/// For each unit of excess, with its slopes.
struct JoiningTerm::Narrowed {
  double amount = 0;
  double perJoining = 0;
  double perDonor = 0;
};

[[gnu::always_inline]] inline JoiningTerm::Narrowed JoiningTerm::Narrowing::at(std::size_t larger, double joining,
                                                                               std::span<const double> counts) const {
  const double weight = weights[larger];
  if (weight == 0) return {};
  const double z = joining > 0 ? fullness(reach * counts[larger + donor], joining) : 1;
  return {weight * joining * fading(z), weight * z * z, 2 * weight * reach * (1 - z)};
}

GIBBSFLOW_VECTORISED void JoiningTerm::fillJacobian(std::span<const double> counts, double factor,
                                                    ProfileMatrix& matrix) const {
  if (kernel_.empty()) return;
  const Sums sums = sumPartners(counts);
  const std::size_t count = joiningCells();
  const std::size_t last = cellCount_ - 1;
  const std::array<double, 3> pattern{-massRatios_[1], massRatios_[1] + 1, -1};
  for (std::size_t i = 0; i < count; ++i) {
    const double* kernel = kernel_.row(i).data();
    const double* upperShares = upperShares_.data() + (count - 1 - i);
    const double* excesses = excesses_.data() + (count - 1 - i);
    const double n = sums.joining[i];
    addScaled({matrix.row(i) + i, count - i}, -factor * n, kernel_.row(i).subspan(i));
    matrix.row(i)[i] -= factor * sums.asSmaller[i];
    for (std::size_t l = 0; l < landings_.size() && landings_[l].nearest <= i; ++l) {
      const Landing& landing = landings_[l];
      const std::size_t first = i + 1 - std::min(landing.end, i + 1);
      const std::size_t end = i + 1 - landing.nearest;
      // A cell gains n · (plain · events + upper · upper sum) + narrowed · excess sum.
      const auto add = [&](std::size_t cell, double plain, double upper, double narrowed, double narrowedSlope)
          __attribute__((always_inline)) {
        const double weight = factor * (cell > last ? massRatios_[cell - last] : 1);
        double* row = matrix.row(std::min(cell, last));
        const double a = weight * n * plain;
        const double b = weight * n * upper;
        const double c = weight * narrowed;
#pragma omp simd
        for (std::size_t j = first; j < end; ++j) row[j] += kernel[j] * (a + b * upperShares[j] + c * excesses[j]);
        row[i] += weight * (plain * sums.events(l, i) + upper * sums.upper(l, i) + narrowedSlope * sums.excess(l, i));
      };
      const std::size_t lower = i + landing.step;
      const Narrowed below = narrowings_[l][0].at(i, n, counts);
      const Narrowed above = narrowings_[l][1].at(i, n, counts);
      const double moving = landing.step == 0 ? 0 : 1;
      if (moving > 0) add(i, -1, 0, 0, 0);
      if (narrowings_[l][0].weights[i] > 0)
        add(lower - 1, 0, 0, pattern[0] * below.amount, pattern[0] * below.perJoining);
      add(lower, moving, -1, pattern[1] * below.amount + pattern[0] * above.amount,
          pattern[1] * below.perJoining + pattern[0] * above.perJoining);
      add(lower + 1, 0, 1, pattern[2] * below.amount + pattern[1] * above.amount,
          pattern[2] * below.perJoining + pattern[1] * above.perJoining);
      if (narrowings_[l][1].weights[i] > 0)
        add(lower + 2, 0, 0, pattern[2] * above.amount, pattern[2] * above.perJoining);
    }
  }
  followCutCells(counts, matrix);
  for (std::size_t l = 0; l < landings_.size(); ++l) {
    for (std::size_t i = landings_[l].nearest; i < count; ++i) {
      for (const Narrowing& narrowing : narrowings_[l]) {
        const double slope = factor * narrowing.at(i, sums.joining[i], counts).perDonor * sums.excess(l, i);
        for (std::size_t k = 0; slope != 0 && k < pattern.size(); ++k)
          matrix.row(i + narrowing.cell + k - 1)[i + narrowing.donor] += pattern[k] * slope;
      }
    }
  }
}

/// Turns the slopes in the cut cells' joining counts into slopes in the counts.
void JoiningTerm::followCutCells(std::span<const double> counts, ProfileMatrix& matrix) const {
  const std::size_t cut = cutoff_.firstCutCell();
  if (cut >= joiningCells()) return;
  const Cutoff::Slopes slopes = cutoff_.slopes(counts);
  for (std::size_t i = 0; i < reachedCells(); ++i) {
    double* row = matrix.row(i);
    const double lower = std::exchange(row[cut], 0);
    const double upper = std::exchange(row[cut + 1], 0);
    for (std::size_t k = 0; k < slopes.ofCutCells.size(); ++k)
      row[slopes.firstCell + k] += lower * slopes.ofCutCells[k][0] + upper * slopes.ofCutCells[k][1];
  }
}

}  // namespace gibbsflow
