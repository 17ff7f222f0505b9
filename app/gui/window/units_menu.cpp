#include "app/gui/window/units_menu.hpp"

#include <QMenu>

#include "app/gui/text.hpp"

namespace gibbsflow::gui {
namespace {

bool usesUsSet(const Project& project) {
  const Value* units = project.root().find("display_units");
  return units != nullptr && units->find("set") != nullptr && units->find("set")->text() == "us";
}

}  // namespace

QMenu* makeUnitsMenu(Document& document, QWidget* parent) {
  auto* menu = new QMenu(QObject::tr("&Units of measure"), parent);
  const auto add = [&document, menu](QMenu& to, const QString& text, const std::function<bool()>& chosen,
                                     const std::function<void(Value&)>& choose) {
    QAction* action = to.addAction(text, menu, [&document, choose] {
      document.edit(QObject::tr("Choose units of measure"), [&](Project& project) {
        choose(project.root()["display_units"]);
        if (project.root()["display_units"].members().empty()) project.root().erase("display_units");
      });
    });
    action->setCheckable(true);
    QObject::connect(&to, &QMenu::aboutToShow, action, [action, chosen] { action->setChecked(chosen()); });
  };
  add(
      *menu, QObject::tr("&Metric"), [&document] { return !usesUsSet(document.project()); },
      [](Value& units) { units = {}; });
  add(
      *menu, QObject::tr("&US customary"), [&document] { return usesUsSet(document.project()); },
      [](Value& units) {
        units = Value::object({{"set", "us"}});
      });
  menu->addSeparator();
  for (const DisplayUnits::Kind& kind : DisplayUnits::kinds()) {
    QMenu* choices = menu->addMenu(labelOf(kind.key));
    for (const std::string_view spelling : kind.choices) {
      add(
          *choices, qt(DisplayUnits::spelt(spelling, *kind.dimension).symbol),
          [&document, &kind, spelling] { return document.unitOf(*kind.dimension).spelling == spelling; },
          [&kind, spelling](Value& units) { units[kind.key] = spelling; });
    }
  }
  return menu;
}

}  // namespace gibbsflow::gui
