#include "units/kinetics/gelation.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

constexpr double beyondAnyGrid = 1e9;  // µm
constexpr double degreeRounding = 1e-3;

}  // namespace

Gelation::Gelation(const SizeGrid& grid, const Kernel& kernel)
    : degree_(std::log2(kernel(4 * beyondAnyGrid, 2 * beyondAnyGrid) / kernel(2 * beyondAnyGrid, beyondAnyGrid)) / 3) {
  if (!(degree_ > 1 - degreeRounding) || !std::isfinite(degree_)) return;
  const double large = degree_ > 1 + degreeRounding ? grid.max() : beyondAnyGrid;
  for (const double size : grid.sizes()) sweep_.push_back(kernel(large, size) / particleMass(large));
}

void Gelation::diagnose(const Stream& contents, double joining, bool stirred, UnitReport& report) const {
  // Below these, something else has filled the top of the grid, or a larger one soon empties it.
  constexpr double leastRunaway = 0.1;
  constexpr double leastHeavyTail = 2.0 / 3;
  if (sweep_.empty() || !(contents.cells.back() > tolerableTopShare * contents.gibbsiteFlow())) return;
  const double s = joining * dot(sweep_, contents.cells);
  const bool runaway = degree_ > 1 + degreeRounding;
  if (runaway ? s < leastRunaway : !stirred || s < leastHeavyTail) return;
  const std::string why =
      runaway  ? fmt::format("gels: its kernel is of degree {:.3g} in volume, which sends mass to the top of any grid",
                             degree_)
      : s >= 1 ? fmt::format(
                     "gels: its kernel is of degree 1 in volume, and its rate is {:.3g} times that from which a tank "
                     "sends mass to the top of any grid",
                     s)
               : fmt::format(
                     "nearly gels: its kernel is of degree 1 in volume, and its rate is {:.0f} % of that from which "
                     "a tank sends mass to the top of any grid",
                     100 * s);
  report.gels = true;
  report.messages.push_back(
      {Severity::warning, "agglomeration.cutoff",
       fmt::format(
           "the agglomeration {} (gelation). {:.3g} % of the solids are held there, so the sizes mean little: give "
           "a cutoff{}",
           why, 100 * contents.cells.back() / contents.gibbsiteFlow(), runaway ? "" : ", or lower the rate")});
}

}  // namespace gibbsflow
