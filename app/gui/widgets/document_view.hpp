#pragma once

#include <QTimer>
#include <QWidget>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// A panel that follows the document. However many signals come together it refreshes once, and only while it is
/// seen, so that hidden panels cost nothing as a slider is dragged.
class DocumentView : public QWidget {
 public:
  explicit DocumentView(Document& document);

 protected:
  Document& document() const { return *document_; }
  virtual void refresh() = 0;
  void refreshSoon();
  /// Does now what is waiting to be done.
  void catchUp();
  void showEvent(QShowEvent* event) override;

 private:
  Document* document_;
  bool behind_ = true;
  QTimer soon_;
};

}  // namespace gibbsflow::gui
