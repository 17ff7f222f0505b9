#pragma once

#include <functional>

#include "core/model/parameters/parameters.hpp"

namespace gibbsflow {

/// The share of the mass that is finer than a size in µm.
using PassingFunction = std::function<double(double)>;

/// Reads a feed's `psd` group.
PassingFunction readDistribution(Parameters& in);

}  // namespace gibbsflow
