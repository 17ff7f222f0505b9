#include "app/gui/canvas/editing/wiring.hpp"
#include "app/gui/canvas/geometry/arranging.hpp"
#include "app/gui/canvas/geometry/router.hpp"
#include "tests/app/gui/canvas/board.hpp"
#include "tests/app/gui/canvas/circuits.hpp"

using namespace gibbsflow;
using namespace gibbsflow::gui::pfd;
using namespace gibbsflow::testing;

namespace {

Picture pictureOf(const Project& project, const Registry& registry = standardUnits()) {
  Picture picture{QFont()};
  picture.read(Flowsheet::check(project, registry), project);
  return picture;
}

Names recyclesOf(const Project& project) {
  Names names;
  const Picture picture = pictureOf(project);
  for (const Diagram::Stream& stream : picture.diagram().streams) {
    if (stream.recycle) names.insert(stream.name);
  }
  return names;
}

constexpr Nozzle rightwards{{0, 0}, {1, 0}, {10, 0}};
constexpr std::array fromTheLeft{Nozzle{{300, 0}, {-1, 0}, {290, 0}}};

}  // namespace

TEST_CASE("a route runs straight where it can, and takes the short way round a solid") {
  Router router;
  CHECK(router.find({rightwards, fromTheLeft, 0, 1}).route == Route({QPoint(0, 0), QPoint(300, 0)}));
  router.addSolid({100, -30, 100, 200});
  const Route route = router.find({rightwards, fromTheLeft, 0, 1}).route;
  REQUIRE(route.size() == 6);
  CHECK(route[2].y() < -30);
  CHECK(route[2].y() >= -50);
  CHECK(route[2].x() < 100);
  CHECK(route[3].x() > 200);
}

TEST_CASE("a second stream to a single inlet joins the first") {
  Router router;
  router.addRoute(Route({QPoint(0, 0), QPoint(300, 0)}), 2);
  const Router::Found found = router.find({{{0, 200}, {1, 0}, {10, 200}}, fromTheLeft, 1, 2});
  REQUIRE(found.junction);
  CHECK(found.junction->y() == 0);
  CHECK(found.route.back() == QPoint(300, 0));
}

TEST_CASE("a walled-in outlet still gets a route") {
  Router router;
  for (const QRectF& wall : {QRectF(-50, -50, 100, 10), {-50, 40, 100, 10}, {-50, -50, 10, 100}, {40, -50, 10, 100}}) {
    router.addSolid(wall);
  }
  CHECK(router.find({rightwards, fromTheLeft, 0, 1}).route == Route({QPoint(0, 0), QPoint(300, 0)}));
}

TEST_CASE("every shipped example is drawn without a fault, as stored and when laid out again") {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(sourcePath("flowsheets"))) {
    if (file.path().extension() != ".json") continue;
    CAPTURE(file.path());
    Project project = Project::load(file.path());
    const Picture stored = pictureOf(project);
    CHECK(faultsOf(stored) == "");
    for (std::size_t i = 0; i < stored.streams().size(); ++i)
      CHECK((!stored.diagram().streams[i].declared || !stored.draft().streams[i].label.box.isEmpty()));
    eraseGeometry(project);
    CHECK(faultsOf(pictureOf(project)) == "");
    ++count;
  }
  CHECK(count >= 2);
}

TEST_CASE("the sample circuit is laid out as one row of tanks over its classification, and is readable when fitted") {
  Project project = sampleCircuit();
  eraseGeometry(project);
  Board board(project);
  const int pitch = board.at("T2").x() - board.at("T1").x();
  CHECK(pitch > 0);
  for (int tank = 2; tank <= 10; ++tank) {
    CHECK(board.at("T" + std::to_string(tank)) == board.at("T1") + QPoint(pitch * (tank - 1), 0));
  }
  CHECK(board.at("classifier").y() > board.at("T10").y());
  CHECK(board.unit("seed_filter").shape.place.mirrored);
  const QSizeF size = board.picture().draft().bounds.size();
  CHECK(std::min(1200 / size.width(), 550 / size.height()) > 0.75);
}

TEST_CASE("the seed streams are the recycles, in whatever order the units are written") {
  Project project = sampleCircuit();
  std::mt19937 random(1);
  for (int trial = 0; trial < 20; ++trial) {
    CHECK(recyclesOf(project) == Names{"fine_seed", "coarse_seed"});
    std::ranges::shuffle(project.root()["units"].members(), random);
  }
}

TEST_CASE("wash water that enters a seed filter does not turn the loop round") {
  Project project = sampleCircuit();
  std::vector<Member>& units = project.root()["units"].members();
  units.insert(units.begin(), {"wash", *project.find("liquor_feed")});
  project.root()["streams"]["washing"] = Value::object({{"from", "wash"}, {"to", "seed_filter"}});
  CHECK(recyclesOf(project) == Names{"fine_seed", "coarse_seed"});
}

TEST_CASE("random flowsheets are laid out without a fault") {
  for (unsigned seed = 1; seed <= 120; ++seed) {
    CAPTURE(seed);
    CHECK(faultsOf(pictureOf(randomCircuit(seed, 2 + static_cast<int>(seed % 30)))) == "");
  }
}

TEST_CASE("random flowsheets placed by hand are drawn without a fault") {
  for (unsigned seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    Project project = randomCircuit(seed, 2 + static_cast<int>(seed % 14));
    Diagram diagram = pictureOf(project).diagram();
    std::mt19937 random(seed);
    std::vector<int> plots(24);
    std::iota(plots.begin(), plots.end(), 0);
    std::ranges::shuffle(plots, random);
    for (std::size_t i = 0; i < diagram.units.size(); ++i) {
      const QPoint jitter(static_cast<int>(random() % 8), static_cast<int>(random() % 8));
      diagram.units[i].place = {QPoint(plots[i] % 6 * 260, plots[i] / 6 * 320) + jitter * gridStep, random() % 3 == 0};
    }
    storeGeometry(project, diagram);
    CHECK(faultsOf(pictureOf(project)) == "");
  }
}

TEST_CASE("500 units are laid out without a fault") {
  const Picture picture = pictureOf(refineryOf(20));
  CHECK(picture.units().size() == 503);
  CHECK(faultsOf(picture) == "");
}

TEST_CASE("a label stays with its own unit, and a stream's label ahead of any junction") {
  Board board(Project::load(sourcePath("flowsheets/refinery.json")));
  CHECK(board.unit("fine_seed_mixer").label.center().x() == doctest::Approx(board.at("fine_seed_mixer").x()));
  const std::optional<QPoint> junction = board.stream("B_pump_off").junction;
  REQUIRE(junction);
  CHECK(board.stream("A_pump_off").label.box.center().y() < junction->y());
}

TEST_CASE("units without a position go below those that have one") {
  Project project = shortRow();
  project.root()["drawing"]["units"].erase("T3");
  Board board(project);
  CHECK(board.at("T2") == QPoint(400, 20));
  CHECK(board.unit("T3").shape.body.top() > board.unit("T2").label.bottom());
  CHECK(faultsOf(board.picture()) == "");
}

TEST_CASE("a type without a symbol is drawn as a box, with all its outlets") {
  Registry registry = standardUnits();
  registry.push_back(*findType(registry, "cyclone"));
  registry.back().name = "elutriator";
  Board board(shortRow(), registry);
  board.place("elutriator", {300, 200});
  const Shape& shape = board.unit("elutriator1").shape;
  CHECK(shape.symbol == &symbolFor("generic"));
  CHECK(shape.outlets.size() == 2);
  CHECK(faultsOf(board.picture()) == "");
  for (const UnitType& type : standardUnits()) {
    CHECK(symbolFor(type.name).box.center().x() == 0);  // mirroring relies on it
    CHECK(&symbolFor(type.name) != &symbolFor("generic"));
  }
}

TEST_CASE("a faulty drawing key, or a faulty flowsheet, is still drawn and can be edited") {
  for (const std::string drawing :
       {R"(7)", R"([1, 2])", R"({"units": [3], "streams": "x", "notes": {"a": 1}, "labels": 4})",
        R"({"units": {"T1": {"at": [1e300, -1e300]}, "T2": {"at": ["a", 1]}, "feed": 5}})",
        R"({"streams": {"S1": {"corners": [[5, 5], [90, 33], 1]}, "S2": {"corners": [[0, 0]]}}})",
        R"({"notes": [1, {"text": 2}], "labels": {"units": ["nonsense", 3, "d101"]}})"}) {
    CAPTURE(drawing);
    Board board(Project::parse(std::string(R"({"format": 1, "drawing": )") + drawing + R"(,
      "units": {"feed": {"type": "feed"}, "T1": {"type": "mixer"}, "T2": {"type": "tank"}, "T3": 4},
      "streams": {"S1": {"from": "feed", "to": "T1"}, "S2": {"from": "T1", "to": "T2"}, "S3": {"from": "T9"}}})"));
    CHECK(faultsOf(board.picture()) == "");
    const QPoint before = board.at("T2");
    board.document.setSelection({"T2"});
    board.key(Qt::Key_Down);
    CHECK(board.at("T2") == before + QPoint(0, gridStep));
  }
}
