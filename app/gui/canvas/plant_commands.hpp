#pragma once

#include "app/gui/canvas/editing/editor.hpp"

// Commands on the selected equipment that go beyond moving it. Each is one undo step.
namespace gibbsflow::gui::pfd {

/// The chosen units that can be taken off line.
std::vector<std::string> switchableUnits(const Editor& editor);
/// Puts them on line if all are off line, and otherwise takes them off.
void toggleOnline(Editor& editor);

/// Selects the unit that many places on in the flow, or with none selected the first.
void chooseAlongFlow(Editor& editor, int step);
/// Asks which outlet of the chosen unit, or the chosen stream, is to lead where.
void askConnection(QWidget* parent, Editor& editor);

/// Asks for a count, a volume and temperatures, and adds that row of tanks with a preset of their own: in the chosen
/// stream, after the chosen unit, or else loose near `point`. Then it calls `added`.
void askForRow(QWidget* parent, Editor& editor, QPoint point, const std::function<void()>& added);

}  // namespace gibbsflow::gui::pfd
