#pragma once

#include <QToolButton>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// One line on the state of the solve, or on the first thing that stands in its way.
class SolveStatusButton : public QToolButton {
  Q_OBJECT

 public:
  explicit SolveStatusButton(const Document& document);

 private:
  void refresh();
  void show(const QIcon& symbol, const QString& text);

  const Document* document_;
};

}  // namespace gibbsflow::gui
