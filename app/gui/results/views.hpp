#pragma once

#include "app/gui/document/document.hpp"

// The pages of the results panel.
namespace gibbsflow::gui {

QWidget* makeStreamTable(Document& document);
QWidget* makeSummaryView(Document& document);
QWidget* makeSieveView(Document& document);
QWidget* makeSizesView(Document& document);
QWidget* makeLiquorView(Document& document);
QWidget* makeProfilesView(Document& document);
QWidget* makeSizeFunctionsView(Document& document);
QWidget* makeConvergenceView(Document& document);
QWidget* makeMessageList(Document& document);

}  // namespace gibbsflow::gui
