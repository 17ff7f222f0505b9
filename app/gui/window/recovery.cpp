#include "app/gui/window/recovery.hpp"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "app/gui/paths.hpp"
#include "app/gui/text.hpp"
#include "core/base/limits.hpp"
#include "core/base/text/files.hpp"

namespace gibbsflow::gui {
namespace {

// A copy is the project's own text after one comment, which holds its path. So it also opens as any project does.
constexpr std::string_view pathMark = "// unsaved work on ";

QDir folder() {
  return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/gibbsflow/recovery";
}

Project readCopy(const QString& file) {
  const std::string text = readFile(pathOf(file), limits::projectBytes);
  const std::size_t lineEnd = text.find('\n');
  if (!text.starts_with(pathMark) || lineEnd == std::string::npos) return Project::parse(text);
  const QByteArray path = QByteArray::fromStdString(text.substr(pathMark.size(), lineEnd - pathMark.size()));
  return Project::parse(std::string_view(text).substr(lineEnd + 1),
                        pathFromUtf8(QByteArray::fromPercentEncoding(path).toStdString()));
}

}  // namespace

Recovery::Recovery(Document& document)
    : document_(&document),
      file_(folder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json")),
      lock_(file_ + ".lock") {
  delay_.setSingleShot(true);
  delay_.setInterval(1000);
  connect(&delay_, &QTimer::timeout, this, &Recovery::write);
  connect(&document, &Document::projectChanged, this, [this] {
    if (!delay_.isActive()) delay_.start();
  });
  connect(&document.undoStack(), &QUndoStack::cleanChanged, this, [this](bool clean) {
    if (clean) QFile::remove(file_);
  });
}

Recovery::~Recovery() {
  QFile::remove(file_);
}

bool Recovery::write() {
  if (!document_->modified()) return false;
  folder().mkpath(".");
  if (!lock_.isLocked()) lock_.tryLock();
  const Project& project = document_->written();
  const QByteArray path = QByteArray::fromStdString(utf8(project.path())).toPercentEncoding("/ ");
  try {
    writeFileAtomically(pathOf(file_), std::string(pathMark) + path.toStdString() + '\n' + project.text());
    return true;
  } catch (const InputError& error) {
    emit failed(tr("The copy for recovery could not be written: %1").arg(lineOf(error.messages().front())));
    return false;
  }
}

std::optional<LostWork> Recovery::findLostWork() {
  for (const QFileInfo& file : folder().entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
    auto claim = std::make_unique<QLockFile>(file.filePath() + ".lock");
    claim->setStaleLockTime(0);  // a lock is stale only when its program has ended
    if (!claim->tryLock()) continue;
    try {
      Project project = readCopy(file.filePath());
      const QString title = project.path().empty() ? tr("an untitled project") : qtPath(project.path().filename());
      return LostWork{file.filePath(), title, file.lastModified(), std::move(project), std::move(claim)};
    } catch (const InputError&) {
      continue;  // of a later version, perhaps, which can still have it
    }
  }
  return std::nullopt;
}

void Recovery::restore(LostWork work) {
  document_->reset(std::move(work.project));
  document_->undoStack().resetClean();
  if (write()) QFile::remove(work.file);
}

}  // namespace gibbsflow::gui
