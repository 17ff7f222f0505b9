#include "app/gui/pins/pin_row.hpp"

#include <QBoxLayout>
#include <QContextMenuEvent>
#include <QMenu>
#include <QSlider>
#include <algorithm>
#include <cmath>
#include <utility>

#include "app/gui/document/parameter_editor.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"
#include "app/gui/widgets/tag_menu.hpp"
#include "app/gui/widgets/value_edit.hpp"
#include "app/gui/wording.hpp"
#include "core/model/flowsheet/effects.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/quantity.hpp"

namespace gibbsflow::gui {
namespace {

class TagRow : public PinRow {
 protected:
  TagRow(Document& document, const Pin& pin) : document_(&document), pin_(pin), name_(makeParagraph(qt(pin.tag))) {
    setObjectName(qt(pin.tag));
    name_->setToolTip(plainTip(qt(pin.tag)));
    QToolButton* remove = makeButton("remove", tr("Unpin"));
    remove->setObjectName("unpin");
    remove->setIconSize({10, 10});
    remove->setFixedSize(18, 18);
    head_->addWidget(name_, 1);
    head_->addWidget(remove);
    makeColumn(this, 0, 1)->addLayout(head_);
    connect(remove, &QToolButton::clicked, this, [this] { unpin(*document_, objectName()); });
  }

  void contextMenuEvent(QContextMenuEvent* event) override {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("Show in the inspector"), this, [this] { document_->reveal(objectName()); });
    addTagActions(*menu, *document_, objectName());
    menu->popup(event->globalPos());
  }

  /// Shows its name for people. None if the project no longer has such a tag.
  std::optional<Tag> lookUp() const {
    std::optional<Tag> tag = gui::lookUp(*document_->flowsheet(), pin_.tag);
    name_->setText(qt(tag ? humanName(*tag) : pin_.tag));
    return tag;
  }

  Document& document() const { return *document_; }
  const Pin& pin() const { return pin_; }
  QLabel* name() const { return name_; }
  QBoxLayout* head() const { return head_; }

 private:
  Document* document_;
  Pin pin_;
  QLabel* name_;
  QBoxLayout* head_ = makeRow(nullptr, 0, 4);
};

class WatchRow : public TagRow {
 public:
  WatchRow(Document& shown, const Pin& pinned) : TagRow(shown, pinned) {
    value_->setObjectName("value");
    change_->setToolTip(tr("The change from the baseline"));
    change_->setContentsMargins(0, 0, 6, 0);
    head()->insertWidget(1, change_);
    head()->insertWidget(2, value_);
  }

  void refresh() override {
    const std::optional<Tag> tag = lookUp();
    value_->setText(tag ? resultText(document(), *tag) : tr("No such tag"));
    const std::optional<double> now = document().result(pin().tag);
    const std::optional<double> before = resultIn(document().baseline().get(), pin().tag);
    change_->setText(tag && !document().outdated() ? changeText(before, now, document().unitOf(*tag->dimension)) : "");
    QFont struck = value_->font();
    struck.setStrikeOut(document().outdated());
    value_->setFont(struck);
    value_->setEnabled(!document().outdated());
  }

 private:
  QLabel* change_ = makeLabel({}, "muted");
  QLabel* value_ = makeLabel({}, "heading");
};

class SliderRow : public TagRow {
 public:
  SliderRow(Document& shown, const Pin& pinned) : TagRow(shown, pinned) {
    const int digitWidth = fontMetrics().horizontalAdvance('0');
    value_->setObjectName("value");
    value_->setFixedWidth(11 * digitWidth + 8);
    slider_->setRange(0, steps);
    slider_->setSingleStep(steps / 100);
    slider_->setPageStep(steps / 10);
    slider_->setAccessibleName(qt(pinned.tag));
    slider_->setMinimumHeight(18);
    QBoxLayout* line = makeRow(nullptr, 0, 2);
    line->addWidget(low_ = makeEnd(&Pin::low));
    line->addWidget(slider_, 1);
    line->addWidget(high_ = makeEnd(&Pin::high));
    line->addWidget(value_);
    line->setContentsMargins(0, 0, 4, 4);
    static_cast<QBoxLayout*>(layout())->addLayout(line);
    effect_->setObjectName("effect");
    mend_->setObjectName("mend");
    mend_->setProperty("role", "link");
    mend_->setToolButtonStyle(Qt::ToolButtonTextOnly);
    layout()->addWidget(effect_);
    layout()->addWidget(mend_);
    connect(mend_, &QToolButton::clicked, this, &SliderRow::dropOverrides);

    patience_.setSingleShot(true);
    patience_.setInterval(500);
    connect(&patience_, &QTimer::timeout, this, &SliderRow::apply);
    connect(slider_, &QSlider::valueChanged, this, &SliderRow::slide);
    connect(slider_, &QSlider::sliderPressed, this, [this] { document().endMerge(); });
    connect(slider_, &QSlider::sliderReleased, this, [this] {
      apply();
      document().endMerge();
    });
    connect(value_, &ValueEdit::entered, this,
            [this](const QString& text) { refusing([&] { editor().setTyped(field_, notation().spelledOut(text)); }); });
  }

  void refresh() override {
    const std::optional<Tag> tag = lookUp();
    if (tag)
      field_ = tag->field != nullptr ? *tag->field
                                     : Field{.dimension = tag->dimension, .required = true, .written = tag->constant};
    if (!tag) field_ = {};
    if (tag) field_.path = splitTag(pin().tag).path;
    const bool controlled =
        std::ranges::count(document().flowsheet()->controllers(), pin().tag, &Controller::adjust) > 0;
    const bool free = tag && tag->constant.isNumber() && !field_.written.isFormula() && !controlled;
    slider_->setEnabled(free && field_.active);
    value_->setEnabled(slider_->isEnabled());
    showEnd(*low_, pin().low);
    showEnd(*high_, pin().high);
    showEffect(slider_->isEnabled());
    name()->setText(name()->text() + (!tag             ? tr(" (no such tag)")
                                      : !free          ? tr(" (computed)")
                                      : !field_.active ? tr(" (off)")
                                                       : ""));
    if (pending_) {
      if (document().state() != Document::State::solving) apply();
      return;
    }
    const std::optional<double> value = free ? tag->constant.number() : document().result(pin().tag);
    value_->setUnit(notation().symbol());
    value_->showValue(value ? notation().text(*value, 6) : "");
    const QSignalBlocker quiet(slider_);
    if (value && !slider_->isSliderDown() && *value != valueAt(slider_->value()))
      slider_->setValue(qRound(steps * pin().positionOf(*value)));
  }

 private:
  static constexpr int steps = 1000;

  ParameterEditor editor() const { return {document(), {qt(splitTag(pin().tag).name)}}; }

  Notation notation() const { return {*field_.dimension, document().units()}; }

  void showEffect(bool movable) {
    const Flowsheet& flowsheet = *document().flowsheet();
    const std::vector<Message> messages =
        movable && flowsheet.solvable() ? effectMessages(flowsheet, {pin().tag}) : std::vector<Message>();
    effect_->setHidden(messages.empty());
    mend_->setHidden(messages.empty() || unitsOverriding(flowsheet, pin().tag).empty());
    if (messages.empty()) return;
    const bool dead = messages.front().severity == Severity::warning;
    const QString text = humanText(messages.front().text);
    effect_->setText((dead ? sentence(text) : text) + '.');
    setStyleProperty(*effect_, "role", severityName(messages.front().severity));
  }

  void dropOverrides() {
    QStringList units;
    for (const std::string& unit : unitsOverriding(*document().flowsheet(), pin().tag)) units << qt(unit);
    if (!units.empty()) ParameterEditor(document(), units).reset(std::string(field_.path));
  }

  void showEnd(ValueEdit& box, double end) const {
    const QString text = notation().text(end, 6);
    box.showValue(text);
    box.setFixedWidth(std::max(fontMetrics().horizontalAdvance(text) + 10, 26));
  }

  void refusing(const std::function<void()>& edit) {
    try {
      edit();
    } catch (const std::exception& error) {
      const auto* input = dynamic_cast<const InputError*>(&error);
      emit document().editRefused(input != nullptr ? qt(input->messages().front().text) : error.what());
    }
    refresh();
  }

  ValueEdit* makeEnd(double Pin::*end) {
    auto* box = new ValueEdit;
    box->setObjectName(end == &Pin::low ? "low" : "high");
    box->setProperty("role", "muted");
    box->setToolTip(tr("This end of the slider"));
    box->setAlignment(Qt::AlignCenter);
    connect(box, &ValueEdit::entered, this, [this, end](const QString& typed) {
      refusing([&] {
        Pin changed = pin();
        changed.*end = field_.range.clamp(parseQuantity(notation().spelledOut(typed).toStdString(), *field_.dimension));
        setPinRange(document(), changed);
      });
    });
    return box;
  }

  /// Rounded to about a hundredth of the slider's travel, so that the file gets tidy numbers.
  double valueAt(int position) const {
    if (position == 0 || position == steps) return position == 0 ? pin().low : pin().high;
    const ShownUnit unit = document().unitOf(*field_.dimension);
    const auto shownAt = [&](double further) {
      return unit.fromDefault(pin().valueAt(static_cast<double>(position) / steps + further));
    };
    const double step = std::pow(10, std::floor(std::log10(shownAt(0.01) - shownAt(0))));
    return field_.range.clamp(
        unit.toDefault(QString::number(std::round(shownAt(0) / step) * step, 'g', 10).toDouble()));
  }

  // Each edit cancels the solve before it, so a quick drag would show nothing until it ended. The slider therefore
  // lets a solve finish, unless it is slow, before it hands over its newest value.
  void slide(int position) {
    pending_ = valueAt(position);
    value_->showValue(notation().text(*pending_, 6));
    if (document().state() != Document::State::solving) return apply();
    if (!patience_.isActive()) patience_.start();
  }

  void apply() {
    patience_.stop();
    const std::optional<double> value = std::exchange(pending_, std::nullopt);
    if (value)
      refusing([&] {
        editor().set(field_.path, typedValue(notation().spelledOut(notation().text(*value, 12)), field_), objectName());
      });
  }

  Field field_;
  std::optional<double> pending_;
  QTimer patience_;
  ValueEdit* value_ = new ValueEdit;
  ValueEdit* low_ = nullptr;
  ValueEdit* high_ = nullptr;
  QLabel* effect_ = makeParagraph();
  QToolButton* mend_ = makeButton({}, tr("Return them to the preset's value"), true);
  QSlider* slider_ = new QSlider(Qt::Horizontal);
};

}  // namespace

PinRow* makePinRow(Document& document, const Pin& pin) {
  if (pin.slider) return new SliderRow(document, pin);
  return new WatchRow(document, pin);
}

}  // namespace gibbsflow::gui
