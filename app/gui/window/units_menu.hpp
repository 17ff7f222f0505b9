#pragma once

#include "app/gui/document/document.hpp"

class QMenu;

namespace gibbsflow::gui {

/// Chooses the project's display units: a set, or a unit for one kind of quantity.
QMenu* makeUnitsMenu(Document& document, QWidget* parent);

}  // namespace gibbsflow::gui
