// What must hold for every registered unit type, under every one of its laws.
#include <algorithm>
#include <cmath>
#include <random>

#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "core/model/project/json.hpp"
#include "tests/support/courses.hpp"
#include "tests/support/testing.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

struct Variant {
  std::string name;
  Project project;
};

/// Writes the example of each required parameter, as the window does, until none is missing.
Project completed(Project project) {
  for (bool changed = true; changed;) {
    changed = false;
    const auto flowsheet = Flowsheet::check(project, standardUnits());
    for (const Field& field : flowsheet->fields("unit")) {
      if (!field.required || !field.active || field.origin != Field::Origin::unset) continue;
      project.set("unit." + field.path, field.example);
      changed = true;
    }
  }
  return project;
}

/// The slurry enters the first of a unit's named inlets, and a colder one each of the others.
void feedNamedInlets(Project& project) {
  const std::vector<std::string> inlets = Flowsheet::check(project, standardUnits())->units().back().inletNames;
  for (const std::string& inlet : inlets) {
    const std::string stream = inlet == inlets.front() ? "in" : "to_" + inlet;
    if (stream != "in") {
      Value feed = *project.find("feed");
      feed["temperature"] = 50;
      feed["liquor"]["flow"] = "=feed.liquor.flow / 2";
      feed["solids"]["flow"] = "=feed.solids.flow / 2";
      std::vector<Member>& units = project.root()["units"].members();
      units.insert(units.begin(), {inlet, feed});
      project.root()["streams"][stream]["from"] = inlet;
    }
    project.set(stream + ".to", "unit." + inlet);
  }
}

/// Each type as it is first placed, and then once with each choice, optional group and optional number.
std::vector<Variant> variants() {
  // Exempt: a psd `file` needs a file, and is tested with the reader.
  std::vector<Variant> all;
  for (const UnitType& type : standardUnits()) {
    Project base = oneUnit(inlineJson(newUnit(type)));
    if (!type.hasInlet) base.erase("in");
    feedNamedInlets(base);
    base.set("size_grid.refine", 2);
    // Kernels differ by twelve orders of magnitude, and one example rate has to serve them all.
    if (type.hasContents)
      base = with(base, {"unit.agitation.speed=20", "unit.agglomeration.cutoff=32", "unit.agglomeration.magnitude=1e-4",
                         "unit.volume=500"});
    all.push_back({std::string(type.name), base});
    const auto add = [&](const std::string& path, const Value& value) {
      Project project = base;
      if (path == "partition.model" && value == Value("plitt")) project.erase("unit.bypass");
      if (path.starts_with("cooler")) project.erase("unit.temperature");
      if (path == "underflow_solids") project.erase("unit.bypass");
      setParameter(project, standardUnits(), "unit." + path, value);
      if (value == Value("survey"))
        project = with(project, {"unit.partition.overflow.d50=55", "unit.partition.underflow.d50=89",
                                 "unit.partition.feed.sigma=1.6"});
      all.push_back({std::string(type.name) + " " + path + " " + inlineJson(value), completed(project)});
    };
    for (const Field& field : surveyUnit(type)) {
      if (!field.condition.empty() && field.path != "cooler") continue;
      for (const Choice& choice : field.choices) {
        if (choice.name != "file") add(field.path, choice.name);
      }
      if (field.optionalGroup && base.find("unit." + field.path) == nullptr) add(field.path, Value::object());
      if (field.path == "peclet" || field.path == "underflow_solids" || (field.path == "volume" && !field.required))
        add(field.path, field.example);
      if (field.path == "bypass") add(field.path, 0.3);
      if (field.path == "online") add(field.path, false);
    }
    if (type.name == "precipitator") {
      add("solids_retention", 2);
      add("solids_retention", parseJson(R"({"sizes": [20, 80], "values": [1, 3]})"));
    }
  }
  return all;
}

/// In time a pipe is a row of the compartment that a tank has one of, so the tank's choices of law serve for both.
std::vector<Variant> variantsInTime() {
  std::vector<Variant> all = variants();
  std::erase_if(all,
                [](const Variant& each) { return each.name.starts_with("plug_flow") && each.name.ends_with("\""); });
  // The example's rate is for a selection near 1. Times L³ it would break the largest particles within a millisecond.
  for (Variant& each : all) {
    if (each.name.ends_with(R"(breakage.selection.model "power")")) each.project.set("unit.breakage.rate", 1e-6);
  }
  return all;
}

Settings withSoda() {
  return {"feed.solids.bound_soda=0.4"};
}

}  // namespace

TEST_CASE("every unit and law balances, keeps flows positive, and saves as it is") {
  for (const Variant& variant : variants()) {
    CAPTURE(variant.name);
    const Solution s = solved(variant.project, withSoda());
    CHECK(s.massError() < 1e-12);
    for (const Stream& stream : s.streams) {
      CHECK(std::ranges::min(stream.cells) >= 0);
      CHECK(std::ranges::min(stream.liquor.flows) >= 0);
    }
    const UnitType& type = *s.flowsheet->units().back().type;
    for (const UnitReport::Entry& entry : s.reports.back().results) {
      CHECK(std::ranges::count(type.results, entry.key, &Result::key) == 1);
      CHECK(std::isfinite(entry.value.value_or(0)));
    }
    CHECK((Project::parse(variant.project.text()).root() == variant.project.root()));
  }
}

TEST_CASE("every unit and law passes an empty, a dry and a clear stream") {
  for (const Variant& variant : variants()) {
    if (variant.name.starts_with("feed")) continue;
    CAPTURE(variant.name);
    const Solution empty = solved(variant.project, {"feed.liquor.flow=0", "feed.solids.flow=0"});
    CHECK(empty.messages.empty());
    for (const Stream& stream : empty.streams) CHECK((stream.mass() == 0 && std::isfinite(stream.temperature)));
    CHECK(!readStream(empty.streams.back(), empty.flowsheet->grid(), "d50"));
    for (const Tag& tag : empty.flowsheet->tags()) CHECK(std::isfinite(empty.read(tag).number.value_or(0)));
    CHECK(solved(variant.project, {"feed.solids.flow=0"}).massError() < 1e-12);
    // Exempt: a tank that is full of dry solids has no room to hold back more, and says so.
    if (!contains(variant.name, "solids_retention"))
      CHECK(solved(variant.project, {"feed.liquor.flow=0"}).massError() < 1e-12);
  }
}

TEST_CASE("every unit's heat balance closes with each inlet's own heat capacity") {
  // Exempt: an exchanger has a balance on each side, and is tested against its closed form.
  for (const Variant& variant : variants()) {
    if (variant.name.starts_with("feed") || variant.name.starts_with("heat_exchanger")) continue;
    CAPTURE(variant.name);
    const bool vessel = variant.name.starts_with("precipitator") || variant.name.starts_with("plug_flow");
    Project project = with(variant.project, vessel ? Settings{"unit.heat_loss.ua=40"} : Settings{});
    if (variant.name.ends_with("cooler {}")) project = with(project, {"unit.cooler.ua=100", "unit.cooler.coolant=30"});
    project.root()["units"]["water"] = parseJson(R"({"type": "feed", "temperature": 40, "liquor": {"flow": 30}})");
    project.root()["streams"]["added"] = parseJson(R"({"from": "water", "to": "unit"})");
    const Solution s = solved(project);
    const std::size_t unit = s.flowsheet->findUnit("unit").value();
    const UnitReport& report = s.reports[unit];
    const double through = vessel && project.find("unit.bypass") != nullptr ? 0.7 : 1;
    const double temperature =
        (report.contents ? *report.contents : s.streams[s.flowsheet->units()[unit].firstOutlet]).temperature;
    double sum = 397 / 3.6 * report.find("precipitated").value_or(0) - report.find("heat_lost").value_or(0) -
                 report.find("duty").value_or(0);
    for (const char* name : {"in", "added"})
      sum += through * streamOf(s, name).heatCapacityFlow() * (streamOf(s, name).temperature - temperature);
    CHECK(std::abs(sum) < 1e-7);
    if (variant.name.starts_with("precipitator") && !variant.name.ends_with("online false"))
      CHECK(*report.find("heat_lost") == within(1e-12, 40 * (temperature - 25)));
  }
}

TEST_CASE("every unit's linearisation agrees with differences") {
  // Exempt: plug_flow steers by tanks in series, which is only near its own slope.
  std::mt19937 random(7);
  std::uniform_real_distribution<double> share(-1, 1);
  for (const Variant& variant : variants()) {
    if (variant.name.starts_with("feed") || variant.name.starts_with("plug_flow")) continue;
    CAPTURE(variant.name);
    const Solution s = solved(variant.project, withSoda());
    const PlacedUnit& unit = s.flowsheet->units().back();
    std::vector<const Stream*> entering;
    for (const std::size_t stream : unit.inlets) entering.push_back(&s.streams[stream]);
    Inlet inlet;
    mix(entering, unit.ports, inlet);
    const std::size_t rows = tangent::rowCount(inlet.stream);
    Matrix change(std::max<std::size_t>(unit.ports.count, 1) * rows, 1);
    for (std::size_t first = 0; first < change.rows(); first += rows) {
      const Inlet& port = inlet.named.empty() ? inlet : inlet.named[first / rows];
      tangent::pack(port.stream, change.entries().subspan(first));
      change(first + tangent::heatCapacity, 0) = port.heatCapacityFlow;
    }
    for (double& entry : change.entries()) entry *= share(random);

    const std::span<const Stream> outlets(&s.streams[unit.firstOutlet], unit.outletNames.size());
    const std::vector<Matrix> own = unit.model->linearise(inlet, outlets, change);
    const std::vector<Matrix> differences = unit.model->Unit::linearise(inlet, outlets, change);
    const std::vector<double> scales = tangent::scales(inlet, s.flowsheet->grid());
    for (std::size_t k = 0; k < outlets.size(); ++k) {
      double gap = 0;
      for (std::size_t row = 0; row < rows; ++row) {
        if (row != tangent::heatCapacity) gap += std::abs(own[k](row, 0) - differences[k](row, 0)) / scales[row];
      }
      CHECK(gap < 1e-5);
    }
  }
}

TEST_CASE("a unit's follower errs little beside its move, and is within the tolerance once it says so") {
  int followers = 0;
  for (const Variant& variant : variants()) {
    CAPTURE(variant.name);
    const Solution s = solved(variant.project, withSoda());
    const PlacedUnit& unit = s.flowsheet->units().back();
    const std::unique_ptr<Follower> follower = unit.model->follower();
    if (!follower) continue;
    ++followers;
    Inlet inlet{streamOf(s, "in"), streamOf(s, "in").heatCapacityFlow()};
    std::vector<Stream> followed{s.streams[unit.firstOutlet]};
    std::vector<Stream> exact = followed;
    for (const double move : {0.3, 1e-2, -1e-4, 1e-6, 0.1, 1e-8, 0.0, 0.0, 0.0, 0.0}) {
      for (std::size_t i = 0; i < inlet.stream.cells.size(); i += 2) inlet.stream.cells[i] *= 1 + move;
      const double admitted = follower->run(inlet, followed);
      unit.model->run(inlet, exact);
      double gap = 0;
      for (std::size_t i = 0; i < exact[0].cells.size(); ++i) gap += std::abs(followed[0].cells[i] - exact[0].cells[i]);
      gap /= exact[0].gibbsiteFlow();
      if (admitted <= 1e-10) CHECK(gap < 1e-9);
      if (std::abs(move) > 1e-3) CHECK(gap < 0.01 * std::abs(move));
    }
    CHECK(followed[0].liquor.mass() == within(1e-13, exact[0].liquor.mass()));
  }
  CHECK(followers > 10);
}

TEST_CASE("at a steady state nothing moves, in any unit") {
  for (const Variant& variant : variantsInTime()) {
    CAPTURE(variant.name);
    const Project project = with(variant.project, withSoda());
    const Solution steady = solved(project);
    const Course run = course(project, {.times = {0, 20}, .from = StartFrom::steady});
    // In time a pipe is a row of stages, with a steady state of their own that is only near the pipe's.
    const bool staged = variant.name.starts_with("plug_flow");
    for (std::size_t s = 0; s < steady.streams.size(); ++s) {
      for (const char* key : {"liquor", "solids", "number", "ssa", "alumina", "temperature", "bound_soda"}) {
        const auto in = [&](const Solution& at) {
          return readStream(at.streams[s], at.flowsheet->grid(), key).value_or(0);
        };
        CHECK(in(run.rows[0]) == within(staged ? 2e-3 : 1e-9, in(steady)));
        CHECK(in(run.rows[1]) == within(1e-6, in(run.rows[0])));
      }
    }
  }
}

TEST_CASE("every element balances over a run, in any unit") {
  for (const Variant& variant : variantsInTime()) {
    CAPTURE(variant.name);
    const CoursePlan plan{.times = {0.5, 3},
                          .changes = {{1.5, "feed.liquor.caustic", 200}},
                          .from = StartFrom::initial,
                          .tolerance = 1e-3};
    const Course run = course(with(variant.project, withSoda()), plan);
    CHECK(run.worstMassError() < 1e-6);
    CHECK(run.rows[1].balance[sodiumElement].in > 2 * run.rows[0].balance[sodiumElement].in);
  }
}
