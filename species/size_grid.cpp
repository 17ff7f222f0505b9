#include "species/size_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "species/components.hpp"

namespace gibbsflow {

double particleMass(double size) {
  return gibbsiteDensity * std::numbers::pi / 6 * size * size * size * 1e-18;
}

std::size_t SizeGrid::binsBetween(double min, double max) {
  constexpr double rounding = 1e-9;  // so that a max on an edge does not open another bin
  return static_cast<std::size_t>(std::max(1.0, std::ceil(3 * std::log2(max / min) - rounding)));
}

SizeGrid::SizeGrid(double min, double max, int refine, double nucleus)
    : refine_(refine), nucleus_(nucleus < min ? min * defaultNucleus : nucleus) {
  const std::size_t cells = binsBetween(min, max) * refine;
  const auto sizeAt = [&](double position) { return min * std::exp2(position / (3.0 * refine)); };
  for (std::size_t i = 0; i <= cells; ++i) edges_.push_back(sizeAt(static_cast<double>(i)));
  for (std::size_t i = 0; i < cells; ++i) {
    const double size = sizeAt(static_cast<double>(i) + 0.5);
    sizes_.push_back(size);
    masses_.push_back(particleMass(size));
    areas_.push_back(std::numbers::pi * size * size * 1e-12);
  }
}

std::vector<double> SizeGrid::binEdges() const {
  std::vector<double> result;
  for (std::size_t i = 0; i < edges_.size(); i += refine_) result.push_back(edges_[i]);
  return result;
}

std::vector<double> SizeGrid::binned(std::span<const double> cells) const {
  std::vector<double> bins(binCount());
  for (std::size_t i = 0; i < cells.size(); ++i) bins[i / refine_] += cells[i];
  return bins;
}

double SizeGrid::shareBelow(std::size_t cell, double size) const {
  if (size <= edges_[cell]) return 0;
  if (size >= edges_[cell + 1]) return 1;
  return 3 * refine_ * std::log2(size / edges_[cell]);
}

double SizeGrid::nucleusMass() const {
  return std::clamp(particleMass(nucleus_), masses_.front(), masses_.back());
}

SizeGrid::Placement SizeGrid::place(double particleMass) const {
  if (particleMass <= masses_.front()) return {0, particleMass / masses_.front(), 0};
  if (particleMass >= masses_.back()) return {cellCount() - 2, 0, particleMass / masses_.back()};
  const std::size_t cell = std::upper_bound(masses_.begin(), masses_.end(), particleMass) - masses_.begin() - 1;
  const double next = (particleMass - masses_[cell]) / (masses_[cell + 1] - masses_[cell]);
  return {cell, 1 - next, next};
}

}  // namespace gibbsflow
