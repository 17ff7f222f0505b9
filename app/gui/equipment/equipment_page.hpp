#pragma once

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// The units of one type as a table, which is edited as a spreadsheet is.
QWidget* makeEquipmentPage(Document& document);

}  // namespace gibbsflow::gui
