#pragma once

#include "app/gui/document/document.hpp"
#include "app/gui/plots/chart.hpp"

namespace gibbsflow::gui {

/// The base or a scenario, on its way to being solved.
struct Way {
  QString name;
  std::shared_ptr<const Flowsheet> flowsheet;  ///< null if it has errors
  std::shared_ptr<const Solution> solution;    ///< null unless it is solved
  QString status;                              ///< why not; empty while it waits
};

/// The base first.
std::vector<Way> waysOf(const Project& written, const Registry& registry);

/// One quantity in every way.
struct ComparedRow {
  QString label;
  QString tip;
  const Dimension* dimension = nullptr;  ///< null for a heading
  std::vector<TagValue> values;
};

/// What the scenarios set, the circuit's summary, the variables and the pinned results.
std::vector<ComparedRow> comparedRows(const Project& written, const std::vector<Way>& ways);

/// The product's sizes, and one result down the rows of tanks, with a curve to each way.
std::vector<Chart> comparisonCharts(const std::vector<Way>& ways, int profile, const DisplayUnits& units);

}  // namespace gibbsflow::gui
