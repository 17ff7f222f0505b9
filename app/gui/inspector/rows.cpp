#include "app/gui/inspector/rows.hpp"

#include <QBoxLayout>
#include <QContextMenuEvent>
#include <QMenu>
#include <QToolTip>
#include <algorithm>

#include "app/gui/document/entries.hpp"
#include "app/gui/document/pins.hpp"
#include "app/gui/document/scenario_edits.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/tag_menu.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "app/gui/wording.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/model/parameters/labels.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int buttonSize = 20;
constexpr int indentation = 10;

}  // namespace

FormRow::FormRow(ParameterEditor editor, const SharedField& field, const Look& look)
    : editor_(std::move(editor)),
      field_(field),
      label_(makeParagraph(look.label)),
      line_(makeRow(nullptr, 0, 4)),
      problem_(makeParagraph()) {
  setObjectName(qt(field.path));
  QBoxLayout* column = makeColumn(this, 0, 2);
  column->setContentsMargins(indentation * look.depth, 1, 0, 1);
  column->addLayout(line_);
  column->addWidget(problem_);
  problem_->setObjectName("problem");
  problem_->hide();
  label_->setFixedWidth(fontMetrics().horizontalAdvance("Solids concentration") + 8 - indentation * look.depth);
  line_->addWidget(label_);
  line_->setContentsMargins(0, 0, buttonSize + line_->spacing(), 0);
}

void FormRow::setControl(QWidget* control) {
  line_->insertWidget(line_->indexOf(label_) + 1, control, 1);
  setFocusProxy(control);
  control->setAccessibleName(label_->text());
  control->setContextMenuPolicy(Qt::NoContextMenu);  // the row's menu serves
  control->installEventFilter(this);
}

void FormRow::setButton(QToolButton* button) {
  button->setFixedSize(buttonSize, buttonSize);
  button->setIconSize({14, 14});
  button->setFocusPolicy(Qt::NoFocus);
  line_->setContentsMargins({});
  line_->addWidget(button);
}

QToolButton* FormRow::makeFoldable() {
  QToolButton* fold = makeButton({}, label_->text(), true);
  fold->setObjectName("fold");
  fold->setProperty("role", "heading");
  fold->setIconSize({14, 14});
  fold->setFocusPolicy(Qt::NoFocus);
  fold->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
  fold->setMinimumWidth(label_->width());
  label_->hide();
  line_->insertWidget(0, fold);
  return fold;
}

QToolButton* FormRow::addLink(const QString& text, const std::function<void()>& command) {
  if (links_ == nullptr) {
    links_ = makeRow();
    links_->setContentsMargins(0, 0, buttonSize, 0);
    links_->addStretch();
    static_cast<QBoxLayout*>(layout())->addLayout(links_);
  }
  QToolButton* link = makeButton({}, text, true);
  link->setObjectName(text);
  link->setProperty("role", "link");
  link->setToolButtonStyle(Qt::ToolButtonTextOnly);
  link->setCursor(Qt::PointingHandCursor);
  links_->addWidget(link);
  connect(link, &QToolButton::clicked, this, command);
  return link;
}

// A value typed over a preset's takes this unit out of the reach of the preset's slider and studies.
void FormRow::offerPreset() {
  const bool plain = field_.kind == Field::Kind::number && field_.origin == Field::Origin::own && !field_.mixed;
  const QString preset = plain ? editor_.sharedPreset() : QString();
  const bool offered = !preset.isEmpty() && editor_.presetHas(field_.path) &&
                       (field_.overrides || isPinned(editor_.document().project(), preset + '.' + qt(field_.path)));
  if (offered && toPreset_ == nullptr)
    toPreset_ = addLink(tr("Set it in the preset instead"),
                        [this] { editor_.setInPreset(field_.path, Value(field_.written)); });
  if (toPreset_ == nullptr) return;
  toPreset_->setVisible(offered);
  if (offered)
    toPreset_->setToolTip(
        plainTip(tr("It then holds for %1").arg(usersOf(editor_.document().project(), preset).join(", "))));
}

void FormRow::switchOrAsk(QWidget& box, bool mixed, const std::function<void(bool)>& set) {
  if (!mixed) return set(editor_.namesWhere(field_, true).empty());
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  for (const bool on : {true, false}) {
    std::vector<std::string> changing;
    for (const QString& name : editor_.namesWhere(field_, !on)) changing.push_back(name.toStdString());
    const QString text = (on ? tr("Switch it on in %1") : tr("Switch it off in %1")).arg(qt(listInWords(changing)));
    menu->addAction(QString(text).replace('&', "&&"), this, [set, on] { set(on); });
  }
  menu->popup(box.mapToGlobal(box.rect().bottomLeft()));
}

void FormRow::startAfresh() {
  for (ValueEdit* box : findChildren<ValueEdit*>()) box->revert();
  refusal_.clear();
  showMessage(std::nullopt);
}

void FormRow::addPin() {
  pin_ = makeButton("pin", tr("Pin"));
  pin_->setObjectName("pin");
  pin_->setCheckable(true);
  setButton(pin_);
  connect(pin_, &QToolButton::clicked, this, [this] {
    togglePin(editor_.document(), pinnedTag());
    updatePin();
  });
}

// A value that comes from a preset is pinned there, so that its slider moves all the units that share it.
QString FormRow::pinnedTag() const {
  return field_.preset.isEmpty() ? tag() : field_.preset + '.' + qt(field_.path);
}

void FormRow::updatePin() {
  if (pin_ == nullptr) return;
  const bool pinned = isPinned(editor_.document().project(), pinnedTag());
  pin_->setChecked(pinned);
  pin_->setEnabled(editor_.names().size() == 1 || !field_.preset.isEmpty());
  pin_->setIcon(pinned || underMouse() || hasFocus() ? icon("pin") : QIcon());
  pin_->setText({});
  pin_->setToolTip(plainTip((pinned ? tr("Unpin %1") : tr("Pin %1")).arg(pinnedTag())));
}

void FormRow::showFields(std::span<const SharedField> fields) {
  const auto own = std::ranges::find(fields, field_.path, &SharedField::path);
  if (own != fields.end()) {
    if (own->written != field_.written) refusal_.clear();
    field_ = *own;
  }
  const bool group = field_.kind == Field::Kind::group || field_.kind == Field::Kind::shares;
  setStyleProperty(*label_, "origin", group ? "" : field_.inScenario ? "scenario" : field_.overrides ? "override" : "");
  display(fields);
  offerPreset();
  updatePin();
}

QString FormRow::help() const {
  QStringList parts{qt(field_.help)};
  if (const QString range = rangeText(field_, editor_.document().units()); !range.isEmpty())
    parts << tr("Range: %1").arg(range);
  if (field_.fallback.isNumber()) {
    const Notation notation(*field_.dimension, editor_.document().units());
    parts << tr("Default: %1 %2").arg(notation.text(field_.fallback), notation.symbol()).trimmed();
  }
  for (const Choice& choice : field_.choices) {
    if (choice.name == field_.value.text() && !field_.mixed && !choice.help.empty())
      parts << qt(humanName(choice)) + ": " + qt(choice.help);
  }
  if (!field_.preset.isEmpty()) parts << tr("From the preset %1").arg(field_.preset);
  if (field_.overrides && field_.kind != Field::Kind::group) parts << tr("Overrides the preset");
  if (field_.inScenario) parts << tr("Set by the scenario %1").arg(qt(editor_.document().scenario()));
  return parts.join(". ") + '.';
}

void FormRow::showMessage(const std::optional<Message>& message) {
  message_ = message;
  updateMessage();
}

void FormRow::updateMessage() {
  const Severity severity = refusal_.isEmpty() && message_ ? message_->severity : Severity::error;
  const QString text = !refusal_.isEmpty() ? tr("Not entered: %1").arg(refusal_)
                       : message_          ? humanText(message_->text)
                                           : "";
  problem_->setText(text);
  problem_->setHidden(text.isEmpty());
  setStyleProperty(*problem_, "role", severityName(severity));
  if (focusProxy() != nullptr)
    setStyleProperty(*focusProxy(), "faulty", !text.isEmpty() && severity == Severity::error);
}

bool FormRow::attempt(const std::function<void()>& edit) {
  refusal_.clear();
  try {
    edit();
  } catch (const InputError& error) {
    refusal_ = qt(error.messages().front().text);
  }
  updateMessage();
  return refusal_.isEmpty();
}

void FormRow::forgetRefusal() {
  refusal_.clear();
  updateMessage();
}

void FormRow::addActionsTo(QMenu& menu) {
  const bool number = field_.kind == Field::Kind::number;
  addTagActions(menu, editor_.document(), tag(), number);
  if (!field_.preset.isEmpty()) addTagActions(menu, editor_.document(), pinnedTag(), number);
  if (field_.inScenario) {
    menu.addAction(icon("undo"), tr("Return to the base's value"), this, [this] {
      std::vector<std::string> tags;
      for (const QString& name : editor_.names()) tags.push_back(join(name.toStdString(), field_.path));
      returnToBase(editor_.document(), tags);
    });
  }
  if (field_.overrides || (field_.origin == Field::Origin::own && !field_.required)) {
    menu.addSeparator();
    const QString text = field_.overrides           ? tr("Return to the preset's value")
                         : field_.fallback.isNull() ? tr("Clear")
                                                    : tr("Return to the default");
    menu.addAction(icon("undo"), text, this, [this] { editor_.reset(field_.path); });
  }
}

bool FormRow::event(QEvent* event) {
  if (event->type() == QEvent::Enter || event->type() == QEvent::Leave) updatePin();
  if (event->type() == QEvent::Enter) emit visited();
  if (event->type() == QEvent::ToolTip) {
    QToolTip::showText(static_cast<QHelpEvent*>(event)->globalPos(), plainTip(tag() + '\n' + help()), this);
    return true;
  }
  if (event->type() != QEvent::ContextMenu) return QWidget::event(event);
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  addActionsTo(*menu);
  menu->popup(static_cast<QContextMenuEvent*>(event)->globalPos());
  return true;
}

bool FormRow::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::FocusIn) emit visited();
  if (event->type() == QEvent::FocusIn || event->type() == QEvent::FocusOut) updatePin();
  // The wheel scrolls the form, and never changes a value that happens to pass under the pointer.
  if (event->type() == QEvent::Wheel) event->ignore();
  return event->type() == QEvent::Wheel;
}

}  // namespace gibbsflow::gui
