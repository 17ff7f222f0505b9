#pragma once

#include <QDialog>
#include <QTest>

#include "app/gui/inspector/rows.hpp"
#include "app/gui/window/main_window.hpp"
#include "tests/support/testing.hpp"
#include "units/registry.hpp"

namespace gibbsflow::testing {

/// The whole window at 1366 × 768, worked as a user works it: with mouse and key events on what can be seen.
class Desk {
 public:
  /// `example` names a file in flowsheets/, which opens as an untitled copy.
  explicit Desk(const std::string& example = "", const Registry& registry = standardUnits());

  /// The visible widget of this type and object name.
  template <typename Widget>
  Widget& find(const QString& name = {}, QWidget* within = nullptr) {
    const QList<Widget*> found = findAll<Widget>(name, within);
    INFO("looking for ", Widget::staticMetaObject.className(), " ", name.toStdString());
    REQUIRE_FALSE(found.empty());
    return *found.front();
  }
  template <typename Widget>
  QList<Widget*> findAll(const QString& name = {}, QWidget* within = nullptr) {
    settle();
    QList<Widget*> found = (within != nullptr ? within : &window)->findChildren<Widget*>(name);
    found.removeIf([](const Widget* widget) { return !widget->isVisible(); });
    return found;
  }

  gui::FormRow& row(const QString& path) { return find<gui::FormRow>(path); }
  bool hasRow(const QString& path) { return !findAll<gui::FormRow>(path).empty(); }
  /// What is said under a row; empty if nothing is.
  std::string problem(const QString& path);
  /// As the project has it, in JSON; "none" if it has not.
  std::string written(std::string_view tag) const;
  double result(std::string_view tag);

  void click(QWidget& widget);
  /// Holds the left button from one point to the next.
  void drag(QWidget& widget, const QList<QPoint>& path);
  /// To the widget that has the focus.
  void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
  /// Replaces the text of a box, and presses Enter.
  void type(QWidget& box, const QString& text);
  void enter(const QString& path, const QString& text) { type(*row(path).focusProxy(), text); }
  void choose(QWidget& comboBox, const QString& item);
  void choose(const QString& path, const QString& item) { choose(*row(path).focusProxy(), item); }
  /// Clicks the names in the project's outline.
  void select(const QStringList& names);
  void openTab(const QString& title);
  void menu(const QString& item);
  /// Clicks the item of the open pop-up menu whose text starts so.
  void pick(const QString& start);
  void paste(const QString& text);
  /// The one that is open.
  QDialog& dialog();
  /// On a unit, or on a stream's label.
  void clickOnDrawing(const std::string& name);
  /// Saves a picture for the manual, if GIBBSFLOW_PICTURES names a folder.
  void snap(const QString& name, QWidget* widget = nullptr);

  /// These line up answers for the dialogs that the next commands will open. `asked` gets each question.
  void willGivePath(const QString& path);
  void willAnswer(int standardButton);
  void saveAs(const std::filesystem::path& path);

  void settle();
  void waitForSolve();

  gui::MainWindow window;
  gui::Document& document = window.document();
  QStringList asked;

 private:
  void answerDialog();

  QList<QVariant> answers_;
  QTimer watch_;
};

void hover(QWidget& widget, const QPoint& position);
/// Types over the text of a box, and does not enter it.
void replaceText(QWidget& box, const QString& text);

}  // namespace gibbsflow::testing
