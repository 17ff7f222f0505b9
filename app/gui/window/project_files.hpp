#pragma once

#include <QWidget>

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

struct Example {
  QString file;
  QString title;
  QString notes;
};

/// The projects that come with the program, the sample circuit first.
std::vector<Example> examples();
/// Small circuits that solve as they are, to start one's own from.
std::vector<Example> templates();

/// Opens and saves a window's project, and asks the user what has to be asked.
/// Each command tells whether it was carried out.
class ProjectFiles : public QObject {
  Q_OBJECT

 public:
  ProjectFiles(Document& document, QWidget& window) : document_(&document), window_(&window) {}

  bool startNew();
  bool open();
  bool openFile(const QString& path);
  /// As an untitled copy.
  bool openExample(const Example& example);
  bool save();
  bool saveAs();
  /// Whether the project may be left: it is saved, or the user gives up the changes.
  bool confirmLeaving();
  /// Enters what the user has typed in a box and not yet entered.
  void finishTyping();

  static QStringList recentFiles();
  /// The file's name, or else the project's title.
  QString displayName() const;
  /// A path beside the project for something exported from it, without a suffix.
  QString suggestedPath() const;

 signals:
  void saved();

 private:
  bool saveTo(const QString& path);

  void remember();

  Document* document_;
  QWidget* window_;
};

}  // namespace gibbsflow::gui
