#pragma once

#include "app/gui/plots/chart.hpp"
#include "core/model/parameters/display_units.hpp"
#include "core/solver/solution.hpp"

// What the results' plots show. Unless stated, a solution must be solved.
namespace gibbsflow::gui {

enum class SizeView { cumulative, byBin };

/// A stream's colour is its place in `streams`. Those that the baseline has are repeated from it, dashed,
/// and a laboratory analysis is drawn over its stream's cumulative curve.
Chart sizeChart(const Solution& solution, const Solution* baseline, const QStringList& streams, SizeView view,
                const DisplayUnits& units);
/// A few streams whose sizes tell most: those that leave, return or enter with solids.
QStringList tellingStreams(const Solution& solution);

/// The vessels as the liquor passes through them, one list for each row of tanks.
std::vector<std::vector<std::size_t>> rowsOfVessels(const Solution& solution);
/// Size, surface, A/C, temperature, solids and growth rate down the rows.
std::vector<Chart> profileCharts(const Solution& solution, const Solution* baseline, const DisplayUnits& units);
QStringList profileTitles();

/// One chart for each kind of function of size that units offer, of the selected units where they have one.
std::vector<Chart> sizeFunctionCharts(const Solution& solution, const QStringList& selection,
                                      const DisplayUnits& units);

/// Of any solve, converged or not.
Chart convergenceChart(const Solution& attempt);

}  // namespace gibbsflow::gui
