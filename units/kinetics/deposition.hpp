#pragma once

#include "core/model/parameters/parameters.hpp"
#include "units/kinetics/conditions.hpp"

// The laws that take matter out of the liquor.
namespace gibbsflow {

/// G, the radial growth rate in µm/h.
RateLaw readGrowthLaw(Parameters& in);

struct NucleationLaw {
  RateLaw rate;
  bool onSurface = true;  ///< nuclei per hour per m² of particles, or else per m³ of slurry
};
NucleationLaw readNucleationLaw(Parameters& in);

/// Na2O trapped in new gibbsite, as % of its Al2O3.
RateLaw readBoundSodaLaw(Parameters& in);

}  // namespace gibbsflow
