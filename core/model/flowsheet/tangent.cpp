#include "core/model/flowsheet/tangent.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "species/distribution.hpp"

namespace gibbsflow::tangent {
namespace {

void advanceByBlock(Stream& stream, const Matrix& change, std::size_t firstRow, std::size_t column, double step) {
  const auto by = [&](std::size_t row) { return step * change(firstRow + row, column); };
  for (std::size_t c = 0; c < componentCount; ++c) stream.liquor.flows[c] += by(c);
  stream.boundSoda += by(boundSoda);
  stream.temperature += by(temperature);
  for (std::size_t i = 0; i < stream.cells.size(); ++i) stream.cells[i] += by(firstCell + i);
}

}  // namespace

void pack(const Stream& stream, std::span<double> values) {
  std::copy(stream.liquor.flows.begin(), stream.liquor.flows.end(), values.begin());
  values[boundSoda] = stream.boundSoda;
  values[temperature] = stream.temperature;
  values[heatCapacity] = 0;
  std::copy(stream.cells.begin(), stream.cells.end(), values.begin() + firstCell);
}

void unpack(std::span<const double> values, Stream& stream) {
  std::copy_n(values.begin(), componentCount, stream.liquor.flows.begin());
  stream.boundSoda = values[boundSoda];
  stream.temperature = values[temperature];
  stream.cells.assign(values.begin() + firstCell, values.end());
}

std::vector<double> scales(const Inlet& inlet, const SizeGrid& grid) {
  if (!inlet.named.empty()) {
    std::vector<double> blocks;
    for (const Inlet& port : inlet.named) std::ranges::copy(scales(port, grid), std::back_inserter(blocks));
    return blocks;
  }
  const Stream& stream = inlet.stream;
  const double mass = stream.mass() > 1e-100 ? stream.mass() : 1;
  const double solids = std::max(stream.gibbsiteFlow(), 1e-12 * mass);
  const double count = std::max(particleCount(grid, stream.cells), solids / grid.particleMasses().back());
  std::vector<double> result(rowCount(stream), std::max(stream.liquor.mass(), 1e-6 * mass));
  result[boundSoda] = solids;
  result[temperature] = stream.temperature + zeroCelsius;
  result[heatCapacity] = mass;
  for (std::size_t i = 0; i < grid.cellCount(); ++i)
    result[firstCell + i] = std::min(solids, count * grid.particleMasses()[i]);
  return result;
}

std::vector<double> differenceSteps(const Inlet& inlet, const SizeGrid& grid, const Matrix& change) {
  constexpr double relativeStep = 1e-7;
  const std::vector<double> sizes = scales(inlet, grid);
  std::vector<double> steps(change.columns());
  for (std::size_t row = 0; row < change.rows(); ++row) {
    const double* entries = change.row(row).data();
    const double weight = 1 / sizes[row];
#pragma omp simd
    for (std::size_t column = 0; column < change.columns(); ++column)
      steps[column] += std::abs(entries[column]) * weight;
  }
  for (double& step : steps) step = step > 1e-100 ? relativeStep / step : 0;
  return steps;
}

void advance(Stream& stream, const Matrix& change, std::size_t column, double step) {
  advanceByBlock(stream, change, 0, column, step);
}

void advance(Inlet& inlet, const Matrix& change, std::size_t column, double step) {
  std::size_t firstRow = 0;
  for (Inlet& port : inlet.named.empty() ? std::span(&inlet, 1) : std::span(inlet.named)) {
    advanceByBlock(port.stream, change, firstRow, column, step);
    port.heatCapacityFlow += step * change(firstRow + heatCapacity, column);
    firstRow += rowCount(port.stream);
  }
  if (inlet.named.empty()) return;
  std::vector<const Stream*> ports;
  for (const Inlet& port : inlet.named) ports.push_back(&port.stream);
  mix(ports, inlet);
}

Matrix shareOf(Matrix change, double share) {
  scale(change.entries().first(temperature * change.columns()), share);
  scale(change.entries().subspan(heatCapacity * change.columns()), share);
  return change;
}

std::vector<double> sumOfCells(const Matrix& change) {
  std::vector<double> sums(change.columns());
  addRows(sums, std::vector<double>(change.rows() - firstCell, 1), change, firstCell);
  return sums;
}

MixingSlope::MixingSlope(const Stream& stream, const Inlet& mixed, std::size_t streamCount)
    : perTemperature_(1 / static_cast<double>(streamCount)) {
  const double solids = stream.solids();
  const double liquorMass = stream.liquor.mass();
  const double ofLiquor = heatCapacityFlow(stream.liquor, 0, stream.temperature);
  const double step = liquorMass > 1e-100 ? 1e-7 * liquorMass : 1;
  for (std::size_t c = 0; c < componentCount; ++c) {
    Liquor moved = stream.liquor;
    moved.flows[liquorMass > 1e-100 ? c : 0] += step;
    capacityPerRow_[c] = (heatCapacityFlow(moved, 0, stream.temperature) - ofLiquor) / step;
  }
  capacityPerRow_[boundSoda] = gibbsiteHeatCapacity(stream.temperature) / 3.6;
  capacityPerRow_[temperature] = solids * (gibbsiteHeatCapacity(1) - gibbsiteHeatCapacity(0)) / 3.6;
  if (mixed.heatCapacityFlow > 0) {
    perTemperature_ = (ofLiquor + solids * capacityPerRow_[boundSoda]) / mixed.heatCapacityFlow;
    perCapacity_ = (stream.temperature - mixed.stream.temperature) / mixed.heatCapacityFlow;
  }
}

std::vector<double> MixingSlope::capacityChange(const Matrix& change) const {
  std::vector<double> capacity = sumOfCells(change);
  for (double& entry : capacity) entry *= capacityPerRow_[boundSoda];
  addRows(capacity, capacityPerRow_, change, 0);
  return capacity;
}

void MixingSlope::fillHeatCapacity(Matrix& change) const {
  const std::vector<double> capacity = capacityChange(change);
  std::copy(capacity.begin(), capacity.end(), change.row(heatCapacity).begin());
}

void MixingSlope::add(const Matrix& change, Matrix& mixedChange, double factor) const {
  const std::vector<double> capacity = capacityChange(change);
  const std::size_t columns = change.columns();
  addScaled(mixedChange.entries().first(temperature * columns), factor, change.entries().first(temperature * columns));
  addScaled(mixedChange.row(temperature), factor * perTemperature_, change.row(temperature));
  addScaled(mixedChange.row(temperature), factor * perCapacity_, capacity);
  addScaled(mixedChange.row(heatCapacity), factor, capacity);
  addScaled(mixedChange.entries().subspan(firstCell * columns), factor, change.entries().subspan(firstCell * columns));
}

}  // namespace gibbsflow::tangent
