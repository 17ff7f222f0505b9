#include "units/population/joining_term.hpp"

#include <algorithm>
#include <cmath>

#include "core/numerics/vector_kernels.hpp"

namespace gibbsflow {

JoiningTerm::JoiningTerm(const SizeGrid& grid, Matrix kernel, double cutoff)
    : kernel_(std::move(kernel)), cellCount_(grid.cellCount()) {
  const std::size_t count = kernel_.rows();
  const auto refine = static_cast<std::size_t>(grid.refine());
  if (count > 0) cutShare_ = grid.shareBelow(count - 1, cutoff);
  if (cutShare_ > 1 - 1e-12) cutShare_ = 1;
  for (std::size_t i = 0; i < count; ++i) kernel_(i, i) /= 2;
  for (std::size_t step = 0; step <= refine; ++step) {
    massRatios_.push_back(std::exp2(static_cast<double>(step) / grid.refine()));
    landings_.push_back({step, count, 0, std::vector<double>(count)});
  }
  for (std::size_t distance = 0; distance < count; ++distance) {
    const auto add = [&](std::size_t step, double gain) {
      Landing& landing = landings_[step];
      landing.gains[count - 1 - distance] = gain;
      landing.nearest = std::min(landing.nearest, distance);
      landing.farthest = distance;
    };
    const double added = grid.particleMasses()[0] / grid.particleMasses()[distance];
    std::size_t step = 0;
    while (step + 1 < refine && massRatios_[step + 1] <= 1 + added) ++step;
    const double upper = std::min((added - (massRatios_[step] - 1)) / (massRatios_[step + 1] - massRatios_[step]), 1.0);
    // A large particle that takes up a tiny one mostly stays where it is, so its loss is written as the net one.
    add(0, step == 0 ? -upper : -1);
    if (step > 0) add(step, 1 - upper);
    add(step + 1, upper);
  }
}

std::size_t JoiningTerm::reachedCells() const {
  return kernel_.empty() ? 0 : std::min(joiningCells() + landings_.size() - 1, cellCount_);
}

double JoiningTerm::kernel(std::size_t i, std::size_t j) const {
  if (std::max(i, j) >= joiningCells()) return 0;
  return i == j ? 2 * kernel_(i, i) : kernel_(i, j);
}

inline JoiningTerm::Target JoiningTerm::targetOf(const Landing& landing, std::size_t larger) const {
  const std::size_t cell = std::min(larger + landing.step, cellCount_ - 1);
  const std::size_t end = larger + 1 - std::min(landing.nearest, larger + 1);
  return {cell, massRatios_[larger + landing.step - cell], std::min(larger - std::min(landing.farthest, larger), end),
          end, landing.gains.data() + (joiningCells() - 1 - larger)};
}

std::vector<double> JoiningTerm::joiningCounts(std::span<const double> counts, std::array<double, 3>& slopes) const {
  std::vector<double> joining(counts.data(), counts.data() + joiningCells());
  slopes = {0, cutShare_, 0};
  if (cutShare_ == 1) return joining;
  const std::size_t cut = joining.size() - 1;
  if (cut > 0 && cut + 1 < cellCount_) {
    const double floor = 1e-9 * counts[cut] + 1e-100;
    const double below = cutShare_ * (counts[cut - 1] + floor);
    const double whole = below + (1 - cutShare_) * (counts[cut + 1] + floor);
    const double share = below / whole;
    slopes = {cutShare_ * (1 - share) * counts[cut] / whole, share, -(1 - cutShare_) * share * counts[cut] / whole};
  }
  joining[cut] *= slopes[1];
  return joining;
}

GIBBSFLOW_VECTORISED void JoiningTerm::evaluate(std::span<const double> counts, std::span<double> change,
                                                std::span<double> lossRates) const {
  std::fill(change.begin(), change.end(), 0);
  std::array<double, 3> slopes{};
  const std::vector<double> taking = joiningCounts(counts, slopes);
  const double* n = taking.data();
  const std::size_t joining = joiningCells();
  for (std::size_t i = 0; i < joining; ++i) {
    const double* kernel = kernel_.row(i).data();
    double asSmaller = 0;
#pragma omp simd reduction(+ : asSmaller)
    for (std::size_t j = i; j < joining; ++j) asSmaller += kernel[j] * n[j];
    change[i] -= n[i] * asSmaller;
    lossRates[i] = asSmaller;
    for (const Landing& landing : landings_) {
      const Target target = targetOf(landing, i);
      double rate = 0;
#pragma omp simd reduction(+ : rate)
      for (std::size_t j = target.first; j < target.end; ++j) rate += target.gains[j] * kernel[j] * n[j];
      change[target.cell] += target.scale * n[i] * rate;
      if (landing.step == 0) lossRates[i] -= rate;
    }
  }
}

GIBBSFLOW_VECTORISED void JoiningTerm::fillJacobian(std::span<const double> counts, double factor,
                                                    ProfileMatrix& matrix) const {
  std::array<double, 3> slopes{};
  const std::vector<double> taking = joiningCounts(counts, slopes);
  const double* n = taking.data();
  const std::size_t joining = joiningCells();
  for (std::size_t i = 0; i < joining; ++i) {
    const double* kernel = kernel_.row(i).data();
    double* own = matrix.row(i);
    const double weight = factor * n[i];
    double asSmaller = 0;
#pragma omp simd reduction(+ : asSmaller)
    for (std::size_t j = i; j < joining; ++j) {
      asSmaller += kernel[j] * n[j];
      own[j] -= weight * kernel[j];
    }
    own[i] -= factor * asSmaller;
    for (const Landing& landing : landings_) {
      const Target target = targetOf(landing, i);
      double* row = matrix.row(target.cell);
      const double scaled = target.scale * weight;
      double rate = 0;
#pragma omp simd reduction(+ : rate)
      for (std::size_t j = target.first; j < target.end; ++j) {
        rate += target.gains[j] * kernel[j] * n[j];
        row[j] += scaled * target.gains[j] * kernel[j];
      }
      row[i] += target.scale * factor * rate;
    }
  }
  for (std::size_t i = 0; cutShare_ < 1 && i < reachedCells(); ++i) {
    double* row = matrix.row(i) + joining - 1;
    if (slopes[0] != 0) row[-1] += row[0] * slopes[0];
    if (slopes[2] != 0) row[1] += row[0] * slopes[2];
    row[0] *= slopes[1];
  }
}

}  // namespace gibbsflow
