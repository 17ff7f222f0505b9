#include <QAbstractButton>
#include <QMimeData>

#include "app/gui/canvas/editing/stored.hpp"
#include "tests/app/gui/canvas/board.hpp"

using namespace gibbsflow;
using namespace gibbsflow::gui::pfd;
using namespace gibbsflow::testing;

namespace {

/// The events that a drag from the palette gives the canvas.
bool dropOn(Board& board, const char* format, const char* contents, QPointF point) {
  QMimeData data;
  data.setData(format, contents);
  const QPoint at = board.canvas.mapFromScene(point);
  QDragEnterEvent enter(at, Qt::CopyAction, &data, Qt::LeftButton, {});
  QApplication::sendEvent(board.canvas.viewport(), &enter);
  if (!enter.isAccepted()) return false;
  QDropEvent drop(at, Qt::CopyAction, &data, Qt::LeftButton, {});
  QApplication::sendEvent(board.canvas.viewport(), &drop);
  return drop.isAccepted();
}

}  // namespace

TEST_CASE("a circuit drawn on an empty canvas solves, and the command line gives the same answer") {
  Board board;
  board.place("feed", {-500, -100});
  for (const int x : {-350, -200, -50}) board.place("precipitator", QPoint(x, -70));
  board.place("cyclone", {100, -80});
  board.place("splitter", {220, 60});
  board.connect("feed1.outlet", "T1");
  board.connect("T1.outlet", "T2");
  board.connect("T2.outlet", "T3");
  board.connect("T3.outlet", "CY1");
  board.connect("CY1.underflow", "SP1");
  const std::vector<std::string> ways = board.document.flowsheet()->units().back().outletNames;
  board.connect("SP1." + ways[1], "T1");
  board.drag(board.stream("SP1." + ways[0]).route.back(), {350, 60});
  CHECK(board.endsOf("S4") == "T3 > CY1");
  CHECK(board.endsOf("S6") == "SP1." + ways[1] + " > T1");
  CHECK(board.endsOf(ways[0]) == "SP1." + ways[0] + " > out");
  CHECK(board.stream(ways[0]).route.back() == QPoint(350, 60));
  CHECK(board.stream("S1").route.size() == 2);  // snapping has put the tank in line with the feed
  CHECK(board.steps() == 13);
  CHECK(faultsOf(board.picture()) == "");

  board.waitForSolve();
  const std::optional<double> d50 = board.document.result(ways[0] + ".d50");
  REQUIRE(d50);
  const TemporaryFolder folder;
  board.document.save(folder.path() / "drawn.json");
  const CommandResult result = runGibbsflow({"solve", folder.path() / "drawn.json", "--get", ways[0] + ".d50"});
  REQUIRE(result.status == 0);
  CHECK(std::stod(result.out.substr(result.out.find('\t'))) == within(1e-7, *d50));
  CHECK(Board(Project::load(folder.path() / "drawn.json")).stream("S6").route == board.stream("S6").route);
}

TEST_CASE("a drop from the palette places a unit, and other drops are left to the window") {
  Board board(shortRow());
  CHECK(dropOn(board, gui::unitMimeType, "thickener", {302, 198}));
  CHECK(board.at("TH1") == QPoint(300, 200));
  CHECK(board.document.selection() == QStringList{"TH1"});
  CHECK(!dropOn(board, gui::unitMimeType, "kettle", {0, 200}));
  CHECK(!dropOn(board, "text/uri-list", "file:///plant.json", {0, 200}));
  CHECK(board.steps() == 1);
}

TEST_CASE("the palette places from the keyboard, and Escape cancels a click") {
  Board board(shortRow());
  auto* tile = board.palette.findChild<QAbstractButton*>("cooler");
  QTest::mouseClick(tile, Qt::LeftButton);
  CHECK(tile->isChecked());
  board.key(Qt::Key_Escape);
  CHECK(!tile->isChecked());
  board.click({300, 200});
  CHECK(board.steps() == 0);
  board.select({"T3"});
  QTest::keyClick(tile, Qt::Key_Return);
  CHECK(board.at("E1").x() > board.at("T3").x());
}

TEST_CASE("a unit never lands on another") {
  Board board(shortRow());
  board.place("feed", board.at("T2"));
  board.drag(board.at("T3"), board.at("T1"));
  CHECK(board.steps() == 2);
  CHECK(faultsOf(board.picture()) == "");
}

TEST_CASE("a unit dropped on a stream is inserted, and the rest of the drawing stays where it is") {
  Board board(sampleCircuit());
  const std::vector<Diagram::Unit> before = board.picture().diagram().units;
  REQUIRE(dropOn(board, gui::unitMimeType, "precipitator", board.along("S5")));
  CHECK(board.endsOf("S5") == "T5 > T11");
  CHECK(board.endsOf("S10") == "T11 > T6");
  for (const Diagram::Unit& unit : before) CHECK(board.at(unit.name) == unit.place->at);
  CHECK(faultsOf(board.picture()) == "");
  board.document.undoStack().undo();
  CHECK(board.document.project().text() == sampleCircuit().text());
}

TEST_CASE("a unit inserted in a recycle faces its way, and passes on its main outlet") {
  Board board(sampleCircuit());
  board.place("thickener", board.along("fine_seed"));
  CHECK(board.endsOf("fine_seed") == "fines_filter.cake > TH1");
  CHECK(board.endsOf("S10") == "TH1.underflow > T1");
  CHECK(board.unit("TH1").shape.place.mirrored);
  CHECK(faultsOf(board.picture()) == "");
}

TEST_CASE("a loose unit dragged onto a product is inserted before it, and a connected one is only moved") {
  Board board(shortRow());
  board.place("cooler", {300, 200});
  board.drag(board.at("E1"), board.along("product"));
  CHECK(board.endsOf("S4") == "T3 > E1");
  CHECK(board.endsOf("product") == "E1 > out");
  board.drag(board.at("E1"), board.along("S1"));
  CHECK(board.endsOf("S1") == "feed > T1");
}

TEST_CASE("the head of a stream is dragged to another unit, or out of the flowsheet") {
  Board board(shortRow());
  board.drag(board.stream("S2").route.back() - QPoint(4, 0), board.at("T3"));
  CHECK(board.endsOf("S2") == "T1 > T3");
  board.drag(board.stream("S1").route.back() - QPoint(4, 0), {100, 150});
  CHECK(board.endsOf("S1") == "feed > out");
  CHECK(board.stream("S1").route.back() == QPoint(100, 150));
  CHECK(faultsOf(board.picture()) == "");
}

TEST_CASE("a feed takes no stream, and the canvas says so") {
  Board board(shortRow());
  board.connect("product", "feed");
  CHECK(board.hint == "feed has no inlet.");
  board.connect("product", "T3");
  CHECK(board.steps() == 0);
}

TEST_CASE("streams follow a unit while it is dragged, and Escape puts it back") {
  Board board(shortRow());
  board.press(board.at("T2"));
  board.move({400, 150});
  CHECK(board.at("T2") == QPoint(400, 150));
  CHECK(board.stream("S2").route.back().y() > 100);
  CHECK(faultsOf(board.picture()) == "");
  board.key(Qt::Key_Escape);
  board.release({400, 150});
  CHECK(board.at("T2") == QPoint(400, 20));
  CHECK(board.steps() == 0);
}

TEST_CASE("a unit snaps into line unless Alt is held or snapping is off") {
  Board board(shortRow());
  board.drag({400, 20}, {450, 30});
  CHECK(board.at("T2") == QPoint(450, 20));
  board.drag({450, 20}, {400, 30}, Qt::AltModifier);
  CHECK(board.at("T2") == QPoint(400, 30));
  board.trigger("snap");
  board.drag({400, 30}, {353, 12});
  CHECK(board.at("T2") == QPoint(350, 10));
}

TEST_CASE("the first move in an automatic layout leaves every other unit where it was") {
  Project project = sampleCircuit();
  eraseGeometry(project);
  Board board(project);
  const Diagram before = board.picture().diagram();
  board.drag(board.at("seed_filter"), board.at("seed_filter") - QPoint(100, 0));
  for (const Diagram::Unit& unit : before.units)
    CHECK((board.at(unit.name) == unit.place->at) == (unit.name != "seed_filter"));
  board.trigger("layOut");
  CHECK(board.document.project().text() == project.text());
}

TEST_CASE("a stream adjusted by hand stays attached, never enters a unit, and can be routed again") {
  Board board(shortRow());
  board.drag(board.along("S2"), {300, -120});
  CHECK(board.stream("S2").route == Route({{230, 0}, {250, 0}, {250, -120}, {350, -120}, {350, 0}, {370, 0}}));
  board.drag(board.at("T2"), {440, 70});
  CHECK(board.stream("S2").route == Route({{230, 0}, {250, 0}, {250, -120}, {350, -120}, {350, 50}, {410, 50}}));

  board.press({250, -60});
  board.move({280, -60});
  board.release({200, -60});
  CHECK(board.stream("S2").route[1] == QPoint(280, 0));

  board.select({"T1", "T2"});
  board.drag(board.at("T1"), board.at("T1") + QPoint(0, 100));
  CHECK(board.stream("S2").route[2] == QPoint(280, -20));
  board.place("feed", {310, -20});
  CHECK(faultsOf(board.picture()) == "");
  board.select({"T1"});
  board.trigger("reroute");
  CHECK(board.document.project().root().find("drawing")->find("streams") == nullptr);
}

TEST_CASE("the last stretch of a stream is dragged to another inlet") {
  Board board(shortRow());
  board.drag(board.at("feed"), {0, 150});
  const Route route = board.stream("S1").route;
  const QPoint last = route[route.size() - 2] + QPoint(4, 0);
  const int other = route.back().y() == 0 ? 40 : 0;
  board.drag(last, QPoint(last.x(), other));
  CHECK(board.stream("S1").route.size() == route.size());
  CHECK(board.stream("S1").route.back() == QPoint(170, other));
}

TEST_CASE("clicks, Shift and a band select") {
  Board board(shortRow());
  board.select({"T1", "T3"});
  CHECK(board.document.selection() == QStringList{"T1", "T3"});
  board.click(board.at("T1"), Qt::ControlModifier);
  CHECK(board.document.selection() == QStringList{"T3"});
  board.click(board.along("S2"));
  CHECK(board.document.selection() == QStringList{"S2"});
  board.drag({120, -100}, {480, 150});
  CHECK(board.document.selection() == QStringList{"T1", "T2"});
  board.click(board.at("T2"));
  CHECK(board.document.selection() == QStringList{"T2"});
  board.drag({280, -100}, {320, 100});
  CHECK(board.document.selection() == QStringList{"S2"});
  board.key(Qt::Key_A, Qt::ControlModifier);
  CHECK(board.document.selection().size() == 4);
  board.click({300, 200});
  CHECK(board.document.selection().empty());
  CHECK(board.steps() == 0);
}

TEST_CASE("units are aligned, spaced, mirrored and nudged, but not piled up") {
  Board board(shortRow());
  board.drag(board.at("T2"), {330, 120});
  board.select({"T1", "T2", "T3"});
  board.trigger("alignBottom");
  board.trigger("spaceAcross");
  CHECK(board.at("T1") == QPoint(200, 120));
  CHECK(board.at("T2") == QPoint(400, 120));
  board.key(Qt::Key_M, Qt::ControlModifier);
  CHECK(board.unit("T1").shape.place == Placement{{600, 120}, true});
  CHECK(board.stream("S2").route == Route({QPoint(570, 100), QPoint(430, 100)}));
  board.key(Qt::Key_Up);
  board.key(Qt::Key_Up, Qt::ShiftModifier);
  CHECK(board.at("T2") == QPoint(400, 60));
  board.trigger("alignLeft");
  CHECK(board.hint.contains("one unit on another"));
  CHECK(board.steps() == 5);
}

TEST_CASE("Delete takes a unit with its place, and rejoins its row") {
  Board board(shortRow());
  board.select({"T2"});
  board.key(Qt::Key_Delete);
  CHECK(board.document.project().entries(Section::streams).size() == 3);
  CHECK(board.endsOf("S2") == "T1 > T3");
  CHECK(!contains(board.document.project().text(), "T2"));
  board.click(board.along("S1"));
  board.key(Qt::Key_Delete);
  CHECK(board.endsOf("S1") == "none");
}
