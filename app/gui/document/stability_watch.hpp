#pragma once

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// Checks whether a document's steady state holds. It waits for a pause in the edits, works on a thread of its own and
/// gives up at the next edit, so that no solve ever waits for it.
class StabilityWatch : public QObject {
  Q_OBJECT

 public:
  /// It belongs to the document.
  explicit StabilityWatch(Document& document);
  ~StabilityWatch() override;

 signals:
  /// The document's solution again, with its stability and any warning. It keeps the original alive.
  void checked(const std::shared_ptr<const gibbsflow::Solution>& solution);

 private:
  void follow();
  void check();

  const Document* document_;
  std::weak_ptr<const Solution> seen_;  // that has been checked, or is about to be
  bool exact_ = false;
  QTimer pause_;
  std::stop_source stop_;
  QThreadPool thread_;
};

}  // namespace gibbsflow::gui
