#pragma once

#include "app/gui/plots/chart.hpp"
#include "core/model/parameters/display_units.hpp"
#include "core/solver/solution.hpp"

namespace gibbsflow::gui {

enum class LiquorProperty { solubility, density, viscosity };
enum class LiquorAxis { temperature, caustic };

/// Its group under liquor_laws.
std::string keyOf(LiquorProperty property);

/// The project's law beside the published ones, and each tank at its own liquor's value. The curves are those of one
/// liquor, heated or diluted: that of the tank or stream `selected`, or else of the middle tank.
Chart liquorChart(const Solution& solution, const std::string& selected, LiquorProperty property, LiquorAxis axis,
                  const DisplayUnits& units);

}  // namespace gibbsflow::gui
