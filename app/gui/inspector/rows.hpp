#pragma once

#include <QWidget>

#include "app/gui/document/parameter_editor.hpp"

class QBoxLayout;
class QLabel;
class QMenu;
class QToolButton;

namespace gibbsflow::gui {

/// A line of a form: a label, a control, a pin, and under them whatever is wrong.
/// Its object name is its field's path.
class FormRow : public QWidget {
  Q_OBJECT

 public:
  /// How a row stands in its form.
  struct Look {
    QString label;
    int depth = 0;
  };

  FormRow(ParameterEditor editor, const SharedField& field, const Look& look);

  const SharedField& field() const { return field_; }
  QString tag() const { return editor_.tag(field_.path); }
  /// `fields` are those of the whole form, with this row's among them.
  void showFields(std::span<const SharedField> fields);
  /// Whether a message about this path belongs under this row.
  virtual bool covers(std::string_view path) const { return path == field_.path; }
  /// Forgets what was typed and refused, before the row shows another thing's field.
  virtual void startAfresh();
  void showMessage(const std::optional<Message>& message);
  /// What the value means, its range, and where it comes from.
  virtual QString help() const;
  /// Turns the label into a button, for the form to open and close a section with.
  QToolButton* makeFoldable();
  /// A command in small print, under the row.
  QToolButton* addLink(const QString& text, const std::function<void()>& command);

 signals:
  /// The pointer or the focus has come to this row.
  void visited();

 protected:
  const ParameterEditor& editor() const { return editor_; }
  QLabel* label() const { return label_; }
  QBoxLayout* line() const { return line_; }
  /// The control takes the room beside the label, and the row's focus.
  void setControl(QWidget* control);
  /// The button at the end of the line.
  void setButton(QToolButton* button);
  void addPin();
  /// Runs an edit. If it throws InputError, the reason stays under the row and the result is false.
  bool attempt(const std::function<void()>& edit);
  void forgetRefusal();
  /// Switches this flag or group. Where the units differ, it first asks which way, and names those that would change.
  void switchOrAsk(QWidget& box, bool mixed, const std::function<void(bool)>& set);

  virtual void display(std::span<const SharedField> fields) = 0;
  virtual void addActionsTo(QMenu& menu);
  bool event(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  QString pinnedTag() const;
  void updatePin();
  void updateMessage();
  void offerPreset();

  ParameterEditor editor_;
  SharedField field_;
  QLabel* label_;
  QBoxLayout* line_;
  QLabel* problem_;
  QBoxLayout* links_ = nullptr;
  QToolButton* pin_ = nullptr;
  QToolButton* toPreset_ = nullptr;
  std::optional<Message> message_;
  QString refusal_;
};

/// For a number, a text, a flag or a choice.
FormRow* makeValueRow(const ParameterEditor& editor, const SharedField& field, const FormRow::Look& look);
/// For one of a group of named shares.
FormRow* makeShareRow(const ParameterEditor& editor, const SharedField& field, const FormRow::Look& look);
/// For a list of rows, or for lists of numbers side by side.
FormRow* makeTableRow(const ParameterEditor& editor, std::span<const SharedField> columns, const FormRow::Look& look);
/// For a group, a list of groups or a group of shares, with its switch or its button to add an item.
FormRow* makeGroupRow(const ParameterEditor& editor, const SharedField& field, const FormRow::Look& look);
FormRow* makePresetRow(const ParameterEditor& editor, const SharedField& field, const UnitType& type);
FormRow* makeResultRow(const ParameterEditor& editor, const Tag& tag, const std::string& path);

}  // namespace gibbsflow::gui
