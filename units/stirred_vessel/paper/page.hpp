#pragma once

#include "units/stirred_vessel/paper/cases.hpp"

namespace gibbsflow {

/// The result of one case with one form of the collision constant.
struct PaperResult : VesselResults::Size {
  const PaperCase* given;
  bool refined;
  int cells;
};

/// Of the finished runs, in the order of the paper's cases.
std::vector<PaperResult> paperResults(std::span<const PaperRun> runs);

/// One impeller under one rule of scale-up, by rising volume, each at its finest grid. The Rushton turbine's have the
/// crude constant and the pitched blade's the refined one, as only those were run for every size.
std::vector<PaperResult> seriesOf(std::span<const PaperResult> results, ImpellerKind impeller, ScaleUpRule rule);

/// One statement of the paper's, held against our results.
struct PaperClaim {
  int finding;
  std::string statement;
  std::string ours;
  std::optional<bool> seen;  ///< nothing if its runs have not finished
};

/// The essential runs must have finished, here and below.
std::vector<PaperClaim> paperClaims(std::span<const PaperRun> runs);

/// As Markdown.
std::string paperPage(const PaperSettings& settings, std::span<const PaperRun> runs);
/// As SVG.
std::string paperPlot(std::span<const PaperRun> runs);

/// β0 is shown in this many m³/s.
inline constexpr double shownBeta0 = 1e-15;

std::string_view titleOf(ImpellerKind impeller);
std::string_view titleOf(ScaleUpRule rule);
/// "100 L", "1 m³"
std::string volumeText(double volume);

}  // namespace gibbsflow
