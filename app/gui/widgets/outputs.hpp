#pragma once

#include <QString>

#include "core/results/file_guard.hpp"

class QWidget;

namespace gibbsflow::gui {

/// Knows the project of every window, and each file that it or its studies read.
FileGuard guardOfOpenProjects();

/// The bare dialog, for a caller that consults the guard itself. Others use askSavePath.
QString chooseSavePath(QWidget* parent, const QString& title, const QString& filter, const QString& suggestion);

}  // namespace gibbsflow::gui
