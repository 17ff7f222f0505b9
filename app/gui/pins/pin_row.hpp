#pragma once

#include <QWidget>

#include "app/gui/document/pins.hpp"

namespace gibbsflow::gui {

/// A pinned slider or result. Its object name is its tag.
class PinRow : public QWidget {
 public:
  virtual void refresh() = 0;
};

PinRow* makePinRow(Document& document, const Pin& pin);

}  // namespace gibbsflow::gui
