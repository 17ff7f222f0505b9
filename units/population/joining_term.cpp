#include "units/population/joining_term.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/numerics/vector_kernels.hpp"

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

/// Moves particles into `cell` from both its neighbours, r from the lower for each one from the upper, which keeps the
/// count and the mass. For each unit of excess, `amount` leave the upper one.
struct JoiningTerm::Narrowing {
  std::size_t cell = 0;
  std::size_t donor = 0;  // the neighbour that gets nothing from the same events, and so may run empty
  double amount = 0;
  double perJoining = 0;  // the slopes of the amount
  double perDonor = 0;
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

[[gnu::always_inline]] inline std::array<JoiningTerm::Narrowing, 2> JoiningTerm::narrowings(
    const Landing& landing, std::size_t larger, double joining, std::span<const double> counts) const {
  const std::size_t lower = larger + landing.step;
  // Full while the donor holds a `reach`th of the larger partner's count, and fading to nothing with a smooth slope.
  const auto limited = [&](std::size_t cell, std::size_t donor, double weight, double reach) {
    const double fullness = reach * counts[donor];
    if (fullness >= joining) return Narrowing{cell, donor, weight * joining, weight, 0};
    const double z = fullness / joining;
    return Narrowing{cell, donor, weight * fullness * (2 - z), weight * z * z, 2 * weight * reach * (1 - z)};
  };
  // The split that also keeps the third moment, on average over the landing's pairs.
  const double lowerPart = landing.step == 0 ? 2.0 / 3 : 0.5;
  // The cells under a cutoff must not feel that those above them join only in part.
  const double uncut =
      landing.step == 0 && larger >= cutoff_.firstCutCell() ? 1 / std::max(cutoff_.weight(larger), 0.5) : 1;
  std::array<Narrowing, 2> result{};
  if (lower > 0 && lower + 1 < cellCount_)
    result[0] = limited(lower, lower - 1, lowerPart * uncut * massRatios_[1], 2 * massRatios_[landing.step]);
  if (lower + 2 < cellCount_)
    result[1] = limited(lower + 1, lower + 2, (1 - lowerPart) / massRatios_[1], 2 * massRatios_[landing.step + 2]);
  return result;
}

GIBBSFLOW_VECTORISED void JoiningTerm::evaluate(std::span<const double> counts, std::span<double> change,
                                                std::span<double> lossRates) const {
  if (kernel_.empty()) return;
  const Sums sums = sumPartners(counts);
  const double ratio = massRatios_[1];
  const std::size_t last = cellCount_ - 1;
  std::fill(change.begin(), change.end(), 0);
  std::fill(lossRates.begin(), lossRates.end(), 0);
  const auto add = [&](std::size_t cell, double gain) {
    change[std::min(cell, last)] += cell > last ? massRatios_[cell - last] * gain : gain;
  };
  for (std::size_t i = 0; i < joiningCells(); ++i) {
    change[i] -= sums.joining[i] * sums.asSmaller[i];
    lossRates[i] += sums.asSmaller[i];
  }
  for (std::size_t l = 0; l < landings_.size(); ++l) {
    const Landing& landing = landings_[l];
    for (std::size_t i = landing.nearest; i < joiningCells(); ++i) {
      // A large particle that takes up a tiny one mostly stays where it is, so only its net loss is written.
      const double moving = landing.step == 0 ? 0 : sums.events(l, i);
      const double n = sums.joining[i];
      change[i] -= n * moving;
      add(i + landing.step, n * (moving - sums.upper(l, i)));
      add(i + landing.step + 1, n * sums.upper(l, i));
      lossRates[i] += landing.step == 0 ? sums.upper(l, i) : moving;
      for (const Narrowing& narrowing : narrowings(landing, i, n, counts)) {
        if (narrowing.amount == 0) continue;
        const double amount = narrowing.amount * sums.excess(l, i);
        change[narrowing.cell - 1] -= ratio * amount;
        change[narrowing.cell] += (ratio + 1) * amount;
        change[narrowing.cell + 1] -= amount;
        if (narrowing.donor < lossRates.size()) lossRates[narrowing.donor] += ratio * amount / counts[narrowing.donor];
      }
    }
  }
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
      const auto [below, above] = narrowings(landing, i, n, counts);
      const double moving = landing.step == 0 ? 0 : 1;
      if (moving > 0) add(i, -1, 0, 0, 0);
      if (below.cell > 0) add(lower - 1, 0, 0, pattern[0] * below.amount, pattern[0] * below.perJoining);
      add(lower, moving, -1, pattern[1] * below.amount + pattern[0] * above.amount,
          pattern[1] * below.perJoining + pattern[0] * above.perJoining);
      add(lower + 1, 0, 1, pattern[2] * below.amount + pattern[1] * above.amount,
          pattern[2] * below.perJoining + pattern[1] * above.perJoining);
      if (above.cell > 0) add(lower + 2, 0, 0, pattern[2] * above.amount, pattern[2] * above.perJoining);
    }
  }
  followCutCells(counts, matrix);
  for (std::size_t l = 0; l < landings_.size(); ++l) {
    for (std::size_t i = landings_[l].nearest; i < count; ++i) {
      for (const Narrowing& narrowing : narrowings(landings_[l], i, sums.joining[i], counts)) {
        for (std::size_t k = 0; narrowing.perDonor != 0 && k < pattern.size(); ++k)
          matrix.row(narrowing.cell - 1 + k)[narrowing.donor] +=
              factor * pattern[k] * narrowing.perDonor * sums.excess(l, i);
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
