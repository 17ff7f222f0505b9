#include "app/gui/widgets/document_view.hpp"

#include <utility>

namespace gibbsflow::gui {

DocumentView::DocumentView(Document& document) : document_(&document) {
  soon_.setSingleShot(true);
  connect(&soon_, &QTimer::timeout, this, &DocumentView::catchUp);
  connect(&document, &Document::projectChanged, this, &DocumentView::refreshSoon);
  connect(&document, &Document::solutionChanged, this, &DocumentView::refreshSoon);
  connect(&document, &Document::selectionChanged, this, &DocumentView::refreshSoon);
}

void DocumentView::refreshSoon() {
  behind_ = true;
  if (isVisible()) soon_.start(0);
}

void DocumentView::catchUp() {
  if (std::exchange(behind_, false)) refresh();
}

void DocumentView::showEvent(QShowEvent* /*event*/) {
  catchUp();
}

}  // namespace gibbsflow::gui
