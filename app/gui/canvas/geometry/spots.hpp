#pragma once

#include <functional>

#include "app/gui/canvas/geometry/diagram.hpp"
#include "app/gui/canvas/geometry/space.hpp"

// Where labels and the arrows of leaving streams go: the first free spot of a list, the most fitting first.
namespace gibbsflow::gui::pfd {

using IsFree = std::function<bool(const QRectF&)>;

/// The end of a stream that leaves the flowsheet.
struct Exit {
  Nozzle tip;    ///< as an inlet that the stream enters
  QRectF arrow;  ///< takes up the end of the route
  QRectF label;
  Route route;  ///< empty if the router has to find one
};

struct StreamLabel {
  QRectF box;
  LabelForm form = LabelForm::stacked;
};

/// What must stay clear in front of the nozzles that a unit's streams will use.
std::vector<QRectF> approaches(const Shape& shape, std::size_t inletCount);

std::optional<QRectF> findLabelAround(const QRectF& owner, int facing, QSizeF size, const IsFree& isFree);
std::optional<QRectF> findUnitLabel(const Shape& shape, QSizeF size, const IsFree& isFree);
QRectF usualUnitLabel(const Shape& shape, QSizeF size);

/// `taken` holds what is solid or written, and `ways` what only the stream's own line may cross.
Exit findExit(const Shape& shape, const Diagram::Stream& stream, const Space& taken, const Space& ways);

/// Beside the route, in the fullest form that has room. The box is empty if none has.
StreamLabel findStreamLabel(const Route& route, const LabelSizes& sizes, const IsFree& isFree);

/// The box that a unit needs about its origin, with its label and the streams that leave it.
QRectF footprintOf(const Diagram& diagram, const Diagram::Unit& unit);

}  // namespace gibbsflow::gui::pfd
