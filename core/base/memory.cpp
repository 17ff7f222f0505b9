#include "core/base/memory.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/system.hpp"

namespace gibbsflow {
namespace {

std::string inWords(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6) : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace

std::optional<std::string> memoryShortfall(double most, const std::function<double()>& estimate) {
  constexpr double notWorthAsking = 64e6;  // asking the system would slow every small solve
  if (most < notWorthAsking) return std::nullopt;
  const auto available = static_cast<double>(os::availableMemory());
  if (most <= available) return std::nullopt;
  const double needed = estimate();
  if (needed <= available) return std::nullopt;
  return fmt::format("needs about {} of memory, and only {} is available", inWords(needed), inWords(available));
}

std::vector<std::size_t> spreadSample(std::size_t count) {
  constexpr std::size_t largestSample = 100;
  constexpr std::size_t oneIn = 16;
  const std::size_t size = std::min((count + oneIn - 1) / oneIn, largestSample);
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t first = i * count / size;
    const std::size_t width = (i + 1) * count / size - first;
    const double position = std::fmod(static_cast<double>(i + 1) * std::numbers::phi, 1);
    indices.push_back(first + static_cast<std::size_t>(position * static_cast<double>(width)));
  }
  return indices;
}

}  // namespace gibbsflow
