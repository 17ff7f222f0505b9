#pragma once

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// A parameter kept at hand as a slider, or a result kept in sight. The project holds them in drawing.pins.
struct Pin {
  std::string tag;
  bool slider = false;
  double low = 0;
  double high = 0;

  /// The value at a position from 0 to 1, and the reverse. A range of a decade or more is logarithmic.
  double valueAt(double position) const;
  double positionOf(double value) const;
  bool operator==(const Pin&) const = default;
};

std::vector<Pin> pinsOf(const Project& project);
bool isPinned(const Project& project, const QString& tag);

/// Pins a parameter that holds a number as a slider around that number, and anything else as a result.
void pin(Document& document, const QString& tag);
void unpin(Document& document, const QString& tag);
void setPinRange(Document& document, const Pin& changed);

}  // namespace gibbsflow::gui
