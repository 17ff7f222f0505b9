#pragma once

#include "app/gui/document/pins.hpp"
#include "app/gui/widgets/document_view.hpp"

class QLabel;
class QScrollArea;

namespace gibbsflow::gui {

class PinRow;

/// Sliders for the pinned parameters, with the pinned results under them.
class PinPanel : public DocumentView {
  Q_OBJECT

 public:
  explicit PinPanel(Document& document);
  QSize sizeHint() const override;

 protected:
  void refresh() override;

 private:
  void rebuild();

  QScrollArea* scroll_;
  std::optional<std::vector<Pin>> pins_;
  std::vector<PinRow*> rows_;
};

}  // namespace gibbsflow::gui
