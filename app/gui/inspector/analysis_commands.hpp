#pragma once

#include "app/gui/document/document.hpp"

class QMimeData;

namespace gibbsflow::gui {

/// Shows how a file or some text is read as a size analysis, and on the user's word holds it against the stream.
/// With no `source`, the dialog starts empty.
void askForAnalysis(QWidget* parent, Document& document, const QString& stream, const QMimeData* source = nullptr);

/// Saves a study that fits the pinned sliders, or else the agglomeration factor, to the stream's analysis, and runs it.
void fitToAnalysis(Document& document, const QString& stream);

}  // namespace gibbsflow::gui
