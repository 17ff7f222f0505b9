#pragma once

#include "core/model/flowsheet/flowsheet.hpp"

// The parameters of everything in a project that is not equipment.
namespace gibbsflow {

SizeGrid declareSizeGrid(Parameters& in);
SolverSettings declareSolver(Parameters& in);

/// A unit's entry: the keys that all types share, then its own.
std::unique_ptr<Unit> declareUnit(Parameters& in, const UnitType& type);

struct StreamEnds {
  std::string from;
  std::string to;
};
StreamEnds declareStream(Parameters& in);

/// `lookUp` gives the tags that the controller names, whose units its numbers take.
Controller declareController(
    Parameters& in, const std::function<std::optional<Tag>(std::string_view key, const std::string& tag)>& lookUp);

std::vector<Field> surveyController();

/// What the name "solver" reports.
std::span<const Result> solverResults();

}  // namespace gibbsflow
