#pragma once

#include <span>

#include "units/stirred_vessel/simulation.hpp"

// The study of scale-up by Hollander, Derksen and others (AIChE Journal), run again.
namespace gibbsflow {

struct PaperCase {
  enum class Constants { crude, refined, both };

  std::string_view name;
  ScaleUpRule held;  ///< the base case, B, belongs to every rule
  ImpellerKind impeller;
  double volume;
  double speed;     ///< rev/s
  double reynolds;  ///< to two digits; cases that agree in it share a flow
  Constants constants;
  bool finer;  ///< the paper ran it at 180 cells, and not at 120
};

std::span<const PaperCase> paperCases();
/// The case that differs from a finer one only in its grid, or null.
const PaperCase* coarserTwinOf(const PaperCase& given);

/// The case that is run again from another start.
inline constexpr std::string_view repeatedCase = "12";

struct PaperSettings {
  std::string command() const;

  int cells = 80;           ///< and half as many again for the finer cases
  int reynoldsCells = 120;  ///< for the cases at constant Re
  double headStart = 20;
  double spinUp = 2;
  double revolutions = 10;
  int threads = 0;
};

struct PaperRun {
  std::string name;  ///< fit for a file
  VesselProblem problem;
  std::vector<const PaperCase*> riders;  ///< the case of each of the problem's sizes; none for a run that is no case
  bool essential = true;                 ///< whether the findings cannot be judged without it
  bool finished = false;
  VesselResults results;
};

/// The flows that carry the cases, the essential ones first, and then the coarsest. With them come a repeat from
/// another start, and both impellers at the Reynolds number of a plant. A finer case with no coarser twin is run on
/// both grids.
std::vector<PaperRun> paperRuns(const PaperSettings& settings);

}  // namespace gibbsflow
