#pragma once

#include "app/gui/document/document.hpp"
#include "core/studies/study.hpp"

namespace gibbsflow::gui {

QString titleOf(StudyType type);
QString purposeOf(StudyType type);

/// The stream that takes the most solids out of the flowsheet.
std::string productOf(const Document& document);
/// The agglomeration factor, unless a controller holds it or it has no effect; then a controller's set point, a
/// temperature or a volume.
std::string freeParameterOf(const Flowsheet& flowsheet);

/// A study about the flowsheet's product and a parameter that is free to move, as far as it has them.
Value newStudy(StudyType type, const Document& document);

/// The "adjust" of a fit: the pinned sliders that have an effect, over their ranges, or else what a new study would
/// move.
Value usualAdjustments(const Document& document);

/// Where a parameter might sensibly be tried, around its present value. None if the tag has no such value.
std::optional<std::pair<double, double>> usualBounds(const Flowsheet& flowsheet, std::string_view text);

}  // namespace gibbsflow::gui
