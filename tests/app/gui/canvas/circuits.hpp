#pragma once

#include <algorithm>
#include <random>

#include "core/model/flowsheet/editing.hpp"
#include "units/registry.hpp"

// Made-up flowsheets to draw. They pass checking, and need not solve.
namespace gibbsflow::testing {

class CircuitMaker {
 public:
  /// Adds a unit that the outlets in `from` enter, and returns its outlets.
  std::vector<std::string> add(const std::string& type, const std::string& name, const std::vector<std::string>& from,
                               int ways = 2) {
    Value& unit = project_.root()["units"][name] = newUnit(*findType(standardUnits(), type));
    for (const std::string& outlet : from) join(outlet, name);
    if (type == "cyclone" || type == "thickener") return {name + ".overflow", name + ".underflow"};
    if (type == "screen") return {name + ".undersize", name + ".oversize"};
    if (type == "filter") return {name + ".filtrate", name + ".cake"};
    if (type != "splitter") return {name};
    std::vector<std::string> outlets;
    unit["split"] = Value::object();
    for (int way = 1; way <= ways; ++way) {
      unit["split"]["way" + std::to_string(way)] = way < ways ? Value(1.0 / ways) : Value("rest");
      outlets.push_back(name + ".way" + std::to_string(way));
    }
    return outlets;
  }

  /// With no `to`, the stream leaves.
  void join(const std::string& from, const std::string& to = {}) {
    Value& stream = project_.root()["streams"][(to.empty() ? "product_" : "S") + std::to_string(++streams_)];
    stream["from"] = from;
    if (!to.empty()) stream["to"] = to;
  }

  Project project() const { return Project::parse(project_.text()); }

 private:
  Project project_;
  int streams_ = 0;
};

/// Any equipment in any order, with branches, side feeds, recycles, products and open outlets.
inline Project randomCircuit(unsigned seed, int size) {
  const std::vector<std::string> types{"precipitator", "precipitator", "precipitator", "cyclone", "thickener",
                                       "filter",       "screen",       "splitter",     "mixer",   "cooler",
                                       "crusher",      "plug_flow",    "feed"};
  std::mt19937 random(seed);
  CircuitMaker maker;
  std::vector<std::string> open = maker.add("feed", "liquor", {});
  std::vector<std::string> entered;
  const auto takeOutlet = [&] {
    const auto taken = random() % 3 != 0 ? open.end() - 1 : open.begin() + static_cast<int>(random() % open.size());
    std::string outlet = *taken;
    open.erase(taken);
    return outlet;
  };
  for (int i = 1; i < size; ++i) {
    const std::string& type = types[random() % types.size()];
    const std::string name = (random() % 3 == 0 ? type + '_' : "U") + std::to_string(i);
    std::vector<std::string> from;
    while (type != "feed" && !open.empty() && (from.empty() || random() % 5 == 0)) from.push_back(takeOutlet());
    for (const std::string& outlet : maker.add(type, name, from, 2 + static_cast<int>(random() % 3)))
      open.push_back(outlet);
    if (type != "feed") entered.push_back(name);
  }
  for (const std::string& outlet : open) {
    const auto fate = random() % 5;
    if (fate < 2 && !entered.empty()) maker.join(outlet, entered[random() % entered.size()]);
    if (fate == 2 || fate == 3) maker.join(outlet);
  }
  return maker.project();
}

/// Parallel rows of 25 units, each with its own classification and two seed recycles, between a splitter and a mixer.
inline Project refineryOf(int rows) {
  CircuitMaker maker;
  const std::vector<std::string> liquors = maker.add("splitter", "header", maker.add("feed", "liquor", {}), rows);
  std::vector<std::string> products;
  for (int row = 0; row < rows; ++row) {
    const std::string prefix = "R" + std::to_string(row + 1) + '_';
    std::vector<std::string> slurry{liquors[row]};
    for (int tank = 1; tank <= 21; ++tank)
      slurry = maker.add("precipitator", prefix + 'T' + std::to_string(tank), slurry);
    const std::vector<std::string> classified = maker.add("cyclone", prefix + "CY", slurry);
    const std::vector<std::string> thickened = maker.add("thickener", prefix + "TH", {classified[0]});
    const std::vector<std::string> divided = maker.add("splitter", prefix + "SP", {classified[1]});
    const std::vector<std::string> filtered = maker.add("filter", prefix + "FL", {divided[1]});
    maker.join(thickened[0]);
    maker.join(thickened[1], prefix + "T1");
    maker.join(filtered[0]);
    maker.join(filtered[1], prefix + "T4");
    products.push_back(divided[0]);
  }
  maker.join(maker.add("mixer", "hydrate", products).front());
  return maker.project();
}

}  // namespace gibbsflow::testing
