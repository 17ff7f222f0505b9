#include "app/gui/widgets/value_edit.hpp"

#include <QAbstractItemView>
#include <QCompleter>
#include <QKeyEvent>
#include <QPainter>
#include <QRegularExpression>
#include <QStringListModel>
#include <utility>

#include "app/gui/text.hpp"
#include "core/model/project/formula_text.hpp"

namespace gibbsflow::gui {

ValueEdit::ValueEdit(QWidget* parent) : QLineEdit(parent) {
  setMinimumWidth(40);
  connect(this, &QLineEdit::textEdited, this, &ValueEdit::offerCompletions);
}

void ValueEdit::completeTags(const Document& document, Completion completion) {
  document_ = &document;
  completion_ = completion;
}

void ValueEdit::setThis(const QString& unit) {
  if (std::exchange(this_, unit) != unit) listed_.reset();
}

void ValueEdit::revert() {
  if (!isModified()) return;
  setText(value_);
  emit reverted();
}

void ValueEdit::setUnit(const QString& symbol) {
  if (std::exchange(unit_, symbol) != symbol) update();
}

void ValueEdit::showValue(const QString& value) {
  const bool changed = std::exchange(value_, value) != value;
  if ((isModified() && !changed) || text() == value) return;
  setText(value);
  if (hasFocus()) return selectAll();
  setCursorPosition(0);
}

void ValueEdit::keepRefused() {
  setModified(true);
}

void ValueEdit::enter() {
  if (!isModified()) return;
  setModified(false);
  emit entered(text());
}

bool ValueEdit::event(QEvent* event) {
  // With nothing typed here, undo and redo belong to the document.
  if (event->type() == QEvent::ShortcutOverride) {
    const auto* key = static_cast<QKeyEvent*>(event);
    if (!isModified() && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo))) return false;
    if (isModified() && key->key() == Qt::Key_Escape) event->accept();
  }
  // Tab takes the tag on offer, before it can move the focus.
  if (event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Tab &&
      completer_ != nullptr && completer_->popup()->isVisible()) {
    const QModelIndex chosen = completer_->popup()->currentIndex();
    complete(chosen.isValid() ? chosen.data().toString() : completer_->currentCompletion());
    event->accept();
    return true;
  }
  return QLineEdit::event(event);
}

void ValueEdit::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  const bool enterKey = key == Qt::Key_Return || key == Qt::Key_Enter;
  if (completer_ != nullptr && completer_->popup()->isVisible()) {
    const bool chosen = completer_->popup()->currentIndex().isValid();

    if (key == Qt::Key_Escape || (enterKey && chosen)) return event->ignore();  // the list's
    if (enterKey) completer_->popup()->hide();
  }
  if (key == Qt::Key_Escape && isModified() && !window()->isModal()) return revert();
  if (!enterKey) return QLineEdit::keyPressEvent(event);
  selectAll();
  enter();
  emit returned();
}

void ValueEdit::focusInEvent(QFocusEvent* event) {
  QLineEdit::focusInEvent(event);
  justClicked_ = event->reason() == Qt::MouseFocusReason;
}

void ValueEdit::mouseReleaseEvent(QMouseEvent* event) {
  QLineEdit::mouseReleaseEvent(event);
  // A number is mostly replaced whole, and a formula is edited where it was clicked.
  if (std::exchange(justClicked_, false) && !hasSelectedText() && !text().startsWith('=')) selectAll();
}

void ValueEdit::focusOutEvent(QFocusEvent* event) {
  QLineEdit::focusOutEvent(event);
  if (event->reason() == Qt::PopupFocusReason || event->reason() == Qt::ActiveWindowFocusReason) return;
  setCursorPosition(0);
  enter();
}

void ValueEdit::paintEvent(QPaintEvent* event) {
  QLineEdit::paintEvent(event);
  static const QRegularExpression bare(R"(^(=.*|[-+\d.,eE ]*)$)");
  const QRect area = rect().adjusted(6, 0, -6, 0);
  const QString shown = text().isEmpty() ? placeholderText() : text();
  if (!text().contains(bare) || fontMetrics().horizontalAdvance(shown + "  " + unit_) > area.width()) return;
  QPainter painter(this);
  painter.setPen(palette().color(QPalette::PlaceholderText));
  painter.drawText(area, Qt::AlignRight | Qt::AlignVCenter, unit_);
}

int ValueEdit::wordStart() const {
  if (completion_ != Completion::inFormulas) return 0;
  static const QRegularExpression word(R"((\[[^\]]*|(\[[^\]]*\]|(?<![\w.])[^\W\d])[\w.]*)$)",
                                       QRegularExpression::UseUnicodePropertiesOption);
  return text().startsWith('=') ? static_cast<int>(word.match(text().left(cursorPosition())).capturedStart()) : -1;
}

void ValueEdit::offerCompletions() {
  const int start = document_ != nullptr ? wordStart() : -1;
  if (start < 0 || start == cursorPosition()) {
    if (completer_ != nullptr) completer_->popup()->hide();
    return;
  }
  if (completer_ == nullptr) {
    tags_ = new QStringListModel(this);
    completer_ = new QCompleter(tags_, this);
    completer_->setWidget(this);
    completer_->setCaseSensitivity(Qt::CaseInsensitive);
    completer_->setFilterMode(Qt::MatchContains);
    completer_->setMaxVisibleItems(12);
    completer_->popup()->setProperty("role", "card");
    connect(completer_, qOverload<const QString&>(&QCompleter::activated), this, &ValueEdit::complete);
  }
  if (listed_.lock() != document_->flowsheet()) {
    listed_ = document_->flowsheet();
    QStringList names;
    QStringList own;
    for (const Tag& tag : document_->flowsheet()->tags()) {
      const bool numeric = tag.field == nullptr || (tag.field->kind == Field::Kind::number && tag.field->active);
      if (!numeric || (completion_ == Completion::parameters && !tag.settable())) continue;
      names << qt(completion_ == Completion::inFormulas ? tagInFormula(tag.text) : tag.text);
      if (const auto [name, path] = splitTag(tag.text); qt(name) == this_ && !path.empty())
        own << qt(tagInFormula("this." + std::string(path)));
    }
    tags_->setStringList(own + names);
  }
  completer_->setCompletionPrefix(text().mid(start, cursorPosition() - start));
  completer_->complete({0, 0, std::max(width(), 32 * fontMetrics().averageCharWidth() + 60), height()});
}

void ValueEdit::complete(const QString& tag) {
  const int start = std::max(wordStart(), 0);
  const bool whole = completion_ != Completion::inFormulas;
  setSelection(start, (whole ? static_cast<int>(text().size()) : cursorPosition()) - start);
  insert(tag);
  completer_->popup()->hide();
  if (whole) enter();
}

}  // namespace gibbsflow::gui
