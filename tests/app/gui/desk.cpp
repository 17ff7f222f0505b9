#include "tests/app/gui/desk.hpp"

#include <QAbstractButton>
#include <QClipboard>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QTabBar>
#include <QTreeWidget>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/canvas/painting/picture.hpp"
#include "app/gui/text.hpp"
#include "core/base/text/files.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow::testing {
void replaceText(QWidget& box, const QString& text) {
  box.setFocus();
  QTest::keyClick(&box, Qt::Key_A, Qt::ControlModifier);
  QTest::keyClick(&box, Qt::Key_Backspace);
  for (const QChar letter : text) {
    QKeyEvent event(QEvent::KeyPress, letter.toUpper().unicode(), {}, letter);
    QApplication::sendEvent(&box, &event);
  }
}

void hover(QWidget& widget, const QPoint& position) {
  QMouseEvent event(QEvent::MouseMove, position, widget.mapToGlobal(position), Qt::NoButton,
                    QApplication::mouseButtons(), {});
  QApplication::sendEvent(&widget, &event);
}

Desk::Desk(const std::string& example, const Registry& registry) : window(registry) {
  window.setWindowState(Qt::WindowNoState);
  window.resize(1366, 768);
  window.show();
  QObject::connect(&watch_, &QTimer::timeout, [this] { answerDialog(); });
  watch_.start(5);
  if (!example.empty()) document.reset(Project::parse(readFile(sourcePath("flowsheets/" + example), 1 << 20)));
  waitForSolve();
}

void Desk::settle() {
  if (QApplication::activeModalWidget() == nullptr && QApplication::activeWindow() != &window) window.activateWindow();
  for (int round = 0; round < 3; ++round) QTest::qWait(0);
}

void Desk::waitForSolve() {
  settle();
  REQUIRE(QTest::qWaitFor([this] { return document.state() != gui::Document::State::solving; }, 120'000));
  settle();
}

double Desk::result(std::string_view tag) {
  waitForSolve();
  REQUIRE(document.state() == gui::Document::State::solved);
  return document.result(tag).value();
}

std::string Desk::problem(const QString& path) {
  return row(path).findChild<QLabel*>("problem")->text().toStdString();
}

std::string Desk::written(std::string_view tag) const {
  const Value* value = document.project().find(tag);
  return value != nullptr ? inlineJson(*value) : "none";
}

void Desk::click(QWidget& widget) {
  // A check box answers only over its box and text.
  QTest::mouseClick(&widget, Qt::LeftButton, {},
                    {widget.inherits("QCheckBox") ? 8 : widget.width() / 2, widget.height() / 2});
  settle();
}

void Desk::drag(QWidget& widget, const QList<QPoint>& path) {
  hover(widget, path.front());
  QTest::mousePress(&widget, Qt::LeftButton, {}, path.front());
  for (const QPoint& point : path) hover(widget, point);
  QTest::mouseRelease(&widget, Qt::LeftButton, {}, path.back());
  settle();
}

void Desk::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
  settle();
  QWidget* popup = QApplication::activePopupWidget();
  QTest::keyClick(popup != nullptr                  ? popup
                  : window.focusWidget() != nullptr ? window.focusWidget()
                                                    : &window,
                  key, modifiers);
  settle();
}

void Desk::type(QWidget& box, const QString& text) {
  replaceText(box, text);
  QTest::keyClick(&box, Qt::Key_Return);
  settle();
}

void Desk::choose(QWidget& comboBox, const QString& item) {
  auto& box = dynamic_cast<QComboBox&>(comboBox);
  const int index = box.findData(item) >= 0 ? box.findData(item) : box.findText(item, Qt::MatchStartsWith);
  REQUIRE(index >= 0);
  box.setFocus();
  QTest::keyClick(&box, Qt::Key_F4);
  box.view()->setCurrentIndex(box.model()->index(index, 0));
  QTest::keyClick(box.view(), Qt::Key_Return);
  settle();
}

void Desk::select(const QStringList& names) {
  openTab("Project");
  auto& tree = find<QTreeWidget>();
  for (const QString& name : names) {
    const QList<QTreeWidgetItem*> items = tree.findItems(name, Qt::MatchExactly | Qt::MatchRecursive);
    REQUIRE(items.size() == 1);
    tree.scrollToItem(items.front());
    QTest::mouseClick(tree.viewport(), Qt::LeftButton, name == names.front() ? Qt::NoModifier : Qt::ControlModifier,
                      tree.visualItemRect(items.front()).center());
  }
  settle();
}

void Desk::openTab(const QString& title) {
  for (QTabBar* bar : findAll<QTabBar>()) {
    for (int tab = 0; tab < bar->count(); ++tab) {
      if (bar->tabText(tab).startsWith(title))
        return QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(tab).center());
    }
  }
  FAIL("there is no tab ", title.toStdString());
}

void Desk::menu(const QString& item) {
  for (QAction* action : window.findChildren<QAction*>()) {
    if (action->text().remove('&').compare(item, Qt::CaseInsensitive) != 0) continue;
    action->trigger();
    return settle();
  }
  FAIL("there is no menu item ", item.toStdString());
}

void Desk::pick(const QString& start) {
  auto* popup = qobject_cast<QMenu*>(QApplication::activePopupWidget());
  REQUIRE(popup != nullptr);
  for (QAction* action : popup->actions()) {
    if (!action->text().remove('&').startsWith(start)) continue;
    QTest::mouseClick(popup, Qt::LeftButton, {}, popup->actionGeometry(action).center());
    return settle();
  }
  FAIL("the menu has no item ", start.toStdString());
}

void Desk::paste(const QString& text) {
  QGuiApplication::clipboard()->setText(text);
  press(Qt::Key_V, Qt::ControlModifier);
}

QDialog& Desk::dialog() {
  settle();
  auto* modal = qobject_cast<QDialog*>(QApplication::activeModalWidget());
  REQUIRE(modal != nullptr);
  modal->activateWindow();
  settle();
  return *modal;
}

void Desk::clickOnDrawing(const std::string& name) {
  auto& canvas = find<gui::CanvasView>();
  const gui::pfd::Draft& draft = canvas.picture().draft();
  QPointF point;
  if (const auto unit = document.flowsheet()->findUnit(name)) point = draft.units[*unit].shape.body.center();
  if (const auto stream = document.flowsheet()->findStream(name)) point = draft.streams[*stream].label.box.center();
  canvas.setFocus();
  QTest::mouseClick(canvas.viewport(), Qt::LeftButton, {}, canvas.mapFromScene(point));
  settle();
  REQUIRE(document.selection() == QStringList{gui::qt(name)});
}

void Desk::snap(const QString& name, QWidget* widget) {
  const QString folder = qEnvironmentVariable("GIBBSFLOW_PICTURES");
  if (folder.isEmpty()) return;
  waitForSolve();
  QTest::qWait(300);
  (widget != nullptr ? widget : &window)->grab().save(folder + '/' + name + ".png");
}

void Desk::willGivePath(const QString& path) {
  answers_ << path;
}

void Desk::willAnswer(int standardButton) {
  answers_ << standardButton;
}

void Desk::saveAs(const std::filesystem::path& path) {
  answers_.prepend(gui::qt(path.string()));
  press(Qt::Key_S, Qt::ControlModifier | Qt::ShiftModifier);
}

void Desk::answerDialog() {
  auto* question = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
  auto* chooser = qobject_cast<QFileDialog*>(QApplication::activeModalWidget());
  if (question == nullptr && chooser == nullptr) return;
  QDialog* dialog = question != nullptr ? static_cast<QDialog*>(question) : chooser;
  if (question != nullptr) asked << question->text();
  if (answers_.empty()) return dialog->reject();
  const QVariant answer = answers_.takeFirst();
  if (question != nullptr) return question->button(static_cast<QMessageBox::StandardButton>(answer.toInt()))->click();
  // Posted, so that this timer is free for any question that the path brings up.
  QMetaObject::invokeMethod(
      chooser,
      [chooser, answer] {
        auto* name = chooser->findChild<QLineEdit*>("fileNameEdit");
        replaceText(*name, answer.toString());
        QTest::keyClick(name, Qt::Key_Return);
      },
      Qt::QueuedConnection);
}

}  // namespace gibbsflow::testing
