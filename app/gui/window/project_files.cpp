#include "app/gui/window/project_files.hpp"

#include <QDir>
#include <QFileDialog>
#include <QMessageBox>
#include <QSettings>
#include <algorithm>

#include "app/gui/paths.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/outputs.hpp"

namespace gibbsflow::gui {
namespace {

namespace fs = std::filesystem;

Project readExample(const QString& path) {
  QFile file(path);
  file.open(QFile::ReadOnly);
  return Project::parse(file.readAll().toStdString());
}

int ask(QWidget* window, const QString& question, QMessageBox::StandardButtons buttons) {
  QMessageBox box(QMessageBox::Question, "gibbsflow", question, buttons, window);
  box.setTextFormat(Qt::PlainText);
  return box.exec();
}

std::vector<Example> projectsIn(const QString& folder) {
  std::vector<Example> all;
  for (const QFileInfo& file : QDir(folder).entryInfoList(QDir::Files, QDir::Name)) {
    const Project project = readExample(file.filePath());
    all.push_back({file.filePath(), textOf(project, "title"), textOf(project, "notes")});
  }
  return all;
}

}  // namespace

std::vector<Example> templates() {
  return projectsIn(":/resources/templates");
}

std::vector<Example> examples() {
  std::vector<Example> all = projectsIn(":/flowsheets");
  std::stable_partition(all.begin(), all.end(),
                        [](const Example& example) { return example.file.endsWith("/bayer_circuit.json"); });
  return all;
}

void ProjectFiles::finishTyping() {
  QWidget* focused = window_->focusWidget();
  if (focused == nullptr) return;
  focused->clearFocus();
  focused->setFocus();
}

bool ProjectFiles::confirmLeaving() {
  finishTyping();
  if (!document_->modified()) return true;
  const int answer = ask(window_, tr("Save the changes to %1?").arg(displayName()),
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
  return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

bool ProjectFiles::startNew() {
  if (!confirmLeaving()) return false;
  document_->reset({});
  return true;
}

bool ProjectFiles::open() {
  const QString path = QFileDialog::getOpenFileName(window_, tr("Open"), QFileInfo(suggestedPath()).path(),
                                                    tr("Projects (*.json);;All files (*)"));
  return !path.isEmpty() && openFile(path);
}

bool ProjectFiles::openFile(const QString& path) {
  return confirmLeaving() && reportingFailure(window_, tr("The project could not be opened"), [&] {
           document_->reset(Project::load(pathOf(QFileInfo(path).absoluteFilePath())));
           remember();
         });
}

bool ProjectFiles::openExample(const Example& example) {
  if (!confirmLeaving()) return false;
  document_->reset(readExample(example.file));
  return true;
}

bool ProjectFiles::save() {
  finishTyping();
  return document_->project().path().empty() ? saveAs() : saveTo(qtPath(document_->project().path()));
}

bool ProjectFiles::saveAs() {
  finishTyping();
  QString path = chooseSavePath(window_, tr("Save as"), tr("Projects (*.json)"), suggestedPath() + ".json");
  if (path.isEmpty()) return false;
  // The dialog takes the end of "plant.v2" for a suffix, and Open would then not list the file.
  if (!path.endsWith(".json", Qt::CaseInsensitive)) {
    path += ".json";
    const QString question = tr("%1 already exists. Replace it?").arg(QFileInfo(path).fileName());
    if (QFileInfo::exists(path) && ask(window_, question, QMessageBox::Yes | QMessageBox::No) != QMessageBox::Yes)
      return false;
  }
  return saveTo(path);
}

bool ProjectFiles::saveTo(const QString& path) {
  const auto write = [&] {
    guardOfOpenProjects().writesProject(pathOf(path));
    document_->save(pathOf(path));
  };
  if (!reportingFailure(window_, tr("The project could not be saved"), write)) return false;
  remember();
  emit saved();
  return true;
}

QStringList ProjectFiles::recentFiles() {
  QStringList files = QSettings().value("recentFiles").toStringList();
  files.removeIf([](const QString& file) { return !QFileInfo::exists(file); });
  return files;
}

void ProjectFiles::remember() {
  constexpr int most = 8;
  QStringList files = QStringList{qtPath(document_->project().path())} + recentFiles();
  files.removeDuplicates();
  QSettings().setValue("recentFiles", files.mid(0, most));
}

QString ProjectFiles::displayName() const {
  const Project& project = document_->project();
  if (!project.path().empty()) return qtPath(project.path().filename());
  return textOf(project, "title").isEmpty() ? tr("Untitled") : textOf(project, "title");
}

QString ProjectFiles::suggestedPath() const {
  fs::path path = document_->project().path();
  if (!path.empty()) return qtPath(path.replace_extension());
  return (recentFiles().empty() ? QDir::current() : QFileInfo(recentFiles().front()).dir()).filePath("flowsheet");
}

}  // namespace gibbsflow::gui
