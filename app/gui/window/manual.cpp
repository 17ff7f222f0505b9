#include "app/gui/window/manual.hpp"

#include <QAbstractTextDocumentLayout>
#include <QAction>
#include <QDesktopServices>
#include <QFile>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextTable>
#include <utility>

#include "app/gui/inspector/rows.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

/// As a link names a heading.
QString anchorOf(const QString& heading) {
  static const QRegularExpression mark(R"([^\w\- ])", QRegularExpression::UseUnicodePropertiesOption);
  return heading.toLower().remove(mark).replace(' ', '-');
}

/// The reference is too long to lay out while the user waits, so it is shown a section at a time, under links to all.
QString sectionOfReference(const QString& page, const QString& heading) {
  const QStringList parts = page.split("\n## ");
  QStringList links;
  QString section;
  for (const QString& part : parts.mid(1)) {
    const QString title = part.section('\n', 0, 0);
    links << QString("[%1](#%2)").arg(title, anchorOf(title));
    if (anchorOf(title) == anchorOf(heading)) section = "## " + part;
  }
  return parts.front() + "\n\n" + links.join(" · ") + "\n\n" + section;
}

/// Markdown alone gives cramped text, and tables with double rules.
void restyle(QTextDocument& text, const QPalette& palette) {
  for (QTextFrame* frame : text.rootFrame()->childFrames()) {
    auto* table = qobject_cast<QTextTable*>(frame);
    if (table == nullptr || table->columns() < 2) continue;
    QTextTableFormat format = table->format();
    format.setBorderCollapse(true);
    format.setBorder(1);
    format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
    format.setBorderBrush(palette.midlight());
    format.setCellSpacing(0);
    format.setCellPadding(4);
    format.setBottomMargin(8);
    // Left to itself, the reference's longest key would squeeze the meanings into a thread.
    if (table->cellAt(0, 1).firstCursorPosition().block().text() == "Applies") {
      QList<QTextLength> widths;
      for (const double percent : {26, 14, 7, 10, 11, 32})
        widths << QTextLength(QTextLength::PercentageLength, percent);
      format.setColumnWidthConstraints(widths);
    }
    table->setFormat(format);
  }
  for (QTextBlock block = text.firstBlock().next(); block.isValid(); block = block.next()) {
    QTextBlockFormat format = block.blockFormat();
    if (format.headingLevel() == 0) continue;
    format.setTopMargin(16);
    format.setBottomMargin(4);
    QTextCursor(block).setBlockFormat(format);
  }
}

}  // namespace

ManualPlace placeOfSelection(const Document& document, const QWidget* focus) {
  while (focus != nullptr && qobject_cast<const FormRow*>(focus) == nullptr) focus = focus->parentWidget();
  const auto* row = static_cast<const FormRow*>(focus);
  const QString path = row != nullptr ? row->objectName().remove("results.") : QString();
  const std::string name =
      document.selection().value(0, row != nullptr ? row->tag().section('.', 0, 0) : QString()).toStdString();
  const Flowsheet& flowsheet = *document.flowsheet();
  for (const PlacedUnit& unit : flowsheet.units()) {
    const bool usesIt = unit.preset != nullptr && unit.own->find("preset")->text() == name;
    if ((unit.name == name || usesIt) && unit.type != nullptr) return {"parameters.md", qt(unit.type->name), path};
  }
  const std::optional<Section> section = document.project().sectionOf(name);
  if (flowsheet.findStream(name)) return {"parameters.md", "Streams", path};
  if (section == Section::settings) return {"parameters.md", qt(name), path};
  if (section == Section::controllers) return {"project-format.md", "Controllers"};
  if (section == Section::variables) return {"project-format.md", "Formulas"};
  return {"window.md"};
}

Manual::Manual(QWidget* parent) : QTextBrowser(parent) {
  setWindowFlags(Qt::Window);
  setObjectName("manual");
  setOpenLinks(false);

  resizeWithinScreen(*this, {1000, 760});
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
  QString markdown = QString::fromUtf8(file.readAll()).remove(picture).replace("<br>", QString(QChar::LineSeparator));
  if (page_ == "parameters.md") markdown = sectionOfReference(markdown, place.heading);

  // Built out of sight, since a document that is shown is laid out again for each cell.
  auto* text = new QTextDocument(this);
  text->setDefaultFont(font());
  text->setMarkdown(markdown, {QTextDocument::MarkdownDialectGitHub, QTextDocument::MarkdownNoHTML});
  text->setDocumentMargin(16);
  restyle(*text, palette());
  setDocument(text);

  delete std::exchange(shown_, text);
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
