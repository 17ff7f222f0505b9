#pragma once

#include "core/model/flowsheet/tangent.hpp"
#include "units/vessels/vessel.hpp"

namespace gibbsflow {

/// What the compartments of one unit have in common. It points into the unit.
struct Shell {
  const SizeGrid* grid = nullptr;
  const LiquorLaws* laws = nullptr;
  double capacity = 0;             ///< of each, m³
  const Vessel* vessel = nullptr;  ///< null where nothing reacts and no heat is exchanged
};

struct Overflow {
  double share = 0;  ///< of the volume that a compartment gains, which it passes on
  double level = 1;  ///< that it keeps to, if it passes on any
};

/// A well-mixed volume in time, as far as that does not depend on how its solids are spread over sizes:
///
///     dm/dt = inflow + reaction − w m,      M cp dT/dt = Σ m cp (T_inlet − T) + heat released − loss − duty.
///
/// The turnover w passes on the volume that it gains, by inflow, reaction and warming together.
namespace bulk {

/// The first of these are a stream's rows, up to the temperature.
enum Input : std::size_t { solids = tangent::temperature + 1, mobileSolids, count, surface, edgeSum, inputCount };
/// In tonnes. The mobile solids are those in an outflow of the compartment's volume. The edge sum is that of the growth
/// term, over the one for which the term was evaluated.
using Contents = std::array<double, inputCount>;
/// Rows of a stream up to its heat capacity, and then its gibbsite.
using Inflow = std::array<double, tangent::firstCell + 1>;
Inflow inflowOf(const Inlet& inlet);
/// Mixes a share of another into it.
void join(Inflow& inflow, const Inflow& other, double share);

struct Reaction {
  Conditions at;
  Deposition deposition;
  Intensities intensities;
  double volume = 0;
  double heatCapacity = 0;  ///< kWh/K
  double liquorShare = 1;   ///< the liquor's turnover over w, which is above 1 where solids are held back
  bool stoppedAtSaturation = false;
};
Reaction react(const Shell& shell, const Contents& contents);

struct Motion {
  double turnover = 0;
  std::array<double, solids> rates{};  ///< of the rows before the cells
};
Motion move(const Shell& shell, const Contents& contents, const Reaction& reaction, const Inflow& inflow,
            Overflow overflow);

/// Of the contents, what an outflow of the compartment's volume would hold of a row before the temperature.
double mobile(const Contents& contents, const Reaction& reaction, std::size_t row);

}  // namespace bulk
}  // namespace gibbsflow
