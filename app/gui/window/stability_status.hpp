#pragma once

#include <QToolButton>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// How long the steady state takes to settle, or that it is unstable. Greyed until it is known for the present results.
QToolButton* makeStabilityStatus(const Document& document);

}  // namespace gibbsflow::gui
