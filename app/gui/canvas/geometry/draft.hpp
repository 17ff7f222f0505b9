#pragma once

#include "app/gui/canvas/geometry/spots.hpp"

namespace gibbsflow::gui::pfd {

/// A diagram as drawn: where each of its units, streams and labels is, in the same order.
struct Draft {
  struct Unit {
    Shape shape;
    QRectF label;
  };

  struct Stream {
    Route route;
    bool byHand = false;
    std::optional<QPoint> junction;  ///< where it joins another stream to the same unit
    std::vector<QPoint> crossings;   ///< with other streams
    QRectF arrow;                    ///< of a stream that leaves
    StreamLabel label;
    QRectF bounds;

    /// As far as the junction.
    Route ownRoute() const;
  };

  std::vector<Unit> units;
  std::vector<Stream> streams;
  QRectF bounds;
};

/// Routes the streams and places the labels. Every unit must have its place.
Draft drawUp(const Diagram& diagram);

}  // namespace gibbsflow::gui::pfd
