#include "app/gui/inspector/inspector.hpp"

#include <QBoxLayout>

#include <QPlainTextEdit>
#include <QScrollArea>
#include <QScrollBar>
#include <algorithm>
#include <map>
#include <utility>

#include "app/gui/document/entries.hpp"
#include "app/gui/inspector/form.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/value_edit.hpp"

namespace gibbsflow::gui {

Inspector::Inspector(Document& document)
    : DocumentView(document),
      title_(new ValueEdit),
      kind_(new ElidedLabel({}, "muted")),
      remove_(makeButton("delete", tr("Remove it from the project"))),
      scroll_(new QScrollArea),
      tag_(new ElidedLabel({}, "heading")),
      help_(makeParagraph({}, "muted")) {
  title_->setObjectName("name");
  remove_->setObjectName("removeEntry");
  title_->setProperty("role", "title");
  kind_->setIndent(2);
  scroll_->setWidgetResizable(true);
  scroll_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  scroll_->setWidget(new QWidget);
  QBoxLayout* forms = makeColumn(scroll_->widget());
  forms->setContentsMargins(10, 8, 4, 8);
  forms->addWidget(projectPage_ = makeProjectPage());
  forms->addStretch();
  help_->setObjectName("help");
  help_->setAlignment(Qt::AlignTop);
  help_->setFixedHeight(3 * fontMetrics().lineSpacing() + 2);

  QBoxLayout* name = makeRow();
  name->addWidget(title_);
  name->addWidget(remove_);
  QBoxLayout* head = makeColumn();
  head->setContentsMargins(8, 4, 8, 6);
  head->addLayout(name);
  head->addWidget(kind_);
  QBoxLayout* foot = makeColumn(nullptr, 0, 1);
  foot->setContentsMargins(10, 5, 10, 3);
  foot->addWidget(tag_);
  foot->addWidget(help_);
  QBoxLayout* column = makeColumn(this);
  column->addLayout(head);
  column->addWidget(makeRule());
  column->addWidget(scroll_, 1);
  column->addWidget(makeRule());
  column->addLayout(foot);
  setMinimumWidth(2 * fontMetrics().horizontalAdvance("Solids concentration") + 50);

  connect(title_, &ValueEdit::entered, this, [this](const QString& text) {
    if (shown_ && !shown_->empty()) this->document().rename(shown_->front(), text.trimmed());
    refreshSoon();
  });
  connect(remove_, &QToolButton::clicked, this, [this] { removeEntry(this->document(), shown_->front()); });
  connect(&document, &Document::revealRequested, this, &Inspector::reveal);
  connect(&document, &Document::projectChanged, this, [this](Document::Change change) {
    if (change != Document::Change::everything) return;
    shown_.reset();
    for (FormRow* row : findChildren<FormRow*>()) row->startAfresh();
    for (QPlainTextEdit* box : texts_) box->document()->setModified(false);
  });
}

QSize Inspector::sizeHint() const {
  return {minimumWidth() + 30, 400};
}

// Of a selection of several things, the units of the commonest type are edited together.
QStringList Inspector::subjects() const {
  const Flowsheet& flowsheet = *document().flowsheet();
  std::map<std::string_view, QStringList> byType;
  for (const QString& name : document().selection()) {
    const std::optional<std::size_t> unit = flowsheet.findUnit(name.toStdString());
    if (unit && flowsheet.units()[*unit].type != nullptr) byType[flowsheet.units()[*unit].type->name] << name;
  }
  if (!byType.empty())
    return std::ranges::max_element(byType, {}, [](const auto& entry) { return entry.second.size(); })->second;
  const std::string first = document().selection().value(0).toStdString();
  const std::optional<Section> section = document().project().sectionOf(first);
  return (section && section != Section::settings) || flowsheet.findStream(first) ? QStringList{qt(first)}
                                                                                  : QStringList();
}

QString Inspector::describeSubjects() const {
  const Flowsheet& flowsheet = *document().flowsheet();
  if (shown_->empty())
    return tr("Units: %1    Streams: %2").arg(flowsheet.units().size()).arg(flowsheet.streams().size());
  if (shown_->size() > 1) return shown_->join(", ");
  const std::string name = shown_->front().toStdString();
  if (const auto unit = flowsheet.findUnit(name)) {
    const UnitType* type = flowsheet.units()[*unit].type;
    return type != nullptr ? labelOf(type->name) : tr("Unit of an unknown type");
  }
  switch (document().project().sectionOf(name).value_or(Section::units)) {
    case Section::presets: {
      const QStringList users = usersOf(document().project(), qt(name));
      return users.empty() ? tr("Preset that no unit uses yet") : tr("Preset of %1").arg(users.join(", "));
    }
    case Section::variables:
      return tr("Variable");
    case Section::controllers:
      return tr("Controller");
    case Section::streams:
      return tr("Stream");
    default:
      return tr("Outlet that leaves the flowsheet");
  }
}

void Inspector::refresh() {
  // What is typed and not yet entered belongs to what was shown.
  if (QWidget* typing = window()->focusWidget(); subjects() != shown_ && scroll_->isAncestorOf(typing))
    typing->clearFocus();
  const QStringList names = subjects();
  const bool turned = names != std::exchange(shown_, names);
  if (turned) buildPage();
  const std::optional<Section> section = document().project().sectionOf(names.value(0).toStdString());
  title_->showValue(names.empty()       ? tr("Project")
                    : names.size() == 1 ? names.front()
                                        : tr("%1 units").arg(names.size()));

  title_->setToolTip(plainTip(title_->text()));
  title_->setReadOnly(names.size() != 1 || !section);
  kind_->setText(describeSubjects());
  remove_->setVisible(section && section != Section::units && section != Section::streams);
  for (QPlainTextEdit* box : texts_) {
    const QString text = textOf(document().project(), box->objectName().toStdString());
    if (!box->document()->isModified() && box->toPlainText() != text) box->setPlainText(text);
  }
  for (Form* form : forms_) {
    if (!turned || names.empty()) form->refresh();
  }
}

void Inspector::buildPage() {
  title_->setModified(false);
  tag_->setText(shown_->empty() ? tr("Nothing is selected") : tr("Any box takes a unit or a formula"));
  help_->setText(
      shown_->empty()
          ? tr("Select a unit or a stream to see its parameters and results.")
          : tr("Type 2.5 ML, or start with = to use other values. The pin beside a value keeps it at hand."));
  forms_ = shown_->empty() ? settingsForms_ : std::vector{reuseForm(*shown_)};
  QWidget* wanted = shown_->empty() ? projectPage_ : forms_.front();
  if (wanted != projectPage_) projectPage_->hide();
  for (const auto& [shape, form] : kept_) {
    if (form != wanted) form->hide();
  }
  if (wanted->isHidden()) scroll_->verticalScrollBar()->setValue(0);
  wanted->show();
}

QWidget* Inspector::makeProjectPage() {
  auto* page = new QWidget;
  QBoxLayout* column = makeColumn(page, 0, 4);
  addProjectText(*page, "title", tr("Title"), 2);
  addProjectText(*page, "notes", tr("Notes"), 8);
  for (const std::string& settings : Project().names()) {
    column->addSpacing(8);
    column->addWidget(makeLabel(labelOf(settings), "heading"));
    column->addWidget(settingsForms_.emplace_back(makeForm({qt(settings)})));
  }
  return page;
}

Form* Inspector::makeForm(const QStringList& names) {
  auto* form = new Form({document(), names}, opened_);
  connect(form, &Form::visited, this, &Inspector::explain);
  return form;
}

Form* Inspector::reuseForm(const QStringList& names) {
  constexpr std::size_t mostKept = 16;
  const QString shape = Form::shapeOf({document(), names});
  const auto found = std::ranges::find(kept_, shape, &std::pair<QString, Form*>::first);
  if (found != kept_.end()) {
    std::rotate(found, found + 1, kept_.end());
    kept_.back().second->retarget(names);
    return kept_.back().second;
  }
  if (kept_.size() == mostKept) {
    discard(kept_.front().second);
    kept_.erase(kept_.begin());
  }
  Form* form = kept_.emplace_back(shape, makeForm(names)).second;
  form->hide();
  static_cast<QBoxLayout*>(scroll_->widget()->layout())->insertWidget(0, form);
  form->refresh();
  return form;
}

void Inspector::addProjectText(QWidget& page, const char* key, const QString& placeholder, int lines) {
  QPlainTextEdit* box = texts_.emplace_back(new QPlainTextEdit);
  box->setObjectName(key);
  box->setPlaceholderText(placeholder);
  box->setTabChangesFocus(true);
  box->setFixedHeight(lines * fontMetrics().lineSpacing() + 18);
  box->installEventFilter(this);
  QBoxLayout* line = makeRow();
  line->setContentsMargins(0, 0, 6, 0);
  line->addWidget(box);
  static_cast<QBoxLayout*>(page.layout())->addLayout(line);
}

void Inspector::explain(const FormRow& row) {
  tag_->setText(row.tag());
  help_->setText(row.help());
}

void Inspector::setProjectText(const std::string& key, const QString& text) {
  document().edit(tr("Change the %1").arg(qt(key)), [&](Project& project) {
    if (text.isEmpty()) return project.root().erase(key);
    std::vector<Member>& members = project.root().members();
    if (project.root().find(key) == nullptr) members.insert(std::ranges::find(members, "units", &Member::key), {key});
    project.root()[key] = text.toStdString();
  });
}

bool Inspector::eventFilter(QObject* watched, QEvent* event) {
  const auto box = std::ranges::find(texts_, watched);
  if (event->type() == QEvent::FocusOut && box != texts_.end() && (*box)->document()->isModified()) {
    (*box)->document()->setModified(false);
    const QString text = (*box)->toPlainText();
    setProjectText(watched->objectName().toStdString(), box == texts_.begin() ? text.simplified() : text);
  }
  return false;
}

void Inspector::reveal(const QString& tag) {
  catchUp();
  for (Form* form : forms_) {
    FormRow* row = form->reveal(tag);
    if (row == nullptr) continue;
    row->setFocus(Qt::ShortcutFocusReason);
    explain(*row);
    QTimer::singleShot(20, row, [this, row] {
      scroll_->ensureVisible(0, row->mapTo(scroll_->widget(), row->rect().center()).y(), 0, 80);
    });  // once laid out
  }
}

}  // namespace gibbsflow::gui
