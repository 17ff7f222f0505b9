#pragma once

#include <QDateTime>
#include <QLockFile>
#include <QTimer>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// Unsaved work that a program left behind. While this object lives, no other window is offered the same.
struct LostWork {
  QString file;
  QString title;
  QDateTime time;
  Project project;
  std::unique_ptr<QLockFile> claim;
};

/// Keeps a copy of a document's unsaved work on disk, a moment behind the edits, until it is saved or given up.
class Recovery : public QObject {
  Q_OBJECT

 public:
  explicit Recovery(Document& document);
  ~Recovery() override;

  /// The newest work whose program is no longer running.
  static std::optional<LostWork> findLostWork();
  /// Opens it as unsaved work. Its old copy goes once there is a new one.
  void restore(LostWork work);

 signals:
  void failed(const QString& reason);

 private:
  bool write();

  Document* document_;
  QString file_;
  QLockFile lock_;
  QTimer delay_;
};

}  // namespace gibbsflow::gui
