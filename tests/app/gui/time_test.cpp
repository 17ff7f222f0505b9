#include <QClipboard>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>
#include <QToolButton>
#include <QTreeWidget>
#include <cmath>

#include "app/gui/studies/studies_page.hpp"
#include "app/gui/time/instant_drawing.hpp"
#include "app/gui/time/time_line.hpp"
#include "app/gui/time/time_page.hpp"
#include "app/gui/time/time_plot.hpp"
#include "core/import/table.hpp"
#include "core/model/project/json.hpp"
#include "tests/app/gui/desk.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// A step of the feed's temperature leaves this tank with a time constant of 2 h.
constexpr const char* stirredTank = R"({"format": 1, "size_grid": {"refine": 1},
  "units": {"water": {"type": "feed", "temperature": 30, "liquor": {"flow": 50}}, "tank": {"type": "mixer", "volume": 100}},
  "streams": {"in": {"from": "water", "to": "tank"}, "out": {"from": "tank"}},
  "studies": {"Warm": {"type": "simulate", "for": "10 h", "get": ["out.temperature"]}}})";

struct TimeDesk : Desk {
  explicit TimeDesk(const std::string& example = "") : Desk(example) {
    if (example.empty()) document.reset(Project::parse(stirredTank));
    waitForSolve();
    menu("Time");
  }

  void fill(const QString& place, const QString& text) { type(find<QLineEdit>(place), text); }
  void push(const QString& button) { click(find<QAbstractButton>(button)); }
  std::string label(const QString& name) { return find<QLabel>(name).text().toStdString(); }
  gui::TimePlot& trend(int index = 0) { return *findAll<gui::TimePlot>("trend").value(index); }
  std::string saved(std::string_view key) const {
    const Value* value = savedStudies(document.project()).front().value.find(key);
    return value != nullptr ? inlineJson(*value) : "none";
  }

  template <typename Page = gui::TimePage>
  void waitForRun() {
    const Page& page = find<Page>();
    REQUIRE(QTest::qWaitFor([&page] { return !page.running(); }, 240'000));
    settle();
  }
  void run() {
    push("run");
    waitForRun();
  }
  void pasteInto(const QString& place, const QString& table) {
    QGuiApplication::clipboard()->setText(table);
    push(place + ".pasteTable");
  }
  void clickTime(double hours) {
    auto& line = find<gui::TimeLine>();
    QTest::mouseClick(&line, Qt::LeftButton, {}, line.positionOf(hours));
    settle();
  }
  std::string stability() {
    auto& status = *window.findChild<QToolButton*>("stability");
    REQUIRE(QTest::qWaitFor([&status] { return status.isVisible() && status.isEnabled(); }, 240'000));
    return status.text().toStdString();
  }
};

}  // namespace

TEST_CASE("a step is placed on the time line, dragged, run, and undone") {
  TimeDesk desk;
  auto& line = desk.find<gui::TimeLine>();
  QTest::mouseDClick(&line, Qt::LeftButton, {}, line.positionOf(1));
  desk.settle();
  CHECK(desk.saved("at") == R"([{"time": "1 h", "tag": "water.temperature", "value": 35}])");
  desk.drag(line, {line.markOf(1), line.markOf(3), line.markOf(4)});
  desk.fill("at.1.value", "31");
  desk.run();
  CHECK(desk.label("verdict") == "Ran for 10 h.");
  const gui::Series curve = desk.trend().chart().series.at(0);
  REQUIRE(curve.y.size() == 101);
  CHECK(curve.y[40] == within(1e-6, 30));
  CHECK(curve.y[60] - 30 == within(2e-3, 1 - std::exp(-1)));

  desk.clickTime(6);
  CHECK(desk.label("now") == "6 h");
  CHECK(desk.trend().cursorText() == "30.63");
  desk.press(Qt::Key_Left);
  CHECK(desk.label("now") == "5.9 h");

  desk.document.undoStack().undo();
  desk.document.undoStack().undo();
  CHECK(contains(desk.saved("at"), "1 h"));
  CHECK(contains(desk.label("verdict"), "before your last change"));
}

TEST_CASE("a schedule and measured points are pasted, and a trend is added and exported without another run") {
  TimeDesk desk;
  desk.pasteInto("schedule", "time (min)\twater.temperature\n120\t31\n");
  desk.pasteInto("measured", "time\tout.temperature\n4\t30,6\n8\t30,9\n");
  desk.run();
  const gui::Chart chart = desk.trend().chart();
  CHECK(chart.series.at(0).y.at(40) - 30 == within(2e-3, 1 - std::exp(-1)));
  CHECK(chart.series.at(1).x == std::vector<double>{4, 8});
  CHECK(chart.series.at(1).y == std::vector<double>{30.6, 30.9});

  desk.push("get.add");
  desk.fill("get.2.tag", "in.temperature");
  CHECK(desk.trend().chart().series.at(1).y.at(20) == 31);
  CHECK(desk.label("verdict") == "Ran for 10 h.");
  const TemporaryFolder folder;
  desk.willGivePath(QString::fromStdString((folder.path() / "run.xlsx").string()));
  desk.push("export");
  std::vector<Table> sheets = readTables(folder.path() / "run.xlsx");
  keepSheet(sheets, "Trends");
  CHECK(sheets.at(0).rows.back().cells.at(2).number == 31);

  desk.push("schedule.clear");
  CHECK(desk.saved("schedule") == "none");
  desk.menu("Studies");
  desk.openTab("Runs");
  CHECK(desk.find<QTreeWidget>("runs").topLevelItem(0)->text(1) == "Warm");
}

TEST_CASE("a long run shows its progress, leaves the window free, and stops with what it has") {
  TimeDesk desk;
  desk.fill("for", "1000 d");
  desk.fill("every", "1 min");
  desk.push("run");
  REQUIRE(QTest::qWaitFor([&] { return !desk.findAll<gui::TimePlot>("trend").empty(); }, 240'000));
  CHECK(desk.find<QPushButton>("run").text() == "Stop");
  desk.run();
  CHECK(desk.label("verdict").starts_with("Stopped at"));
}

TEST_CASE("a run that is faulty, or cannot go on, says why") {
  TimeDesk desk;
  desk.push("at.add");
  desk.fill("at.1.tag", "water.liquor.flow");
  desk.fill("at.1.value", "-5");
  desk.run();
  CHECK(contains(desk.label("advice"), "at 0 h"));
  desk.fill("at.1.value", "=50 * (3.5 - time)");
  desk.run();
  CHECK(contains(desk.label("verdict"), "could not go on"));
  CHECK(desk.trend().chart().series.at(0).x.back() == within(0.1, 3.5));
  desk.fill("for", "soon");
  CHECK(contains(desk.label("faults"), "soon"));
}

TEST_CASE("one click runs a batch, and the cursor moves its sizes and its drawing, also in a small window") {
  TimeDesk desk("flask.json");
  desk.window.resize(960, 540);
  desk.snap("time-empty");
  desk.push("begin");
  desk.waitForRun();
  CHECK(desk.window.size() == QSize(960, 540));
  const auto* around = qobject_cast<QScrollArea*>(desk.find<gui::TimePage>().parentWidget()->parentWidget());
  CHECK(around->horizontalScrollBar()->maximum() + around->verticalScrollBar()->maximum() == 0);

  const auto mode = [&] {
    const gui::Series sizes = desk.find<gui::Plot>("sizes").chart().series.back();
    return sizes.x.at(std::ranges::max_element(sizes.y) - sizes.y.begin());
  };
  CHECK(mode() > 40);
  desk.clickTime(0);
  CHECK(mode() == within(0.05, 18));
  const gui::HeatMap map = desk.find<gui::Plot>("sizeMap").chart().map.value();
  CHECK(map.x.back() == 24);
  CHECK(map.values.at(map.x.size() * (map.y.size() / 3)) ==
        desk.find<gui::Plot>("sizes").chart().series.back().y.at(map.y.size() / 3));

  gui::TimePlot& plot = desk.trend();
  QWidget* canvas = plot.childAt(plot.area().center());
  QTest::mouseClick(canvas, Qt::LeftButton, {}, plot.area().center());
  CHECK(std::stod(desk.label("now")) == within(0.03, 12));
  desk.snap("time-small");
  desk.push("play");
  CHECK(QTest::qWaitFor([&] { return std::stod(desk.label("now")) > 13; }, 60'000));
}

TEST_CASE("the sample says when it settles, and its drawing follows the cursor through a step") {
  TimeDesk desk("bayer_circuit.json");
  CHECK(desk.stability().starts_with("Settles in about 5"));
  desk.push("begin");
  desk.waitForRun();
  desk.clickTime(24 * 24);
  desk.snap("time");
  desk.openTab("Drawing");
  const auto labels = [&] {
    const gui::pfd::Picture& picture = desk.find<gui::InstantDrawing>().picture();
    return picture.streams().at(desk.document.flowsheet()->findStream("product").value()).caption.lines;
  };
  const auto later = labels();
  desk.snap("time-drawing");
  desk.clickTime(0);
  CHECK(labels() != later);
  CHECK(desk.trend().chart().series.at(0).y.front() == within(1e-6, desk.result("product.d50")));
}

TEST_CASE("the status line calls a swinging circuit unstable, after its results and never before") {
  TimeDesk desk("swinging_circuit.json");
  CHECK(desk.stability().starts_with("Unstable: swings with a period of"));
  CHECK(contains(desk.document.messages().at(0).text, "unstable"));
  desk.document.solveNow();
  std::optional<bool> checkedFirst;
  QObject::connect(&desk.document, &gui::Document::solutionChanged, &desk.window, [&] {
    if (!checkedFirst && desk.document.state() == gui::Document::State::solved)
      checkedFirst = desk.document.solution()->stability.has_value();
  });
  desk.waitForSolve();
  CHECK(checkedFirst == false);
  QObject::disconnect(&desk.document, &gui::Document::solutionChanged, &desk.window, nullptr);
}

TEST_CASE("the fit's form takes courses, and holds one back") {
  TimeDesk desk;
  desk.menu("Studies");
  desk.find<QToolButton>("newStudy").menu()->actions().at(2)->trigger();
  desk.fill("adjust.1.tag", "tank.volume");
  desk.choose(desk.find<QComboBox>("fitTo"), "Courses in time");
  const QString head = "time\twater.temperature\tout.temperature\n";
  desk.pasteInto("courses.1", head + QString("0\t31\t30\n2.4\t31\t%1\n").arg(31 - std::exp(-1), 0, 'f', 6));
  desk.push("courses.add");
  desk.pasteInto("courses.2", head + "0\t40\t30\n2.4\t40\t31\n");
  desk.fill("hold_back", "2");
  desk.push("run");
  desk.waitForRun<gui::StudiesPage>();
  desk.snap("time-fit");
  CHECK(contains(desk.label("verdict"), "The prediction fails"));
  CHECK(desk.find<gui::Plot>().chart().series.at(1).name == "held back");
  desk.push("open");
  CHECK(desk.result("tank.volume") == within(2e-3, 120));
}
