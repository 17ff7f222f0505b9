#pragma once

#include <functional>

#include "core/model/parameters/parameters.hpp"

namespace gibbsflow {

/// How the rate at which two particles join depends on their sizes in µm, the larger first.
using Kernel = std::function<double(double, double)>;

Kernel readKernel(Parameters& in);

/// S_m = 2 ((a^m + b^m)/2)^(1/m), and 2 √(a b) at m = 0. `a` is the larger.
double meanSum(double a, double b, double m);

}  // namespace gibbsflow
