#pragma once

#include "app/gui/plots/chart.hpp"
#include "core/results/store/run_store.hpp"

namespace gibbsflow::gui {

/// A chart whose points stand for cases.
struct CaseChart {
  Chart chart;
  std::vector<std::size_t> caseNumbers;  ///< by the index of a point in any series, or in the map; 0 for none
};

/// The cases of a run that the window holds.
struct HeldCases {
  ReportTable table;  ///< of caseColumns
  std::vector<std::size_t> numbers;
};

/// The axes of a run's grid that have more than one value. A map shows the last two.
std::vector<std::size_t> varyingAxes(const Run& run);

/// One or two outputs, by their indexes, on the left and right axes against what changes from case to case.
CaseChart caseCurves(const Run& run, const HeldCases& cases, std::span<const std::size_t> outputs);

/// A contour map of an output. `slice` holds, for every axis but the map's two, the index of its value.
CaseChart caseMap(const Run& run, const HeldCases& cases, std::size_t output, std::vector<std::size_t> slice);

/// The same chart as a workbook has.
Chart chartOf(const ReportChart& chart, const ReportTable& table);

}  // namespace gibbsflow::gui
