#include "app/gui/canvas/text_entry.hpp"

#include <QKeyEvent>
#include <algorithm>
#include <utility>

namespace gibbsflow::gui::pfd {

TextEntry::TextEntry(QWidget* parent, Kind kind, const QString& text, const QRect& over, Accept accept)
    : QPlainTextEdit(text, parent), kind_(kind), accept_(std::move(accept)) {
  const bool name = kind == Kind::name;
  setTabChangesFocus(true);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setAccessibleName(name ? tr("Name") : tr("Note"));
  if (name) {
    setLineWrapMode(NoWrap);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    document()->setDocumentMargin(2);
    selectAll();
  } else {
    setPlaceholderText(tr("Write a note, and click elsewhere to end it"));
    moveCursor(QTextCursor::End);
  }
  const int line = fontMetrics().lineSpacing();
  QRect box = over;
  box.setSize(name ? QSize(std::max(over.width(), 9 * line), line + 12)
                   : (over.size() + QSize(line, line)).expandedTo({20 * line, 5 * line}));
  if (name) box.moveLeft(over.center().x() - box.width() / 2);
  box.moveTo(std::max(0, std::min(box.left(), parent->width() - box.width())),
             std::max(0, std::min(box.top(), parent->height() - box.height())));
  setGeometry(box);
  show();
  setFocus();
}

void TextEntry::drop() {
  accept_ = nullptr;
  if (hasFocus()) parentWidget()->setFocus();
  hide();
  deleteLater();
}

bool TextEntry::submit() {
  const Accept accept = std::exchange(accept_, nullptr);
  const QString text = kind_ == Kind::name ? toPlainText().trimmed() : toPlainText();
  if (!accept || accept(text)) return true;
  accept_ = accept;
  return false;
}

void TextEntry::keyPressEvent(QKeyEvent* event) {
  const bool enter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
  const bool ends = enter && (kind_ == Kind::name || event->modifiers().testFlag(Qt::ControlModifier));
  if (event->key() == Qt::Key_Escape || (ends && submit())) return drop();
  if (!ends) QPlainTextEdit::keyPressEvent(event);
  event->accept();  // or the canvas would take an arrow key at the end of the text
}

void TextEntry::focusOutEvent(QFocusEvent* event) {
  QPlainTextEdit::focusOutEvent(event);
  if (event->reason() == Qt::PopupFocusReason || !accept_) return;
  submit();
  drop();
}

}  // namespace gibbsflow::gui::pfd
