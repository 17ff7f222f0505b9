#include "app/gui/pins/pin_panel.hpp"

#include <QBoxLayout>
#include <QScrollArea>
#include <utility>

#include "app/gui/pins/pin_row.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/value_edit.hpp"

namespace gibbsflow::gui {

PinPanel::PinPanel(Document& document) : DocumentView(document), scroll_(new QScrollArea) {
  scroll_->setWidgetResizable(true);
  scroll_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  auto* entry = new ValueEdit;
  entry->setObjectName("newPin");
  entry->setPlaceholderText(tr("Type a tag to pin it"));
  entry->completeTags(document, ValueEdit::Completion::tags);
  connect(entry, &ValueEdit::entered, this, [entry, &document](const QString& typed) {
    const QString tag = typed.trimmed();
    if (!tag.isEmpty()) pin(document, tag);
    if (tag.isEmpty() || isPinned(document.project(), tag)) entry->clear();
  });
  QBoxLayout* foot = makeRow(nullptr, 6);
  foot->addWidget(entry);
  QBoxLayout* column = makeColumn(this);
  QLabel* heading = makeLabel(tr("Pinned"), "heading");
  heading->setContentsMargins(7, 6, 0, 6);
  column->addWidget(heading);
  column->addWidget(makeRule());
  column->addWidget(scroll_);
  column->addLayout(foot);
  setMinimumWidth(200);
}

QSize PinPanel::sizeHint() const {
  return {260, 200};
}

void PinPanel::refresh() {
  const std::vector<Pin> pins = pinsOf(document().project());
  if (pins != std::exchange(pins_, pins)) rebuild();
  for (PinRow* row : rows_) row->refresh();
}

void PinPanel::rebuild() {
  rows_.clear();
  discard(scroll_->takeWidget());
  auto* page = new QWidget;
  QBoxLayout* column = makeColumn(page, 0, 4);
  column->setContentsMargins(10, 6, 4, 2);
  if (pins_->empty()) {
    column->addWidget(makeParagraph(tr("Pin a parameter to get a slider for it, and a result to watch it as you drag. "
                                       "The pin is beside each value in the inspector."),
                                    "muted"));
  }
  for (const Pin& pin : *pins_) column->addWidget(rows_.emplace_back(makePinRow(document(), pin)));
  column->addStretch();
  scroll_->setWidget(page);
}

}  // namespace gibbsflow::gui
