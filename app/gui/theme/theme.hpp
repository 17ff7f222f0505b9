#pragma once

#include <QColor>
#include <QIcon>

#include "core/base/messages/message.hpp"

namespace gibbsflow::gui {

enum class Theme { light, dark };

/// Sets the application's style, palette and font. Widgets opt in to a look with the property "role":
/// "title", "heading", "muted", "primary", "card", or a severity: "notice", "warning", "error".
void applyTheme(Theme theme);
Theme currentTheme();

/// Colours for curves, told apart with any colour vision. They repeat after a while.
QColor seriesColour(int index);
QColor severityColour(Severity severity);
QColor successColour();
const char* severityName(Severity severity);

/// An icon of resources/icons/actions, drawn sharply at any size in the theme's text colour.
QIcon icon(const QString& name);
QIcon severityIcon(Severity severity);
QIcon successIcon();

}  // namespace gibbsflow::gui
