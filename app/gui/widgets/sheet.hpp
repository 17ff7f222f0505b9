#pragma once

#include <QVariantList>

namespace gibbsflow::gui {

/// Rows of text, numbers and empty cells, on their way to a spreadsheet. Text is never taken for a formula there.
using Sheet = QList<QVariantList>;

/// With tabs between the cells, and the decimal mark of the user's locale, which is what a spreadsheet expects.
void copyToClipboard(const Sheet& sheet);
QString csvOf(const Sheet& sheet);
/// The cells of text that a spreadsheet has put on the clipboard, line by line, with decimal points. Throws InputError
/// for a number that has two readings.
QList<QStringList> cellsOf(const QString& pasted);

}  // namespace gibbsflow::gui
