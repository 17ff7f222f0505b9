#pragma once

#include <QCheckBox>
#include <QLabel>
#include <QToolButton>
#include <functional>

class QBoxLayout;
class QTableView;

namespace gibbsflow::gui {

/// A label that never reads its text as markup. theme.hpp lists the roles.
QLabel* makeLabel(const QString& text = {}, const char* role = nullptr);
/// The same, wrapped to the width that it is given.
QLabel* makeParagraph(const QString& text = {}, const char* role = nullptr);
/// A flat button with an icon. `text` is shown beside it, or else is its tool tip.
QToolButton* makeButton(const QString& iconName, const QString& text, bool showText = false);
QFrame* makeRule();

QBoxLayout* makeColumn(QWidget* owner = nullptr, int margin = 0, int spacing = 0);
QBoxLayout* makeRow(QWidget* owner = nullptr, int margin = 0, int spacing = 6);

/// A table of results: close rows, no grid, and its actions on the right mouse button.
void makeReadOnly(QTableView& table);
/// To this size, or to as much of it as the screen has room for.
void resizeWithinScreen(QWidget& window, QSize wanted);

/// Sets a property that the style sheet reads.
void setStyleProperty(QWidget& widget, const char* name, const QVariant& value);
/// Takes a widget off the screen now, and deletes it once any signal of its own has returned.
void discard(QWidget* widget);

/// A click asks for a change, and leaves the tick to whoever makes it.
class AskingCheckBox : public QCheckBox {
 protected:
  void nextCheckState() override {}
};

/// One line that shortens itself with an ellipsis, and never widens its layout.
class ElidedLabel : public QLabel {
 public:
  explicit ElidedLabel(const QString& text = {}, const char* role = nullptr);
  QSize minimumSizeHint() const override;

 protected:
  void paintEvent(QPaintEvent* event) override;
};

/// Asks where to save. A name with no suffix gets that of the chosen filter. Empty if the user cancels, or has been
/// told that the file is one that an open project reads.
QString askSavePath(QWidget* parent, const QString& title, const QString& filter, const QString& suggestion);
/// Runs `action`, and shows the reason if it throws InputError. Whether it succeeded.
bool reportingFailure(QWidget* parent, const QString& title, const std::function<void()>& action);

}  // namespace gibbsflow::gui
