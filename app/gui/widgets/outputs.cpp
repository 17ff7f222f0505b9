#include "app/gui/widgets/outputs.hpp"

#include <QApplication>
#include <QFileDialog>

#include "app/gui/document/document.hpp"
#include "core/studies/study.hpp"

namespace gibbsflow::gui {
namespace {

/// A table of surveys may itself name size analyses, which only reading it shows.
void guardStudies(FileGuard& guard, const Document& document) {
  if (!document.flowsheet()->solvable()) return;
  for (const Member& study : savedStudies(document.project())) {
    try {
      guard.reads(readStudy(study.key, study.value, document.flowsheet()));
    } catch (const InputError&) {
      continue;  // the table itself is known from the project
    }
  }
}

}  // namespace

FileGuard guardOfOpenProjects() {
  FileGuard guard;
  for (const QWidget* window : QApplication::topLevelWidgets()) {
    for (const Document* document : window->findChildren<Document*>(Qt::FindDirectChildrenOnly)) {
      guard.reads(document->written());
      guardStudies(guard, *document);
    }
  }
  return guard;
}

QString chooseSavePath(QWidget* parent, const QString& title, const QString& filter, const QString& suggestion) {
  QFileDialog dialog(parent, title, suggestion, filter);
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  // The dialog adds the suffix itself, so that its question about overwriting is about the real file.
  const auto follow = [&dialog](const QString& chosen) { dialog.setDefaultSuffix(chosen.section("*.", 1).chopped(1)); };
  follow(filter.section(";;", 0, 0));
  QObject::connect(&dialog, &QFileDialog::filterSelected, follow);
  return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
}

}  // namespace gibbsflow::gui
