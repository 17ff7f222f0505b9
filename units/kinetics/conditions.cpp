#include "units/kinetics/conditions.hpp"

#include <algorithm>

namespace gibbsflow {

Conditions::Conditions(const Liquor& liquor, double celsius, double solids, double count, double surface,
                       const LiquorLaws& laws)
    : temperature(celsius) {
  const LiquorProperties properties(liquor, laws);
  assay = properties.assay();
  saturation = properties.saturation(temperature);
  if (assay.caustic > 0) supersaturation = std::max(assay.alumina - saturation, 0.0) / assay.caustic;
  headroom = (assay.alumina - saturation) * properties.standardVolume() / (1000 * aluminaPerGibbsite);
  slurryFlow = properties.volume(temperature) + solids / gibbsiteDensity;
  if (!(slurryFlow > 0)) return;
  solidsVolumeFraction = solids / gibbsiteDensity / slurryFlow;
  countPerVolume = count / slurryFlow;
  surfacePerVolume = surface / slurryFlow;
}

}  // namespace gibbsflow
