#pragma once

#include <functional>

#include "app/gui/document/document.hpp"

class QAbstractItemView;
class QMenu;
class QModelIndex;

namespace gibbsflow::gui {

/// Adds what can be done with any value: copying its tag, and pinning or unpinning it.
void addTagActions(QMenu& menu, Document& document, const QString& tag, bool pinnable = true);
/// Gives a table a context menu of its own actions, and those for the value in the cell.
void offerTagMenu(QAbstractItemView& table, Document& document, std::function<QString(const QModelIndex&)> tagOf);
void togglePin(Document& document, const QString& tag);

/// A result with its unit, and with the grid's error if that is being estimated.
QString resultText(const Document& document, const Tag& tag);

}  // namespace gibbsflow::gui
