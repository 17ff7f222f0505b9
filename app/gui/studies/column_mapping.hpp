#pragma once

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// Shows the start of a study's table, and asks which tag each column stands for. `study` holds the "data" to read,
/// and any "sheet" and "columns" chosen before. On the user's word, `use` gets it with the new ones. Throws InputError
/// if the table cannot be read.
void askForColumns(QWidget* parent, const Document& document, Value study, std::function<void(const Value&)> use);

/// Pasted cells as a study's "data". Throws InputError.
Value pastedTable(const QString& text);

}  // namespace gibbsflow::gui
