#pragma once

#include <QScrollArea>

#include "app/gui/window/project_files.hpp"

class QBoxLayout;

namespace gibbsflow::gui {

/// The page that a window without a project shows: the examples, the recent files, and a new flowsheet.
class Welcome : public QScrollArea {
  Q_OBJECT

 public:
  explicit Welcome(ProjectFiles& files);

 private:
  QBoxLayout* makeStartColumn();
  QBoxLayout* makeExamplesColumn();

  ProjectFiles* files_;
};

}  // namespace gibbsflow::gui
