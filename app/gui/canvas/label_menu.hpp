#pragma once

#include "app/gui/canvas/editing/editor.hpp"

class QMenu;

namespace gibbsflow::gui::pfd {

/// Chooses the results on the labels of each kind of thing.
QMenu* makeLabelMenu(Editor& editor, QWidget* parent);
/// Chooses them for the selected units or streams alone.
QMenu* makeOwnLabelMenu(Editor& editor, QWidget* parent);

}  // namespace gibbsflow::gui::pfd
