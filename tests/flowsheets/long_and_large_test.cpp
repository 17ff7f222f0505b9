#include <fmt/core.h>
#include <sys/resource.h>

#include <fstream>

#include "core/base/stop.hpp"
#include "core/base/system.hpp"
#include "core/model/project/json.hpp"
#include "core/solver/solution.hpp"
#include "tests/support/studies.hpp"
#include "units/registry.hpp"

namespace gibbsflow::testing {
namespace {

Project withTankAs(std::string_view unit) {
  Project project = sampleProject("single_tank.json");
  project.set("tank", parseJson(std::string(unit)));
  return project;
}

TEST_CASE("every unit with long loops of its own stops inside them") {
  for (const char* unit : {R"({"type": "plug_flow", "volume": 3000, "growth": {}, "peclet": 40})",
                           R"({"type": "plug_flow", "volume": 3000, "growth": {}})",
                           R"({"type": "precipitator", "volume": 3000, "growth": {}})"}) {
    const auto flowsheet = Flowsheet::compile(withTankAs(unit), standardUnits());
    const Solution feed = solve(Flowsheet::compile(withTankAs(R"({"type": "mixer"})"), standardUnits()));
    const Stream* entering = &feed.streams.front();
    Inlet inlet{*entering};
    mix({&entering, 1}, inlet);
    std::vector<Stream> outlets{Stream::empty(flowsheet->grid().cellCount())};
    const Unit& model = *flowsheet->units()[flowsheet->findUnit("tank").value()].model;
    std::stop_source source;
    source.request_stop();
    const StopScope scope(source.get_token());
    CHECK_THROWS_AS(model.run(inlet, outlets), Stopped);
  }
}

TEST_CASE("a solve that is stopped inside a unit is cancelled, and has no results") {
  static std::stop_source source;
  struct Stopping final : Unit {
    explicit Stopping(Parameters& in) : Unit(in.grid()) {}
    void run(const Inlet& inlet, std::span<Stream> outlets) const override {
      source.request_stop();
      stopIfAsked();
      outlets[0] = inlet.stream;
    }
  };
  Registry registry = standardUnits();
  registry.push_back({"stopping", "", makeUnit<Stopping>});
  const auto flowsheet = Flowsheet::compile(withTankAs(R"({"type": "stopping"})"), registry);
  const Solution stopped = solve(flowsheet, {.stop = source.get_token()});
  CHECK(stopped.status == SolveStatus::cancelled);
  CHECK(stopped.streams.empty());
  CHECK(solve(flowsheet).solved());
}

/// The sample's tank many times in a row, each with a recycle round it if asked.
Project rowOfTanks(int count, bool recycles) {
  Project project = sampleProject("single_tank.json");
  project.root().erase("drawing");
  const Value tank = recycles ? Value::object({{"type", "mixer"}}) : *project.find("tank");
  project.root()["presets"] = Value::object({{"like", tank}});
  std::vector<Member>& units = project.root()["units"].members();
  std::vector<Member>& streams = project.root()["streams"].members();
  streams.resize(1);
  const auto join = [&](const std::string& from, const std::string& to) {
    streams.push_back({fmt::format("s{}", streams.size()), Value::object({{"from", from}, {"to", to}})});
  };
  std::string last = "tank";
  for (int i = 0; i < count; ++i) {
    const std::string name = fmt::format("T{}", i);
    units.push_back({name, Value::object({{"preset", "like"}})});
    join(last, name);
    last = name;
    if (!recycles) continue;
    units.push_back({name + "D", parseJson(R"({"type": "splitter", "split": {"on": "rest", "back": 0.1}})")});
    join(name, name + "D");
    join(name + "D.back", name);
    last = name + "D.on";
  }
  return project;
}

/// Leaves the process this much more than it has.
class MemoryCap {
 public:
  explicit MemoryCap(std::size_t bytes) {
    constexpr std::size_t pageBytes = 4096;
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    getrlimit(RLIMIT_AS, &before_);
    const rlimit capped{pages * pageBytes + bytes, before_.rlim_max};
    setrlimit(RLIMIT_AS, &capped);
  }
  ~MemoryCap() { setrlimit(RLIMIT_AS, &before_); }
  MemoryCap(const MemoryCap&) = delete;
  MemoryCap& operator=(const MemoryCap&) = delete;

 private:
  rlimit before_{};
};

TEST_CASE("what cannot fit in memory is refused before it is built or solved, and what can is not") {
  if (os::heapInUse() == 0) {
    MESSAGE("SKIPPED: the sanitizers keep the heap to themselves");
    return;
  }
  const Project tanks = rowOfTanks(19'990, false);
  const Project fewer = rowOfTanks(600, false);
  const Project loops = rowOfTanks(3000, true);
  const MemoryCap cap(300'000'000);
  CHECK_THROWS_WITH_AS(Flowsheet::compile(tanks, standardUnits()), doctest::Contains("GB of memory, and only"),
                       InputError);
  CHECK(Flowsheet::check(fewer, standardUnits())->solvable());
  CHECK_THROWS_WITH_AS(solve(Flowsheet::compile(loops, standardUnits())), doctest::Contains("3000 of them recycles"),
                       InputError);
}

}  // namespace
}  // namespace gibbsflow::testing
