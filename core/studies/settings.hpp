#pragma once

#include "core/studies/study.hpp"

// How a study's values get into a project, and its results out of a solution.
namespace gibbsflow {

bool isNumeric(const Tag& tag);
Range rangeOf(const Tag& tag);
std::string symbolOf(const Tag& tag);

/// Why setting this tag is impossible or would do nothing, if so.
std::optional<std::string> whyNotSettable(const Tag& tag, const Flowsheet& flowsheet);

/// The number that a parameter has in the project, unless only a solve can tell.
std::optional<double> presentValue(const Tag& tag);

/// The flowsheet's project with these cells at these tags. A number keeps the unit of measure in which the user wrote
/// its parameter, and a null cell changes nothing. Throws InputError.
Project projectWith(const Flowsheet& flowsheet, const Registry& registry, std::span<const Tag> tags, const Row& cells);
Project projectWith(const Flowsheet& flowsheet, const Registry& registry, std::span<const Setting> settings);

/// The project's tolerance, or a tighter one where the study would otherwise take the solver's error for an effect.
double toleranceFor(const Study& study);
double toleranceForSlopes(const Flowsheet& flowsheet);
Project withStudyTolerance(Project project, const Study& study);

Value cellOf(const TagValue& value);
Value cellOf(std::optional<double> number);

/// Without the last bits of rounding, so that 0.1 + 0.2 is 0.3.
double roundToDigits(double value, int digits);

}  // namespace gibbsflow
