#include "app/gui/widgets/tag_menu.hpp"

#include <QClipboard>
#include <QGuiApplication>
#include <QMenu>

#include "app/gui/document/pins.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"

namespace gibbsflow::gui {

void addTagActions(QMenu& menu, Document& document, const QString& tag, bool pinnable) {
  const QString shown = QString(tag).replace('&', "&&");
  menu.addAction(icon("copy"), QObject::tr("Copy tag %1").arg(shown),
                 [tag] { QGuiApplication::clipboard()->setText(tag); });
  if (!pinnable) return;
  const QString verb = isPinned(document.project(), tag) ? QObject::tr("Unpin %1") : QObject::tr("Pin %1");
  menu.addAction(icon("pin"), verb.arg(shown), [&document, tag] { togglePin(document, tag); });
}

void togglePin(Document& document, const QString& tag) {
  isPinned(document.project(), tag) ? unpin(document, tag) : pin(document, tag);
}

QString resultText(const Document& document, const Tag& tag) {
  const std::optional<double> value = document.result(tag.text);
  const std::optional<double> error = document.gridError(tag.text);
  const ShownUnit unit = document.unitOf(*tag.dimension);
  if (!value || !error) return shortQuantity(value, unit);
  return (shortNumber(unit.fromDefault(*value)) + " ± " + shortNumber(std::abs(*error) / unit.scale, 1) + ' ' +
          qt(unit.symbol))
      .trimmed();
}

}  // namespace gibbsflow::gui
