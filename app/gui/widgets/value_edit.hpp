#pragma once

#include <QLineEdit>

#include "app/gui/document/document.hpp"

class QCompleter;
class QStringListModel;

namespace gibbsflow::gui {

/// A box for a quantity, a formula, a tag or a name. It shows the default unit while no other is typed.
class ValueEdit : public QLineEdit {
  Q_OBJECT

 public:
  enum class Completion { inFormulas, tags, parameters };

  explicit ValueEdit(QWidget* parent = nullptr);

  void completeTags(const Document& document, Completion completion);
  /// The unit whose tags are also offered as "this.…".
  void setThis(const QString& unit);
  void setUnit(const QString& symbol);
  /// Shows the project's value, unless the user has typed something else that is not yet entered.
  void showValue(const QString& value);
  /// Keeps the text that was just entered in the box, for the user to correct.
  void keepRefused();
  /// Drops what has been typed and not entered.
  void revert();

 signals:
  /// The user has changed the text, and pressed Enter or left the box.
  void entered(const QString& text);
  /// The user has taken back their typing with Escape.
  void reverted();
  /// Enter has been pressed, whether or not the text has changed.
  void returned();

 protected:
  bool event(QEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void focusInEvent(QFocusEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  void enter();
  int wordStart() const;
  void offerCompletions();
  void complete(const QString& tag);

  QString unit_;
  QString this_;
  QString value_;
  bool justClicked_ = false;
  const Document* document_ = nullptr;
  Completion completion_ = Completion::inFormulas;
  QCompleter* completer_ = nullptr;
  QStringListModel* tags_ = nullptr;
  std::weak_ptr<const Flowsheet> listed_;
};

}  // namespace gibbsflow::gui
