#pragma once

#include "app/gui/document/parameter_editor.hpp"

namespace gibbsflow::gui {

/// Opens a dialog in which a parameter's formula is written with room, completion and the values that it would have.
void editFormula(QWidget* parent, const ParameterEditor& editor, const SharedField& field, const QString& text);

}  // namespace gibbsflow::gui
