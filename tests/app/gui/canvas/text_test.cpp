#include <QClipboard>
#include <QPlainTextEdit>

#include "core/model/project/json.hpp"
#include "tests/app/gui/canvas/board.hpp"

using namespace gibbsflow;
using namespace gibbsflow::gui::pfd;
using namespace gibbsflow::testing;

namespace {

bool typing(const Board& board) {
  return qobject_cast<QPlainTextEdit*>(board.window.focusWidget()) != nullptr;
}

}  // namespace

TEST_CASE("a unit is renamed in place, and keeps its streams and its position") {
  Board board(shortRow());
  board.doubleClick(board.at("T2"));
  board.type("grower A");
  board.key(Qt::Key_Return);
  CHECK(!typing(board));
  CHECK(board.endsOf("S2") == "T1 > grower A");
  CHECK(board.at("grower A") == QPoint(400, 20));
}

TEST_CASE("a name that cannot be used stays to be corrected") {
  Board board(shortRow());
  board.click(board.along("S2"));
  board.key(Qt::Key_F2);
  board.type("T1");
  board.key(Qt::Key_Return);
  CHECK(board.hint.contains("already in use"));
  REQUIRE(typing(board));
  board.key(Qt::Key_Backspace);  // edits the text, and does not delete the stream
  board.type("_out");
  board.key(Qt::Key_Return);
  CHECK(board.endsOf("T_out") == "T1 > T2");
  board.key(Qt::Key_F2);
  board.type("dropped");
  board.key(Qt::Key_Escape);
  CHECK(board.steps() == 1);
}

TEST_CASE("naming an open outlet makes it a product") {
  Board board;
  board.place("filter", {0, 0});
  board.doubleClick(board.stream("FL1.cake").route.back());
  board.type("hydrate");
  board.key(Qt::Key_Return);
  CHECK(board.endsOf("hydrate") == "FL1.cake > out");
}

TEST_CASE("a note is written, moved, changed and removed") {
  Board board(shortRow());
  board.doubleClick({100, 150});
  board.type("T1. is <b>new</b>");
  board.key(Qt::Key_Return);
  board.type("this year");
  board.click({500, 200});
  REQUIRE(board.picture().notes().size() == 1);
  CHECK(board.picture().noteLines(0) == QStringList{"T1. is <b>new</b>", "this year"});
  board.drag({110, 160}, {210, 190});
  CHECK(board.picture().notes()[0].at == QPoint(200, 180));
  board.key(Qt::Key_F2);
  board.type("!");
  board.key(Qt::Key_Return, Qt::ControlModifier);
  board.document.rename("T1", "first");
  CHECK(board.picture().notes()[0].text == "T1. is <b>new</b>\nthis year!");
  board.click({210, 190});
  board.key(Qt::Key_Delete);
  CHECK(!contains(board.document.project().text(), "notes"));

  const int steps = board.steps();
  board.doubleClick({100, 150});
  board.click({500, 200});
  CHECK(board.steps() == steps);
}

TEST_CASE("pasted units get new names, and their streams, formulas and controllers follow") {
  Project project = shortRow();
  project.set("T2.volume", "=2 * T1.volume + 0 * T3.volume");
  project.root()["controllers"]["hold"] =
      parseJson(R"({"adjust": "T1.temperature", "range": [60, 80], "target": "T2.a_c", "value": 0.5})");
  Board board(Project::parse(project.text()));
  board.select({"T1", "T2"});
  board.key(Qt::Key_C, Qt::ControlModifier);
  board.move({300, 220});
  board.key(Qt::Key_V, Qt::ControlModifier);
  CHECK(board.document.selection() == QStringList{"T4", "T5"});
  CHECK(board.endsOf("S4") == "T4 > T5");
  CHECK(board.document.project().entries(Section::streams).size() == 5);
  CHECK(board.document.project().find("T5.volume")->text() == "=2 * T4.volume + 0 * T3.volume");
  CHECK(board.document.project().find("hold2.target")->text() == "T5.a_c");
  CHECK(board.at("T5") - board.at("T4") == QPoint(200, 0));
  CHECK(board.at("T4").y() > 150);
  board.key(Qt::Key_D, Qt::ControlModifier);
  CHECK(board.endsOf("S5") == "T6 > T7");
  CHECK(faultsOf(board.picture()) == "");
}

TEST_CASE("a circuit pasted into another window brings its presets, and gives the same answer") {
  Board source(sampleCircuit());
  source.key(Qt::Key_A, Qt::ControlModifier);
  source.key(Qt::Key_C, Qt::ControlModifier);
  Board target(Project::parse(R"({"format": 1, "presets": {"grower": {"volume": 1}}, "units": {}, "streams": {}})"));
  target.key(Qt::Key_V, Qt::ControlModifier);
  CHECK(target.document.project().find("grower.volume")->number() == 1);
  CHECK(target.document.project().find("T5.preset")->text() == "grower2");
  CHECK(target.at("seed_filter") - target.at("T1") == source.at("seed_filter") - source.at("T1"));
  source.waitForSolve();
  target.waitForSolve();
  CHECK(target.document.result("product.d50").value() == within(1e-7, source.document.result("product.d50").value()));

  source.activate();
  source.key(Qt::Key_V, Qt::ControlModifier);
  CHECK(source.document.project().entries(Section::presets).size() == 2);
  CHECK(source.document.flowsheet()->solvable());
}

TEST_CASE("cut and paste keeps names") {
  Board board(shortRow());
  board.select({"T2", "T3"});
  board.key(Qt::Key_X, Qt::ControlModifier);
  CHECK(board.picture().units().size() == 2);
  board.key(Qt::Key_V, Qt::ControlModifier);
  CHECK(board.endsOf("S3") == "T2 > T3");
  CHECK(board.endsOf("product") == "T3 > out");
}

TEST_CASE("other text on the clipboard changes nothing") {
  Board board(shortRow());
  for (const char* text : {"", "72.5", "{\"units\": 3}", "{\"format\": 9}", "{\"units\": {\"a.b\": {}}}"}) {
    CAPTURE(text);
    board.hint.clear();
    QApplication::clipboard()->setText(text);
    board.key(Qt::Key_V, Qt::ControlModifier);
    CHECK(board.hint.contains("no units"));
  }
  CHECK(board.steps() == 0);
}
