#include <QAbstractButton>
#include <QClipboard>
#include <QImage>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QSvgRenderer>
#include <QTableWidget>
#include <atomic>
#include <numeric>
#include <utility>

#include "app/gui/document/pins.hpp"
#include "app/gui/plots/plot.hpp"
#include "app/gui/results/charts.hpp"
#include "app/gui/text.hpp"
#include "core/base/text/files.hpp"
#include "tests/app/gui/desk.hpp"

namespace gibbsflow::testing {
namespace {

using gui::qt;
using State = gui::Document::State;

std::atomic<bool> gateOpen = true;
std::atomic<bool> waitingAtGate = false;

/// Holds up a solve for as long as the test likes.
class Gate : public Unit {
 public:
  explicit Gate(Parameters& in) : Unit(in.grid()) {}
  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    waitingAtGate = !gateOpen;
    gateOpen.wait(false);
    outlets[0] = inlet.stream;
  }
};

/// A widget that is shown before it has a parent flashes up as a window of its own.
class WindowCounter : public QObject {
 public:
  bool eventFilter(QObject* watched, QEvent* event) override {
    shown += event->type() == QEvent::Show && watched->isWidgetType() && static_cast<QWidget*>(watched)->isWindow();
    return false;
  }
  int shown = 0;
};

QString pinnedValue(Desk& desk, const QString& tag) {
  return desk.find<QLabel>("value", &desk.find<QWidget>(tag)).text();
}

bool markedOutdated(Desk& desk) {
  return !desk.findAll<QLabel>("outdated").empty();
}

}  // namespace

TEST_CASE("the window works on during a solve and only the newest edit is answered") {
  Registry registry = standardUnits();
  registry.push_back({.name = "gate", .make = makeUnit<Gate>});
  Desk desk("", registry);
  desk.document.reset(
      Project::parse(R"({"format": 1, "streams": {"in": {"from": "water", "to": "G"}, "out": {"from": "G"}},
      "units": {"water": {"type": "feed", "liquor": {"flow": "1 t/h"}}, "G": {"type": "gate"}}})"));
  desk.waitForSolve();
  std::vector<double> answers;
  QObject::connect(&desk.document, &gui::Document::solutionChanged, &desk.window, [&] {
    if (desk.document.state() == State::solved) answers.push_back(desk.document.result("out.mass").value());
  });
  desk.select({"water"});
  gateOpen = false;
  desk.enter("liquor.flow", "2");
  CHECK(QTest::qWaitFor([] { return waitingAtGate.load(); }));
  desk.enter("liquor.flow", "3");
  desk.enter("liquor.flow", "4");
  CHECK(QTest::qWaitFor([&] { return markedOutdated(desk); }));
  gateOpen = true;
  gateOpen.notify_all();
  desk.waitForSolve();
  REQUIRE(answers.size() == 1);
  CHECK(answers.front() == within(1e-12, 4));
  CHECK_FALSE(markedOutdated(desk));
}

TEST_CASE("a slider moves the results and curves as it is dragged and is undone in one step") {
  Desk desk("bayer_circuit.json");
  desk.press(Qt::Key_B, Qt::ControlModifier);
  const QString start = pinnedValue(desk, "product.d50");
  auto& slider = desk.find<QSlider>();
  QPoint at = slider.rect().center();
  double median = desk.result("product.d50");
  double made = desk.result("product.solids");
  QTest::mousePress(&slider, Qt::LeftButton, {}, at);
  for (int move = 0; move < 3; ++move) {
    hover(slider, at += QPoint(8, 0));
    CHECK(desk.result("product.d50") > std::exchange(median, desk.result("product.d50")));
    CHECK(desk.result("product.solids") < std::exchange(made, desk.result("product.solids")));
    CHECK(pinnedValue(desk, "product.d50").section(' ', 0, 0).toDouble() == within(1e-3, median));
  }
  QTest::mouseRelease(&slider, Qt::LeftButton, {}, at);

  const std::vector<gui::Series> curves = desk.find<gui::Plot>().chart().series;
  CHECK(curves.at(0).name == "product, baseline");
  constexpr std::size_t edge = 39 * SizeGrid::defaultRefine / 2;
  CHECK(curves.at(0).y.at(edge) > curves.at(1).y.at(edge) + 1);  // less of it now passes 90 µm
  desk.press(Qt::Key_Z, Qt::ControlModifier);
  desk.waitForSolve();
  CHECK_FALSE(desk.document.modified());
  CHECK(pinnedValue(desk, "product.d50") == start);
  CHECK(slider.value() == slider.maximum() / 2);
}

TEST_CASE("parameters and results are pinned from the inspector or by their tags without a solve") {
  Desk desk("bayer_circuit.json");
  const auto solution = desk.document.solution();
  desk.select({"T4"});
  for (const char* path : {"volume", "temperature", "results.yield"})
    desk.click(desk.find<QAbstractButton>("pin", &desk.row(path)));
  desk.type(desk.find<QLineEdit>("newPin"), "fines.d35");
  desk.type(desk.find<QLineEdit>("high", &desk.find<QWidget>("grower.volume")), "6 ML");
  const std::vector<gui::Pin> pins = gui::pinsOf(desk.document.project());
  REQUIRE(pins.size() == 8);
  CHECK(pins[1] == gui::Pin{"grower.volume", true, 1125, 6000});
  CHECK(pins[2] == gui::Pin{"T4.temperature", true, 55, 85});
  CHECK(pins[6] == gui::Pin{"T4.yield"});
  CHECK(pinnedValue(desk, "fines.d35").endsWith("µm"));
  CHECK(desk.document.solution()->seconds == solution->seconds);  // it was not solved again
  CHECK(desk.document.state() == State::solved);

  desk.document.edit("Remove", [](Project& project) { project.erase("fines"); });
  CHECK(pinnedValue(desk, "fines.d35") == "No such tag");
}

TEST_CASE("results are marked while live solving is off and when a solve fails") {
  Desk desk("bayer_circuit.json");
  desk.menu("Live solving");
  desk.enter("refine", "2");
  CHECK(desk.document.state() == State::waiting);
  CHECK(markedOutdated(desk));
  desk.press(Qt::Key_F5);
  CHECK(desk.result("size_grid.refine") == 2);
  CHECK_FALSE(markedOutdated(desk));

  desk.choose("method", "direct");
  desk.enter("max_passes", "3");
  desk.enter("refine", "3");
  desk.menu("Live solving");
  desk.waitForSolve();
  CHECK(desk.document.failed());
  CHECK(markedOutdated(desk));
  CHECK(desk.find<QAbstractButton>("status").text().startsWith("Not solved"));
  desk.openTab("Convergence");
  CHECK_FALSE(desk.find<gui::Plot>().chart().series.empty());
  CHECK(desk.asked.empty());
}

TEST_CASE("the grid's error is shown beside results and covers the change on a finer grid") {
  Desk desk("single_tank.json");
  gui::pin(desk.document, "tank.d90");
  desk.menu("Estimate the grid error");
  REQUIRE(QTest::qWaitFor([&] { return pinnedValue(desk, "tank.d90").contains(u'±'); }, 60'000));
  const double error = desk.document.gridError("tank.d90").value();
  const double coarse = desk.result("tank.d90");
  desk.menu("Estimate the grid error");
  desk.enter("refine", "12");
  CHECK(std::abs(desk.result("tank.d90") - coarse) < error);
  CHECK_FALSE(pinnedValue(desk, "tank.d90").contains(u'±'));
}

TEST_CASE("the stream table copies whole numbers with their units and names stay text") {
  Desk desk("bayer_circuit.json");
  desk.document.rename("pregnant", "=1+1");
  desk.waitForSolve();
  desk.openTab("Streams");
  desk.click(desk.find<QAbstractButton>("copy"));
  const QStringList lines = QGuiApplication::clipboard()->text().trimmed().split('\n');
  REQUIRE(lines.size() == 23);
  CHECK(lines[1].startsWith("'=1+1\t"));
  const qsizetype column = lines[0].split('\t').indexOf("d50 (µm)");
  CHECK(lines[1].split('\t').at(column).isEmpty());
  CHECK(QLocale().toDouble(lines.filter("product\t").at(0).split('\t').at(column)) ==
        within(1e-11, desk.result("product.d50")));
}

TEST_CASE("the plots show the solution and read out under the pointer") {
  Desk desk("bayer_circuit.json");
  desk.select({"fines"});
  const gui::Chart byBin = desk.findAll<gui::Plot>().at(1)->chart();
  CHECK(byBin.series.back().name == "fines");
  CHECK(std::accumulate(byBin.series.back().y.begin(), byBin.series.back().y.end(), 0.0) == within(1e-12, 100));

  desk.openTab("Profiles");
  REQUIRE(desk.findAll<gui::Plot>().size() == 6);
  auto& profile = desk.find<gui::Plot>();
  const QPoint point = profile.positionOf(3, desk.result("T4.d50"));
  hover(*profile.childAt(point), point + QPoint(2, 2));
  CHECK(profile.readout().toStdString() ==
        "Tank: T4\nd50 (µm): " + gui::shortNumber(desk.result("T4.d50")).toStdString());

  desk.openTab("Kernel");
  const QList<gui::Plot*> plots = desk.findAll<gui::Plot>();
  const gui::HeatMap kernel = plots.at(0)->chart().map.value();
  CHECK(kernel.values.front() == 1);
  CHECK(kernel.values.back() == 0);                                 // beyond the cutoff
  const gui::Series partition = plots.at(1)->chart().series.at(1);  // without its bypass
  CHECK(partition.y.at(73) == within(2e-3, 1 - std::exp2(-std::pow(partition.x.at(73) / 70, 2))));

  desk.openTab("Convergence");
  CHECK(desk.find<gui::Plot>().chart().series.back().y.back() < 1e-6);
  CHECK(desk.find<QTableWidget>().rowCount() >= 4);
}

TEST_CASE("no panel flashes up as a window of its own") {
  WindowCounter windows;
  qApp->installEventFilter(&windows);
  Desk desk("bayer_circuit.json");
  for (const char* name : {"T1", "product_split", "product", "agglomerator"}) desk.select({name});
  for (const char* page : {"Streams", "Profiles", "Kernel", "Convergence", "Messages"}) desk.openTab(page);
  desk.settle();
  CHECK(windows.shown == 1);
}

TEST_CASE("profiles follow the liquor down each row whatever the order in the file") {
  Project project = Project::load(sourcePath("flowsheets/refinery.json"));
  std::ranges::reverse(project.root()["units"].members());
  const Solution solution = solve(Flowsheet::compile(project, standardUnits()));
  const auto rows = gui::rowsOfVessels(solution);
  REQUIRE(rows.size() == 2);
  for (const std::vector<std::size_t>& row : rows) {
    CHECK(row.size() == 15);
    CHECK(std::ranges::is_sorted(row, std::greater()));
  }
}

TEST_CASE("a plot is exported as a picture or as data") {
  const TemporaryFolder folder;
  gui::Plot plot;
  plot.resize(400, 300);
  plot.setChart({.x = {"Size (µm)"}, .y = {"Share"}, .series = {{"-<a>, b", {1, 2.5}, {0.125, qQNaN()}}}});
  const auto exported = [&](const char* name) {
    plot.exportTo(qt((folder.path() / name).string()));
    return QByteArray::fromStdString(readFile(folder.path() / name, 1 << 24));
  };
  CHECK(exported("a.csv").toStdString() == "Size (µm),\"'-<a>, b: Share\"\n1,0.125\n2.5,\n");
  CHECK(QImage::fromData(exported("a.png")).size() == QSize(1200, 900));
  CHECK(QSvgRenderer(exported("a.svg")).isValid());
  CHECK(exported("a.pdf").startsWith("%PDF"));
  CHECK_THROWS_AS(exported("a.bmp"), InputError);
  CHECK_THROWS_AS(exported("missing/a.png"), InputError);
}

}  // namespace gibbsflow::testing
