#pragma once

#include "core/model/project/project.hpp"
#include "core/model/sizes/sieve_series.hpp"

namespace gibbsflow {

/// The series under the project's key `sieves`, each a name and a list of apertures. Throws InputError.
std::vector<SieveSeries> sievesOf(const Project& project);

}  // namespace gibbsflow
