#pragma once

#include "app/gui/document/document.hpp"

class QMenu;

namespace gibbsflow::gui {

/// Adds what can be done with any value: copying its tag, and pinning or unpinning it.
void addTagActions(QMenu& menu, Document& document, const QString& tag, bool pinnable = true);
void togglePin(Document& document, const QString& tag);

/// A result with its unit, and with the grid's error if that is being estimated.
QString resultText(const Document& document, const Tag& tag);

}  // namespace gibbsflow::gui
