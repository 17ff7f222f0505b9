#pragma once

#include "app/gui/document/document.hpp"
#include "core/model/sizes/measured_curve.hpp"

// A laboratory's size analysis that is held against a stream, under the stream's key "analysis".
namespace gibbsflow::gui {

std::optional<MeasuredCurve> analysisOf(const Flowsheet& flowsheet, const std::string& stream);

/// The root mean square of the differences in % passing, over the sieves that part either curve.
std::optional<double> misfitOf(const MeasuredCurve& analysis, const Solution& solution, const std::string& stream);

/// One undo step. The stream is one that the project names.
void holdAnalysis(Document& document, const QString& stream, const MeasuredCurve& curve);

}  // namespace gibbsflow::gui
