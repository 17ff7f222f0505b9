#include "app/gui/widgets/tag_menu.hpp"

#include <QAbstractItemView>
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

void offerTagMenu(QAbstractItemView& table, Document& document, std::function<QString(const QModelIndex&)> tagOf) {
  const auto show = [&table, &document, tagAt = std::move(tagOf)](const QPoint& position) {
    auto* menu = new QMenu(&table);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addActions(table.actions());
    menu->addSeparator();
    if (const QModelIndex cell = table.indexAt(position); cell.isValid()) addTagActions(*menu, document, tagAt(cell));
    menu->popup(table.viewport()->mapToGlobal(position));
  };
  table.setContextMenuPolicy(Qt::CustomContextMenu);
  QObject::connect(&table, &QWidget::customContextMenuRequested, &table, show);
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
