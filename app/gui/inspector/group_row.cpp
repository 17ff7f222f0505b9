#include <QBoxLayout>
#include <QCheckBox>
#include <QMenu>
#include <algorithm>

#include "app/gui/inspector/rows.hpp"
#include "app/gui/text.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui {
namespace {

class GroupRow : public FormRow {
 public:
  GroupRow(const ParameterEditor& parameters, const SharedField& shown, const Look& look)
      : FormRow(parameters, shown, look) {
    label()->setProperty("role", "heading");
    label()->setMinimumHeight(20);
    line()->addStretch();
    if (shown.optionalGroup) {
      switch_ = new AskingCheckBox;
      setControl(switch_);
      connect(switch_, &QCheckBox::clicked, this, [this] {
        switchOrAsk(*switch_, switch_->isTristate(), [this](bool on) { editor().switchGroup(field(), on); });
      });
    } else if (shown.kind == Field::Kind::groups) {
      addButton("add", tr("Add an item"), [this] { editor().addItem(field()); });
    } else if (shown.kind == Field::Kind::shares) {
      addButton("add", tr("Add an outlet"), [this] { editor().addShare(field()); });
    } else if (qt(shown.key()).toInt() > 0) {
      addButton("remove", tr("Remove this item"), [this] { editor().removeItem(field().path); });
    }
  }

  bool covers(std::string_view path) const override { return path == field().path || path == field().path + ".on"; }

 protected:
  void display(std::span<const SharedField> fields) override {
    if (switch_ == nullptr) return;
    const auto flag = std::ranges::find(fields, field().path + ".on", &SharedField::path);
    const bool mixed = flag != fields.end() ? flag->mixed : field().mixed;
    const bool on = flag != fields.end() ? flag->value.boolean() : field().origin != Field::Origin::unset;
    switch_->setCheckState(mixed ? Qt::PartiallyChecked : on ? Qt::Checked : Qt::Unchecked);
    switch_->setTristate(mixed);
    switch_->setText(mixed ? tr("Various") : on ? tr("On") : tr("Off"));
  }

  void addActionsTo(QMenu& menu) override {
    if (!field().overrides) return;
    menu.addAction(tr("Return to the preset's values"), this, [this] { editor().reset(field().path); });
  }

 private:
  void addButton(const QString& iconName, const QString& text, const std::function<void()>& action) {
    QToolButton* button = makeButton(iconName, text);
    button->setObjectName(iconName);
    setButton(button);
    button->setFocusPolicy(Qt::TabFocus);
    connect(button, &QToolButton::clicked, this, action);
  }

  QCheckBox* switch_ = nullptr;
};

}  // namespace

FormRow* makeGroupRow(const ParameterEditor& editor, const SharedField& field, const FormRow::Look& look) {
  return new GroupRow(editor, field, look);
}

}  // namespace gibbsflow::gui
