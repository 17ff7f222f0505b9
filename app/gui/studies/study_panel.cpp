#include "app/gui/studies/study_panel.hpp"

#include <QBoxLayout>
#include <QListWidget>
#include <QMenu>
#include <QProgressBar>
#include <QPushButton>
#include <QScrollArea>
#include <algorithm>
#include <utility>

#include "app/gui/paths.hpp"
#include "app/gui/studies/new_study.hpp"
#include "app/gui/studies/study_form.hpp"
#include "app/gui/studies/study_values.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int mostListedRows = 6;
constexpr std::size_t mostFaults = 3;

bool hasStudy(const Project& project, const std::string& name) {
  return std::ranges::count(savedStudies(project), name, &Member::key) > 0;
}

}  // namespace

StudyPanel::StudyPanel(Document& document, std::optional<StudyType> only)
    : document_(&document),
      only_(only),
      list_(new QListWidget),
      form_(new QScrollArea),
      faults_(makeParagraph()),
      run_(new QPushButton(tr("Run"))),
      progress_(new QProgressBar) {
  list_->setObjectName("studies");
  connect(list_, &QListWidget::currentTextChanged, this, [this](const QString& name) { choose(name.toStdString()); });
  connect(list_, &QListWidget::itemChanged, this,
          [this](const QListWidgetItem* item) { rename(item->text().trimmed().toStdString()); });
  form_->setWidgetResizable(true);

  QBoxLayout* column = makeColumn(this);
  column->addLayout(makeButtons());
  QBoxLayout* inset = makeRow(nullptr, 0);
  inset->setContentsMargins(10, 0, 10, 10);
  inset->addWidget(list_);
  column->addLayout(inset);
  column->addWidget(makeRule());
  column->addWidget(form_, 1);
  column->addWidget(makeRule());
  column->addWidget(makeRunBar());
}

QLayout* StudyPanel::makeButtons() {
  QToolButton* create = makeButton("add", only_ ? tr("New %1").arg(titleOf(*only_).toLower()) : tr("New study"), true);
  create->setObjectName("newStudy");
  if (only_) {
    connect(create, &QToolButton::clicked, this, [this, type = *only_] { add(type); });
  } else {
    create->setPopupMode(QToolButton::InstantPopup);
    create->setMenu(new QMenu(create));
    for (const StudyType type : {StudyType::sweep, StudyType::tune, StudyType::fit, StudyType::optimise,
                                 StudyType::sensitivity, StudyType::table}) {
      create->menu()->addAction(titleOf(type), this, [this, type] { add(type); })->setStatusTip(purposeOf(type));
    }
  }
  QToolButton* edit = makeButton("edit", tr("Rename the study"));
  edit->setObjectName("renameStudy");
  connect(edit, &QToolButton::clicked, this, [this] { list_->edit(list_->currentIndex()); });
  QToolButton* erase = makeButton("delete", tr("Delete the study"));
  erase->setObjectName("deleteStudy");
  connect(erase, &QToolButton::clicked, this, &StudyPanel::remove);
  QBoxLayout* buttons = makeRow(nullptr, 6, 2);
  buttons->addWidget(create);
  buttons->addStretch();
  buttons->addWidget(edit);
  buttons->addWidget(erase);
  return buttons;
}

QWidget* StudyPanel::makeRunBar() {
  faults_->setObjectName("faults");
  run_->setObjectName("run");
  run_->setProperty("role", "primary");
  run_->setMinimumWidth(14 * fontMetrics().averageCharWidth());
  connect(run_, &QPushButton::clicked, this, &StudyPanel::runPressed);
  progress_->hide();
  auto* bar = new QWidget;
  QBoxLayout* column = makeColumn(bar, 10, 8);
  QBoxLayout* row = makeRow(nullptr, 0, 10);
  row->addWidget(run_, 0, Qt::AlignLeft);
  row->addWidget(progress_, 1);
  column->addWidget(faults_);
  column->addLayout(row);
  return bar;
}

std::vector<std::string> StudyPanel::listed() const {
  std::vector<std::string> names;
  for (const Member& saved : savedStudies(document_->project())) {
    if (!only_ || at(saved.value, "type").text() == nameOf(*only_)) names.push_back(saved.key);
  }
  return names;
}

void StudyPanel::refresh() {
  const std::vector<std::string> names = listed();
  if (std::ranges::count(names, chosen_) == 0) chosen_ = names.empty() ? "" : names.front();
  showList(names);
  showForm();
  showFaults();
  run_->setEnabled(running_ || !names.empty());
}

void StudyPanel::choose(std::string name) {
  chosen_ = std::move(name);
  emit chosenChanged();
}

void StudyPanel::showRunning(bool running) {
  running_ = running;
  run_->setText(!running ? tr("Run") : only_ ? tr("Stop") : tr("Cancel"));
  progress_->setRange(0, 0);
  progress_->setVisible(running);
}

void StudyPanel::showList(const std::vector<std::string>& names) {
  const QSignalBlocker quiet(list_);
  while (list_->count() > std::ssize(names)) delete list_->takeItem(0);
  for (int row = 0; row < std::ssize(names); ++row) {
    QListWidgetItem* item = row < list_->count() ? list_->item(row) : new QListWidgetItem(list_);
    item->setFlags(item->flags() | Qt::ItemIsEditable);
    item->setText(qt(names[row]));
    if (names[row] == chosen_) list_->setCurrentRow(row);
  }
  list_->setFixedHeight(std::min(list_->count(), mostListedRows) * list_->sizeHintForRow(0) + 2);
}

void StudyPanel::showForm() {
  auto* form = qobject_cast<StudyForm*>(form_->widget());
  if (form != nullptr && form->follow(chosen_)) return;
  discard(form_->takeWidget());
  form = new StudyForm(*document_, chosen_);
  form->setContentsMargins(10, 8, 10, 8);
  form_->setWidget(form);
  if (form->focusProxy() != nullptr && !list_->hasFocus()) form->setFocus();
}

void StudyPanel::showFaults() {
  std::vector<Message> messages;
  study_.reset();
  try {
    if (!document_->flowsheet()->solvable()) throw InputError("", "The flowsheet has errors to mend first.");
    if (hasStudy(document_->project(), chosen_)) {
      study_ = readStudy("", savedStudy(document_->project(), chosen_), document_->flowsheet());
      messages = study_->messages;
    }
  } catch (const InputError& error) {
    messages = error.messages();
  }
  QStringList lines;
  for (const Message& message : std::span(messages).first(std::min(messages.size(), mostFaults))) {
    const Place& place = message.place;
    const bool inData = !place.file.empty() && place.file != utf8(document_->project().path());
    QString where = inData ? qtPath(pathFromUtf8(place.file).filename()) : "";
    if (inData && place.line > 0) where += tr(", row %1, column %2").arg(place.line).arg(place.column);
    lines << (inData ? where + ": " : "") + lineOf(message);
  }
  faults_->setText(lines.join('\n'));
  faults_->setVisible(!lines.empty());
  setStyleProperty(*faults_, "role", hasErrors(messages) ? "error" : "warning");
}

void StudyPanel::add(StudyType type) {
  std::string name = titleOf(type).toStdString();
  for (int copy = 2; hasStudy(document_->project(), name); ++copy)
    name = titleOf(type).toStdString() + " " + std::to_string(copy);
  document_->edit(tr("Add a study"),
                  [&](Project& project) { project.root()["studies"][name] = newStudy(type, *document_); });
  choose(name);
}

void StudyPanel::rename(const std::string& to) {
  emit chosenChanged();  // puts the old name back if this one is refused
  if (to.empty() || to == chosen_) return;
  const bool done = document_->edit(tr("Rename the study"), [&](Project& project) {
    if (hasStudy(project, to)) throw InputError("", "there is already a study of this name");
    for (Member& study : project.root()["studies"].members()) study.key = study.key == chosen_ ? to : study.key;
  });
  if (done) emit renamed(std::exchange(chosen_, to), to);
}

void StudyPanel::remove() {
  document_->edit(tr("Delete the study"), [this](Project& project) {
    project.root()["studies"].erase(chosen_);
    if (savedStudies(project).empty()) project.root().erase("studies");
  });
}

}  // namespace gibbsflow::gui
