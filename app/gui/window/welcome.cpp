#include "app/gui/window/welcome.hpp"

#include <QBoxLayout>
#include <QFileInfo>
#include <QGridLayout>
#include <QPushButton>

#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

/// A button that is as high as its text needs.
class Card : public QPushButton {
 public:
  explicit Card(const Example& example) {
    setProperty("role", "card");
    setObjectName(QFileInfo(example.file).baseName());
    setAccessibleName(example.title);
    setToolTip(plainTip(example.notes));
    setCursor(Qt::PointingHandCursor);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    const qsizetype stop = example.notes.indexOf(". ");
    QBoxLayout* column = makeColumn(this, 12, 4);
    column->addWidget(makeParagraph(example.title, "heading"));
    column->addWidget(makeParagraph(stop < 0 ? example.notes : example.notes.left(stop + 1), "muted"));
    column->addStretch();
  }

  QSize sizeHint() const override { return {320, layout()->heightForWidth(320)}; }
};

}  // namespace

Welcome::Welcome(ProjectFiles& files) : files_(&files) {
  auto* content = new QWidget;
  content->setMaximumWidth(1080);
  QBoxLayout* columns = makeRow(content, 24, 48);
  columns->addLayout(makeStartColumn());
  columns->addLayout(makeExamplesColumn(), 1);
  auto* page = new QWidget;
  auto* centred = new QGridLayout(page);
  centred->addWidget(content, 1, 1);
  centred->setRowStretch(0, 1);
  centred->setRowStretch(2, 2);
  centred->setColumnStretch(0, 1);
  centred->setColumnStretch(1, 100);
  centred->setColumnStretch(2, 1);
  setWidget(page);
  setWidgetResizable(true);
}

QBoxLayout* Welcome::makeStartColumn() {
  QBoxLayout* column = makeColumn(nullptr, 0, 8);
  QLabel* logo = makeLabel();
  logo->setPixmap(windowIcon().pixmap(48));
  QBoxLayout* brand = makeRow(nullptr, 0, 10);
  brand->addWidget(logo);
  brand->addWidget(makeLabel("gibbsflow", "brand"), 1);
  column->addLayout(brand);
  QLabel* purpose =
      makeParagraph(tr("Draw a circuit, and watch it solve, with the particle sizes of every stream."), "muted");
  purpose->setFixedWidth(240);
  column->addWidget(purpose);
  column->addSpacing(12);
  const auto addButton = [&](const QString& text, const char* name, bool (ProjectFiles::*command)()) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    button->setMinimumHeight(32);
    column->addWidget(button);
    connect(button, &QPushButton::clicked, files_, command);
    return button;
  };
  addButton(tr("New flowsheet"), "new", &ProjectFiles::startNew)->setProperty("role", "primary");
  addButton(tr("Open…"), "open", &ProjectFiles::open);
  column->addSpacing(16);
  const QStringList recent = ProjectFiles::recentFiles();
  if (!recent.empty()) column->addWidget(makeLabel(tr("Recent"), "heading"));
  for (const QString& path : recent) {
    QToolButton* button =
        makeButton("new", fontMetrics().elidedText(QFileInfo(path).fileName(), Qt::ElideMiddle, 200), true);
    button->setToolTip(plainTip(path));
    column->addWidget(button);
    connect(button, &QToolButton::clicked, this, [this, path] { files_->openFile(path); });
  }
  column->addStretch();
  return column;
}

QBoxLayout* Welcome::makeExamplesColumn() {
  QBoxLayout* column = makeColumn(nullptr, 0, 12);
  for (const auto& [title, projects] :
       {std::pair(tr("Start from a template"), templates()), {tr("Or from an example"), examples()}}) {
    auto* grid = new QGridLayout;
    grid->setSpacing(10);
    int place = 0;
    for (const Example& example : projects) {
      auto* card = new Card(example);
      grid->addWidget(card, place / 2, place % 2);
      ++place;
      connect(card, &QPushButton::clicked, this, [this, example] { files_->openExample(example); });
    }
    column->addSpacing(12);
    column->addWidget(makeLabel(title, "title"));
    column->addLayout(grid);
  }
  column->addStretch();
  return column;
}

}  // namespace gibbsflow::gui
