#include <QMenu>
#include <QXmlStreamReader>
#include <random>

#include "app/gui/theme/theme.hpp"
#include "core/base/text/files.hpp"
#include "tests/app/gui/canvas/board.hpp"

using namespace gibbsflow;
using namespace gibbsflow::gui::pfd;
using namespace gibbsflow::testing;

namespace {

const Picture::Item& itemOf(const Board& board, std::string_view unit) {
  return board.picture().units()[board.document.flowsheet()->findUnit(unit).value()];
}

QImage shot(Board& board, const QRectF& box) {
  return board.canvas.viewport()->grab(board.canvas.mapFromScene(box).boundingRect()).toImage();
}

/// Opens a menu and clicks an entry. Returns the entry's own menu, if it has one.
QMenu* pick(QMenu* menu, const QString& text) {
  REQUIRE(menu != nullptr);
  if (!menu->isVisible()) menu->popup({});
  const QList<QAction*> actions = menu->actions();
  const auto found = std::ranges::find(actions, text, &QAction::iconText);
  REQUIRE(found != actions.end());
  QMenu* next = (*found)->menu();
  if (next == nullptr) QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(*found).center());
  menu->hide();
  return next;
}

void turnWheel(Board& board, QPoint at, int notches) {
  QWheelEvent event(at, at, {}, {0, 120 * notches}, {}, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(board.canvas.viewport(), &event);
}

}  // namespace

TEST_CASE("labels show the results that are chosen, for a kind or for one unit") {
  Board board(shortRow());
  board.waitForSolve();
  const QString d50 = "d50 " + QString::number(board.document.result("T2.d50").value(), 'f', 1) + " µm";
  CHECK(itemOf(board, "T2").caption.lines == QStringList{"76.0 °C", d50});
  QMenu* labels = board.canvas.findChild<QAction*>("labels")->menu();
  pick(pick(labels, "Units"), "Temperature");
  pick(pick(labels, "Units"), "A/C");
  const QString ratio = "A/C " + QString::number(board.document.result("T2.a_c").value(), 'f', 3);
  CHECK(itemOf(board, "T2").caption.lines == QStringList{d50, ratio});
  CHECK(board.document.state() == gui::Document::State::solved);

  const QPoint at = board.canvas.mapFromScene(board.at("T3"));
  QContextMenuEvent request(QContextMenuEvent::Mouse, at, at);
  QApplication::sendEvent(board.canvas.viewport(), &request);
  pick(pick(qobject_cast<QMenu*>(QApplication::activePopupWidget()), "Results on this label"), "Name only");
  CHECK(itemOf(board, "T3").caption.lines.empty());
  CHECK(itemOf(board, "T2").caption.lines.size() == 2);
}

TEST_CASE("results that are out of date look different, and move nothing") {
  Board board(shortRow());
  const QRectF label = board.unit("T2").label;
  board.waitForSolve();
  const QImage current = shot(board, label);
  board.document.edit("Set", [](Project& project) { project.set("T3.volume", 1000); });
  CHECK(board.picture().results() == Picture::Results::outdated);
  const QImage outdated = shot(board, label);
  board.document.solveNow();
  CHECK(board.picture().results() == Picture::Results::pending);
  const QImage pending = shot(board, label);
  CHECK((outdated != current && pending != current && pending != outdated));
  board.waitForSolve();
  CHECK(shot(board, label) == current);
  CHECK(board.unit("T2").label == label);
}

TEST_CASE("a unit with a message carries a badge, which leads to the field") {
  Board board(sampleCircuit());
  const QRectF badge = board.picture().unitBadge(board.document.flowsheet()->findUnit("T2").value());
  const QImage plain = shot(board, badge);
  board.document.edit("Set", [](Project& project) { project.set("T2.volume", -1); });
  CHECK(itemOf(board, "T2").badge() == Severity::error);
  CHECK(!itemOf(board, "T1").badge());
  CHECK(shot(board, badge) != plain);
  QString revealed;
  QObject::connect(&board.document, &gui::Document::revealRequested, [&](const QString& tag) { revealed = tag; });
  board.click(badge.center());
  CHECK(revealed == "T2.volume");

  board.document.edit("Set", [](Project& project) { project.set("grower.volume", -1); });
  CHECK(itemOf(board, "T9").badge() == Severity::error);
  board.document.undoStack().setIndex(0);
  board.place("mixer", board.at("T1") + QPoint(-100, 350));
  CHECK(itemOf(board, "MX1").badge() == Severity::warning);
}

TEST_CASE("the wheel zooms at the pointer, the middle button and Space pan, and the drawing can be fitted again") {
  Board board(sampleCircuit());
  const double fitted = board.canvas.zoom();
  const QPoint tank = board.canvas.mapFromScene(board.at("T9"));
  turnWheel(board, tank, 5);
  CHECK(board.canvas.zoom() > 2 * fitted);
  CHECK((board.canvas.mapFromScene(board.at("T9")) - tank).manhattanLength() <= 4);

  for (const Qt::MouseButton button : {Qt::MiddleButton, Qt::LeftButton}) {
    const QPoint from = board.canvas.mapFromScene(board.at("T9"));
    if (button == Qt::LeftButton) QTest::keyPress(&board.canvas, Qt::Key_Space);
    QTest::mousePress(board.canvas.viewport(), button, {}, from);
    QTest::mouseMove(board.canvas.viewport(), from + QPoint(-60, 30));
    QTest::mouseRelease(board.canvas.viewport(), button, {}, from + QPoint(-60, 30));
    CHECK(board.canvas.mapFromScene(board.at("T9")) == from + QPoint(-60, 30));
  }
  CHECK(board.steps() == 0);
  CHECK(!board.canvas.visibleBox().contains(board.at("T1")));
  board.document.reveal("T1.volume");
  CHECK(board.canvas.visibleBox().contains(board.at("T1")));

  board.key(Qt::Key_0, Qt::ControlModifier);
  board.window.resize(900, 600);
  QApplication::processEvents();
  CHECK(board.canvas.zoom() < fitted);
  CHECK(board.canvas.visibleBox().contains(board.picture().draft().bounds));
}

TEST_CASE("the canvas follows a dark palette, and exports stay dark on white") {
  Board board(shortRow());
  gui::applyTheme(gui::Theme::dark);
  QApplication::processEvents();
  CHECK(shot(board, {105, 105, 4, 4}).pixelColor(1, 1) == QApplication::palette().color(QPalette::Base));
  CHECK(shot(board, {178, 25, 4, 4}).pixelColor(1, 1).lightness() < 100);  // inside a tank
  const TemporaryFolder folder;
  board.canvas.exportTo(folder.path() / "row.PNG");
  const QImage image(QString::fromStdString(folder.path() / "row.PNG"));
  CHECK(image.width() > 2 * board.picture().draft().bounds.width());
  CHECK(image.pixelColor(3, 3) == QColor(Qt::white));
  gui::applyTheme(gui::Theme::light);
}

TEST_CASE("SVG and PDF are vector drawings, in which names stay text") {
  Board board(shortRow());
  board.document.rename("T2", "<g>&\"Ü");
  board.waitForSolve();
  board.document.edit("Set", [](Project& project) { project.set("T1.volume", 1000); });
  const TemporaryFolder folder;
  const auto exported = [&](const char* name) {
    board.canvas.exportTo(folder.path() / name);
    return readFile(folder.path() / name, 1 << 24);
  };
  QStringList texts;
  QXmlStreamReader svg(QByteArray::fromStdString(exported("row.svg")));
  while (!svg.atEnd()) {
    if (svg.readNext() != QXmlStreamReader::StartElement) continue;
    CHECK(svg.name() != u"image");
    if (svg.name() == u"text") texts += svg.readElementText();
  }
  CHECK(!svg.hasError());
  for (const char* text : {"<g>&\"Ü", "product", "76.0 °C", "THE RESULTS ARE OUT OF DATE"}) CHECK(texts.contains(text));
  const std::string pdf = exported("row.pdf");
  CHECK(pdf.starts_with("%PDF"));
  CHECK(!contains(pdf, "/Subtype /Image"));
  CHECK_THROWS_AS(exported("row.bmp"), InputError);
  CHECK_THROWS_AS(exported("missing/row.svg"), InputError);
}

TEST_CASE("random gestures keep streams out of units, and undo and redo restore the file and the drawing") {
  for (unsigned seed = 1; seed <= 3; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Board board(sampleCircuit());
    const Route seedRoute = board.stream("fine_seed").route;
    const auto any = [&random](const auto& things) -> const auto& {
      return things[random() % things.size()];
    };
    const auto anyUnit = [&] { return any(board.picture().diagram().units).place->at; };
    const auto anyStream = [&] { return any(board.picture().diagram().streams).name; };
    const auto anywhere = [&] {
      return board.canvas.mapToScene(static_cast<int>(random() % 1100) + 40, static_cast<int>(random() % 600) + 30);
    };
    const auto anyType = [&] { return QString::fromStdString(std::string(any(standardUnits()).name)); };
    const auto onUnit = [&](Qt::Key key, Qt::KeyboardModifiers modifiers) {
      board.click(anyUnit());
      board.key(key, modifiers);
    };
    const std::vector<std::function<void()>> gestures{
        [&] { board.drag(anyUnit(), anywhere()); },
        [&] { board.drag(board.along(anyStream()), anywhere()); },
        [&] { board.drag(board.stream(anyStream()).route.front(), anyUnit()); },
        [&] { board.drag(board.stream(anyStream()).route.back(), anywhere()); },
        [&] { board.place(anyType(), anywhere()); },
        [&] { board.place(anyType(), board.along(anyStream())); },
        [&] { onUnit(Qt::Key_Delete, {}); },
        [&] { onUnit(Qt::Key_D, Qt::ControlModifier); },
        [&] { onUnit(Qt::Key_M, Qt::ControlModifier); }};
    for (int step = 0; step < 30; ++step) {
      CAPTURE(step);
      any(gestures)();
      CHECK(streamFaultsOf(board.picture()) == "");
      CHECK(board.document.flowsheet()->solvable());
    }
    CHECK(board.steps() > 15);
    const std::string edited = board.document.project().text();
    board.document.undoStack().setIndex(0);
    CHECK(board.document.project().text() == sampleCircuit().text());
    CHECK(board.stream("fine_seed").route == seedRoute);
    board.document.undoStack().setIndex(board.steps());
    CHECK(board.document.project().text() == edited);
  }
}
