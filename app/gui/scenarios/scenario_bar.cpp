#include "app/gui/scenarios/scenario_bar.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QInputDialog>
#include <QTabBar>

#include "app/gui/document/scenario_edits.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"
#include "core/model/flowsheet/scenarios.hpp"

namespace gibbsflow::gui {

ScenarioBar::ScenarioBar(Document& document)
    : document_(&document), tabs_(new QTabBar), note_(new ElidedLabel({}, "muted")) {
  const auto add = [this](const char* iconName, const QString& text, const std::function<void()>& command) {
    connect(commands_.emplace_back(new QAction(icon(iconName), text, this)), &QAction::triggered, this, command);
  };
  add("add", tr("&New scenario…"), [this] { askName(tr("New scenario"), {}, addScenario); });
  add("edit", tr("&Rename the scenario…"),
      [this] { askName(tr("Rename the scenario"), qt(document_->scenario()), renameScenario); });
  add("delete", tr("&Delete the scenario"), [this] { removeScenario(*document_); });
  tabs_->setObjectName("scenarios");
  tabs_->setAccessibleName(tr("Scenario"));
  tabs_->setExpanding(false);
  QBoxLayout* row = makeRow(this, 0, 2);
  row->setContentsMargins(8, 0, 8, 0);
  row->addWidget(tabs_);
  for (QAction* command : std::as_const(commands_)) {
    QToolButton* button = makeButton({}, {});
    button->setDefaultAction(command);
    row->addWidget(button);
  }
  row->addSpacing(8);
  row->addWidget(note_, 1);
  connect(tabs_, &QTabBar::currentChanged, this, [this](int tab) {
    // What is typed and not yet entered belongs to the scenario that is being left.
    const std::string chosen = tabs_->tabData(tab).toString().toStdString();
    if (QWidget* typing = window()->focusWidget(); typing != nullptr && typing != tabs_) typing->clearFocus();
    document_->setScenario(chosen);
    refresh();
  });
  connect(&document, &Document::projectChanged, this, &ScenarioBar::refresh);
  refresh();
}

void ScenarioBar::askName(const QString& title, const QString& suggestion, bool (*use)(Document&, const QString&)) {
  auto* dialog = new QInputDialog(this);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setWindowTitle(title);
  dialog->setLabelText(tr("Name, such as winter:"));
  dialog->setTextValue(suggestion);
  connect(dialog, &QInputDialog::textValueSelected, this, [this, use](const QString& name) { use(*document_, name); });
  dialog->open();
}

void ScenarioBar::refresh() {
  QStringList names{QString()};
  for (const Member& scenario : scenariosOf(document_->written())) names << qt(scenario.key);
  const QSignalBlocker quiet(tabs_);
  while (tabs_->count() > names.size()) tabs_->removeTab(0);
  for (int tab = 0; tab < names.size(); ++tab) {
    const QString text = tab == 0 ? tr("Base") : QString(names[tab]).replace('&', "&&");
    if (tab == tabs_->count()) tabs_->addTab(text);
    if (tabs_->tabText(tab) != text) tabs_->setTabText(tab, text);
    tabs_->setTabData(tab, names[tab]);
  }
  const QString present = qt(document_->scenario());
  tabs_->setCurrentIndex(static_cast<int>(names.indexOf(present)));
  for (QAction* command : commands_.mid(1)) command->setEnabled(!present.isEmpty());
  note_->setText(
      present.isEmpty()
          ? tr("A change here reaches every scenario that has no value of its own.")
          : tr("Parameters change in %1 alone. Units and streams are the same in every scenario.").arg(present));
  setStyleProperty(*this, "role", present.isEmpty() ? "strip" : "banner");
  setVisible(names.size() > 1 && parentWidget() != nullptr);
}

}  // namespace gibbsflow::gui
