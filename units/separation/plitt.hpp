#pragma once

#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {

/// Reads the geometry from a cyclone's `partition` group. The outlets are overflow and underflow.
std::unique_ptr<Unit> readPlittCyclone(Parameters& in);

/// What it reports beyond any classifier.
std::vector<Result> plittResults();

}  // namespace gibbsflow
