#pragma once

#include <QPlainTextEdit>
#include <functional>

namespace gibbsflow::gui::pfd {

/// A box for typing a name or a note in place. Enter or leaving it ends the entry, and Escape drops it.
/// It deletes itself.
class TextEntry : public QPlainTextEdit {
 public:
  enum class Kind { name, note };  ///< in a note, Enter starts a line and Ctrl+Enter ends
  /// Returns false to refuse the text, which then stays to be corrected.
  using Accept = std::function<bool(const QString&)>;

  TextEntry(QWidget* parent, Kind kind, const QString& text, const QRect& over, Accept accept);
  void drop();

 protected:
  void keyPressEvent(QKeyEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;

 private:
  bool submit();

  Kind kind_;
  Accept accept_;  // empty once the entry has ended
};

}  // namespace gibbsflow::gui::pfd
