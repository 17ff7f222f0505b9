#pragma once

#include <QTabWidget>

#include "app/gui/document/document.hpp"

class QLabel;

namespace gibbsflow::gui {

/// The pages of results and the messages, under a veil while the results are out of date.
class ResultsPanel : public QTabWidget {
  Q_OBJECT

 public:
  explicit ResultsPanel(Document& document);

  void showMessages() { setCurrentWidget(messages_); }
  /// Freezes the present results for comparison, or lets them go.
  QAction* baselineAction() const { return baseline_; }
  QSize sizeHint() const override { return {700, 240}; }

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void refresh();
  void placeVeil();

  Document* document_;
  QWidget* convergence_;
  QWidget* messages_;
  QAction* baseline_;
  QWidget* veil_;
  QLabel* reason_;
};

}  // namespace gibbsflow::gui
