#include "app/gui/inspector/outline.hpp"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QMenu>
#include <QTreeWidget>
#include <utility>

#include "app/gui/document/entries.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

constexpr Section sections[]{Section::presets, Section::variables, Section::controllers, Section::units,
                             Section::streams};

}  // namespace

Outline::Outline(Document& document)
    : DocumentView(document), search_(new QLineEdit), tree_(new QTreeWidget), addMenu_(new QMenu(tr("&Add"), this)) {
  addMenu_->addAction(tr("&Variable"), this, [&document] { addVariable(document); });
  addMenu_->addAction(tr("&Controller"), this, [&document] { addController(document); });
  QMenu* presets = addMenu_->addMenu(tr("&Preset"));
  for (const UnitType& type : document.registry()) {
    presets->addAction(labelOf(type.name), this, [&document, &type] { addPreset(document, type); });
  }
  QToolButton* add = makeButton("add", tr("Add a variable, a controller or a preset"));
  add->setMenu(addMenu_);
  add->setPopupMode(QToolButton::InstantPopup);
  search_->setPlaceholderText(tr("Find"));
  search_->setClearButtonEnabled(true);
  tree_->setHeaderHidden(true);
  tree_->setColumnCount(2);
  tree_->setIndentation(12);
  tree_->setUniformRowHeights(true);
  tree_->setSelectionMode(QAbstractItemView::ExtendedSelection);
  tree_->header()->setStretchLastSection(false);
  tree_->header()->setMinimumSectionSize(0);
  tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
  tree_->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
  for (const Section section : sections) {
    auto* heading = new QTreeWidgetItem(tree_, {labelOf(keyOf(section))});
    QFont bold = font();
    bold.setWeight(QFont::DemiBold);
    heading->setFont(0, bold);
    heading->setFlags(Qt::ItemIsEnabled);
    heading->setFirstColumnSpanned(true);
    heading->setExpanded(true);
  }

  QBoxLayout* tools = makeRow(nullptr, 6, 4);
  tools->addWidget(search_);
  tools->addWidget(add);
  QBoxLayout* column = makeColumn(this);
  column->addLayout(tools);
  column->addWidget(tree_);

  connect(search_, &QLineEdit::textChanged, this, &Outline::filter);
  connect(tree_, &QTreeWidget::itemSelectionChanged, this, [this] {
    QStringList names;
    for (const QTreeWidgetItem* item : tree_->selectedItems()) names << item->text(0);
    names.size() == 1 ? this->document().reveal(names.front()) : this->document().setSelection(names);
  });
}

void Outline::listNames() {
  QList<QStringList> names;
  for (const Section section : sections) {
    QStringList& list = names.emplace_back();
    for (const Member& entry : document().project().entries(section)) list << qt(entry.key);
  }
  if (names == std::exchange(listed_, names)) return;
  for (int s = 0; s < names.size(); ++s) {
    qDeleteAll(tree_->topLevelItem(s)->takeChildren());
    const bool valued = sections[s] == Section::variables || sections[s] == Section::controllers;
    for (const QString& name : names[s]) {
      auto* item = new QTreeWidgetItem(tree_->topLevelItem(s), {name});
      item->setToolTip(0, plainTip(name));
      item->setFirstColumnSpanned(!valued);
    }
  }
  filter();
}

void Outline::refresh() {
  const QSignalBlocker quiet(tree_);
  listNames();
  const QSet<QString> selected(document().selection().begin(), document().selection().end());
  for (QTreeWidgetItemIterator each(tree_, QTreeWidgetItemIterator::Selectable); *each != nullptr; ++each) {
    QTreeWidgetItem& item = **each;
    const bool wanted = selected.contains(item.text(0));
    if (wanted && !item.isSelected()) tree_->scrollToItem(&item);
    if (wanted != item.isSelected()) item.setSelected(wanted);
    if (item.isFirstColumnSpanned()) continue;
    const std::optional<Tag> tag = lookUp(*document().flowsheet(), item.text(0).toStdString());
    item.setText(1, document().outdated() || !tag
                        ? ""
                        : shortQuantity(document().result(tag->text), document().unitOf(*tag->dimension)));
    item.setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
  }
}

void Outline::filter() {
  for (QTreeWidgetItemIterator each(tree_, QTreeWidgetItemIterator::Selectable); *each != nullptr; ++each) {
    (*each)->setHidden(!(*each)->text(0).contains(search_->text().trimmed(), Qt::CaseInsensitive));
  }
}

}  // namespace gibbsflow::gui
