#pragma once

#include <QTextBrowser>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

struct ManualPlace {
  QString page;     ///< a file of docs/
  QString heading;  ///< empty for its top
  QString key;      ///< a parameter to mark under that heading
};

/// Where the manual tells of what is selected, and of its parameter if the focus is in one.
ManualPlace placeOfSelection(const Document& document, const QWidget* focus);

/// The pages of docs/, which are built into the program, in a window of their own.
class Manual : public QTextBrowser {
 public:
  explicit Manual(QWidget* parent);

  /// A page that does not exist gives the one about the window.
  void open(const ManualPlace& place);

 private:
  QString page_;
  QTextDocument* shown_ = nullptr;
};

}  // namespace gibbsflow::gui
