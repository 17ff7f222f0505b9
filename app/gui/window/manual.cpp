#include "app/gui/window/manual.hpp"

#include <QAbstractTextDocumentLayout>
#include <QAction>
#include <QDesktopServices>
#include <QFile>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>

#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

/// As a link names a heading.
QString anchorOf(const QString& heading) {
  static const QRegularExpression mark(R"([^\w\- ])", QRegularExpression::UseUnicodePropertiesOption);
  return heading.toLower().remove(mark).replace(' ', '-');
}

}  // namespace

ManualPlace placeOfSelection(const Document& document, const QString& path) {
  const std::string name = document.selection().value(0).toStdString();
  const Flowsheet& flowsheet = *document.flowsheet();
  for (const PlacedUnit& unit : flowsheet.units()) {
    const bool usesIt = unit.preset != nullptr && unit.own->find("preset")->text() == name;
    if ((unit.name == name || usesIt) && unit.type != nullptr) return {"parameters.md", qt(unit.type->name), path};
  }
  const std::optional<Section> section = document.project().sectionOf(name);
  if (flowsheet.findStream(name)) return {"parameters.md", "Streams", path};
  if (section == Section::controllers) return {"project-format.md", "Controllers"};
  if (section == Section::variables) return {"project-format.md", "Formulas"};
  return {"window.md"};
}

Manual::Manual(QWidget* parent) : QTextBrowser(parent) {
  setWindowFlags(Qt::Window);
  setObjectName("manual");
  setOpenLinks(false);
  document()->setDocumentMargin(16);
  resizeWithinScreen(*this, {900, 760});
  addAction(tr("Close"), Qt::Key_Escape, this, &QWidget::close);
  connect(this, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
    if (link.isRelative()) return open({link.path().isEmpty() ? page_ : link.path(), link.fragment()});
    QDesktopServices::openUrl(link);
  });
}

void Manual::open(const ManualPlace& place) {
  static const QRegularExpression picture(R"(^!\[.*$)", QRegularExpression::MultilineOption);
  page_ = QFile::exists(":/docs/" + place.page) ? place.page : "window.md";
  QFile file(":/docs/" + page_);
  file.open(QFile::ReadOnly);
  setMarkdown(QString::fromUtf8(file.readAll()).remove(picture));
  setWindowTitle(tr("%1 – gibbsflow manual").arg(document()->firstBlock().text()));
  show();
  raise();
  activateWindow();

  const auto isTheHeading = [&](const QTextBlock& block) {
    return block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == anchorOf(place.heading);
  };
  QTextBlock found = document()->firstBlock();
  while (found.isValid() && !isTheHeading(found)) found = found.next();
  if (!found.isValid()) return;
  for (QTextBlock cell = found.next(); !place.key.isEmpty() && cell.isValid() && cell.blockFormat().headingLevel() == 0;
       cell = cell.next()) {
    if (cell.text() != place.key) continue;
    found = cell;
    break;
  }
  QTextCursor cursor(found);
  cursor.movePosition(QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
  setTextCursor(cursor);
  verticalScrollBar()->setValue(qRound(document()->documentLayout()->blockBoundingRect(found).top()) -
                                2 * fontMetrics().height());
}

}  // namespace gibbsflow::gui
