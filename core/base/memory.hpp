#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace gibbsflow {

/// Why a task cannot fit in the memory that this process has left, if it cannot: "needs about 4.7 GB of memory, and
/// only 1.9 GB is available". `most` is a quick upper bound, and `estimate` is asked only if that does not fit.
std::optional<std::string> memoryShortfall(double most, const std::function<double()>& estimate);

/// A few of `count` indices, spread so that no regular pattern of units is always hit or always missed.
std::vector<std::size_t> spreadSample(std::size_t count);

}  // namespace gibbsflow
