#include <QAbstractButton>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <algorithm>

#include "app/gui/plots/plot.hpp"
#include "tests/app/gui/desk.hpp"

namespace gibbsflow::testing {
namespace {

void askForSmallVessel(Desk& desk, const QString& spinUp) {
  desk.menu("Vessel");
  desk.type(desk.find<QLineEdit>("vessel.cells"), "20");
  desk.type(desk.find<QLineEdit>("vessel.spin_up"), spinUp);
  desk.type(desk.find<QLineEdit>("vessel.revolutions"), "1");
}

void waitForVesselButton(Desk& desk, const QString& text) {
  REQUIRE(QTest::qWaitFor([&] { return desk.find<QAbstractButton>("runVessel").text() == text; }, 120'000));
}

std::string vesselStatus(Desk& desk) {
  return desk.find<QLabel>("vesselStatus").text().toStdString();
}

}  // namespace

TEST_CASE("the Vessel page simulates a flow, shows it, and hands it to the selected tanks in one undo step") {
  const TemporaryFolder folder;
  Desk desk("bayer_circuit.json");
  desk.saveAs(folder.path() / "plant.json");
  desk.select({"T1", "T2"});
  askForSmallVessel(desk, "2");
  CHECK_FALSE(desk.find<QAbstractButton>("useFlow").isEnabled());
  desk.click(desk.find<QAbstractButton>("runVessel"));
  REQUIRE(QTest::qWaitFor([&] { return desk.find<QAbstractButton>("useFlow").isEnabled(); }, 120'000));
  CHECK(desk.find<QLabel>("power_number").text().contains("±"));
  CHECK(desk.find<gui::Plot>("vesselPower").chart().series.front().x.back() > 2.8);

  const auto highest = [&] { return std::ranges::max(desk.find<gui::Plot>("vesselSlice").chart().map->values); };
  constexpr double tipSpeed = 0.377;
  CHECK(highest() > 0.2 * tipSpeed);
  CHECK(highest() < 1.5 * tipSpeed);
  desk.choose(desk.find<QComboBox>("sliceQuantity"), "Count (1/m³)");
  CHECK(highest() == within(0.1, 1e13));

  const int steps = desk.document.undoStack().index();
  desk.click(desk.find<QAbstractButton>("useFlow"));
  CHECK(desk.written("T1.agitation.flow") == R"("plant-flow-1.json")");
  CHECK(desk.written("T2.agitation.flow") == R"("plant-flow-1.json")");
  CHECK(desk.written("T3.agitation.flow") == "none");
  CHECK(desk.document.undoStack().index() == steps + 1);
  CHECK(desk.result("T1.agitation.dissipation") > 0);
}

TEST_CASE("the Vessel page refuses bad input, and stops and continues a run") {
  Desk desk("single_tank.json");
  askForSmallVessel(desk, "-1");
  desk.click(desk.find<QAbstractButton>("runVessel"));
  CHECK(contains(vesselStatus(desk), "-1"));
  askForSmallVessel(desk, "10000");
  for (int turn = 0; turn < 2; ++turn) {
    desk.click(desk.find<QAbstractButton>("runVessel"));
    waitForVesselButton(desk, "Stop");
    desk.click(desk.find<QAbstractButton>("runVessel"));
    waitForVesselButton(desk, "Continue");
  }
  CHECK(contains(vesselStatus(desk), "no result"));
  CHECK_FALSE(desk.find<QAbstractButton>("saveFields").isEnabled());
  desk.type(desk.find<QLineEdit>("vessel.speed"), "50");
  waitForVesselButton(desk, "Run");
}

}  // namespace gibbsflow::testing
