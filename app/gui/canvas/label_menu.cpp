#include "app/gui/canvas/label_menu.hpp"

#include <QInputDialog>
#include <QMenu>
#include <algorithm>

#include "app/gui/canvas/editing/wiring.hpp"
#include "app/gui/text.hpp"
#include "core/model/flowsheet/tag_labels.hpp"

namespace gibbsflow::gui::pfd {
namespace {

using Store = std::function<void(Project&, const Keys&)>;

Keys offeredFor(const Registry& registry, LabelKind kind, const Keys& shown) {
  Keys keys = usualStreamKeys();
  const auto offer = [&keys](std::string_view key) {
    if (std::ranges::find(keys, key) == keys.end()) keys.emplace_back(key);
  };
  for (const UnitType& type : registry) {
    if (kind != LabelKind::units) break;
    for (const Result& result : type.results) offer(result.key);
  }
  std::ranges::for_each(shown, offer);
  return keys;
}

void fill(QMenu& menu, Editor& editor, LabelKind kind, const Keys& shown, const Store& store) {
  const auto show = [&editor, store](const Keys& keys) {
    editor.document().edit(QObject::tr("Choose labels"), [&](Project& project) { store(project, keys); });
  };
  const auto toggle = [show, shown](const std::string& key) {
    Keys keys = shown;
    if (std::erase(keys, key) == 0) keys.push_back(key);
    show(keys);
  };
  const Keys offered = offeredFor(editor.document().registry(), kind, shown);
  menu.clear();
  menu.addAction(QObject::tr("Name only"), &menu, [show] { show({}); })->setEnabled(!shown.empty());
  menu.addAction(QObject::tr("Another size…"), &menu, [&editor, &menu, toggle] {
    const QString key = QInputDialog::getText(menu.parentWidget(), QObject::tr("Label"),
                                              QObject::tr("A percentile or a sieve size, such as d95 or passing_20:"))
                            .trimmed();
    if (StreamQuery::parse(key.toStdString())) return toggle(key.toStdString());
    if (!key.isEmpty()) emit editor.hint(QObject::tr("\"%1\" is not a result such as d95 or passing_20.").arg(key));
  });
  menu.addSeparator();
  for (const std::string& key : offered) {
    const std::optional<StreamQuery> query = StreamQuery::parse(key);
    QAction* action = menu.addAction((query ? qt(humanName(*query)) : labelOf(key)).replace('&', "&&"), &menu,
                                     [toggle, key] { toggle(key); });
    action->setCheckable(true);
    action->setChecked(std::ranges::find(shown, key) != shown.end());
  }
}

void storeOnChosen(const Editor& editor, Project& project, const std::optional<Keys>& keys) {
  const Diagram& diagram = editor.picture().diagram();
  for (const std::size_t i : editor.chosen().units) storeShown(project, Section::units, diagram.units[i].name, keys);
  for (const std::size_t i : editor.chosen().streams) {
    const std::string name =
        diagram.streams[i].declared ? diagram.streams[i].name : lead(project, *editor.document().flowsheet(), i, {});
    storeShown(project, Section::streams, name, keys);
  }
}

}  // namespace

QMenu* makeLabelMenu(Editor& editor, QWidget* parent) {
  const std::array titles{QObject::tr("&Feeds"), QObject::tr("&Units"), QObject::tr("&Streams between units"),
                          QObject::tr("&Recycles"), QObject::tr("&Products")};
  auto* all = new QMenu(QObject::tr("Results on &labels"), parent);
  for (const LabelKind kind : labelKinds) {
    QMenu* menu = all->addMenu(titles.at(static_cast<std::size_t>(kind)));
    QObject::connect(menu, &QMenu::aboutToShow, &editor, [&editor, menu, kind] {
      fill(*menu, editor, kind, StoredDrawing(editor.document().project()).shownFor(kind),
           [kind](Project& project, const Keys& keys) { storeShown(project, kind, keys); });
    });
  }
  return all;
}

QMenu* makeOwnLabelMenu(Editor& editor, QWidget* parent) {
  auto* menu = new QMenu(QObject::tr("Results on this la&bel"), parent);
  QObject::connect(menu, &QMenu::aboutToShow, &editor, [&editor, menu] {
    const Chosen& chosen = editor.chosen();
    const Picture& picture = editor.picture();
    if (chosen.units.empty() && chosen.streams.empty()) return menu->clear();
    const bool unit = !chosen.units.empty();
    const std::size_t first = *(unit ? chosen.units : chosen.streams).begin();
    const LabelKind kind = (unit ? picture.units() : picture.streams())[first].kind;
    const std::string& name = unit ? picture.diagram().units[first].name : picture.diagram().streams[first].name;
    fill(*menu, editor, kind, StoredDrawing(editor.document().project()).shownOn(name, kind),
         [&editor](Project& project, const Keys& keys) { storeOnChosen(editor, project, keys); });
    auto* usual = new QAction(QObject::tr("As on the others"), menu);
    menu->insertAction(menu->actions().front(), usual);
    QObject::connect(usual, &QAction::triggered, &editor, [&editor] {
      editor.document().edit(QObject::tr("Choose labels"),
                             [&](Project& project) { storeOnChosen(editor, project, {}); });
    });
  });
  return menu;
}

}  // namespace gibbsflow::gui::pfd
