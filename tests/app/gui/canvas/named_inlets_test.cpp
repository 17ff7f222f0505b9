#include "tests/app/gui/canvas/board.hpp"
#include "tests/support/testing.hpp"
#include "units/common.hpp"

namespace gibbsflow::testing {
namespace {

using namespace gui::pfd;

/// Each stream to a named inlet must end on that inlet's own nozzle.
void checkDrawing(const Picture& picture) {
  CHECK(faultsOf(picture) == "");
  for (std::size_t i = 0; i < picture.streams().size(); ++i) {
    const Diagram::Stream& stream = picture.diagram().streams[i];
    const Shape* shape = stream.to ? &picture.draft().units[*stream.to].shape : nullptr;
    CAPTURE(stream.name);
    if (shape != nullptr && !shape->inletNames.empty())
      CHECK(picture.draft().streams[i].route.back() == shape->inlets[stream.port].at);
  }
}

/// More named inlets than any symbol has nozzles.
class Manifold final : public Unit {
 public:
  explicit Manifold(Parameters& in) : Unit(in.grid()) {}
  std::vector<std::string> inletNames() const override { return {"a", "b", "c"}; }
  void run(const Inlet& inlet, std::span<Stream> outlets) const override { outlets[0] = inlet.stream; }
};

}  // namespace

TEST_CASE("an exchanger is inserted by its hot side, takes a stream on either, and is deleted from both") {
  Board board(shortRow());
  board.place("heat_exchanger", board.along("S2"));
  CHECK(board.endsOf("S2") == "T1 > E1.hot");
  CHECK(board.endsOf("S4") == "E1.hot > T2");
  board.place("feed", board.at("E1") + QPoint(-150, -150));
  const std::string water = board.document.flowsheet()->units().back().name;
  board.connect(water + ".outlet", "E1");  // to the inlet that is free
  CHECK(board.endsOf("S5") == water + " > E1.cold");
  checkDrawing(board.picture());
  board.waitForSolve();
  CHECK(board.document.state() == gui::Document::State::solved);

  board.drag(board.stream("S5").route.front(), board.unit("E1").shape.inlets[0].at);
  CHECK(board.endsOf("S5") == water + " > E1.hot");
  checkDrawing(board.picture());
  board.document.undoStack().undo();

  board.place("cooler", board.along("S5"));
  CHECK(board.endsOf("S6") == "E2 > E1.cold");
  board.document.rename("E1", "interstage");
  CHECK(board.endsOf("S6") == "E2 > interstage.cold");
  board.document.edit("Name the return", [](Project& project) {
    project.root()["streams"]["warm"] = Value::object({{"from", "interstage.cold"}});
  });
  board.select({"interstage"});
  board.key(Qt::Key_Delete);
  CHECK(board.endsOf("S2") == "T1 > T2");
  CHECK(board.document.project().find("warm.from")->text() == "E2");
}

TEST_CASE("rows with exchangers are laid out without a fault, whichever way the coolant runs") {
  const std::string units = R"("feed": {"type": "feed"}, "water": {"type": "feed"}, "filter": {"type": "filter"},
      "T1": {"type": "precipitator"}, "T2": {"type": "precipitator"}, "T3": {"type": "precipitator"},
      "E1": {"type": "heat_exchanger", "ua": 1}, "E2": {"type": "heat_exchanger", "ua": 1})";
  const std::vector<std::pair<const char*, const char*>> row{{"feed", "T1"},       {"T1", "E1.hot"}, {"E1.hot", "T2"},
                                                             {"T2", "E2.hot"},     {"E2.hot", "T3"}, {"T3", "filter"},
                                                             {"filter.cake", "T1"}};
  for (std::vector<std::pair<const char*, const char*>> streams :
       {decltype(row){{"water", "E1.cold"}, {"E1.cold", "E2.cold"}},
        {{"water", "E2.cold"}, {"E2.cold", "E1.cold"}},
        {{"water", "E2.cold"}, {"filter.filtrate", "E1.cold"}},
        {{"water", "E1.cold"}, {"filter.filtrate", "E1.cold"}}}) {
    CAPTURE(std::string(streams[0].second) + ", " + streams[1].first);
    Project project = Project::parse(R"({"format": 1, "streams": {}, "units": {)" + units + "}}");
    streams.insert(streams.begin(), row.begin(), row.end());
    for (const auto& [from, to] : streams)
      project.root()["streams"]["S" + std::to_string(project.entries(Section::streams).size() + 1)] =
          Value::object({{"from", from}, {"to", to}});
    const Board board(project);
    checkDrawing(board.picture());
    CHECK(board.at("T1").y() == board.at("T3").y());
  }
}

TEST_CASE("rows that are cooled against their flow are laid out from their first tank to their last") {
  Project project = Project::load(sourcePath("flowsheets/own_plant.json"));
  project.root().erase("drawing");
  const Board board(project);
  for (const char* row : {"A", "B"}) {
    for (int tank = 1; tank < 7; ++tank)
      CHECK(board.at(row + std::to_string(tank)).x() < board.at(row + std::to_string(tank + 1)).x());
  }
}

TEST_CASE("a unit with more named inlets than its symbol has nozzles gets a header") {
  Registry registry = standardUnits();
  registry.push_back({"manifold", "Three inlets", makeUnit<Manifold>});
  Project project = Project::parse(R"({"format": 1, "streams": {}, "units": {"M": {"type": "manifold"}}})");
  for (const std::string inlet : {"a", "b", "c"}) {
    project.root()["units"][inlet] = Value::object({{"type", "feed"}});
    project.root()["streams"]["to_" + inlet] = Value::object({{"from", inlet}, {"to", "M." + inlet}});
  }
  const Board board(project, registry);
  CHECK(board.unit("M").shape.inlets.size() == 3);
  checkDrawing(board.picture());
}

}  // namespace gibbsflow::testing
