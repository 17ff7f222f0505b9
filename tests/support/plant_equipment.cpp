#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "core/model/project/json.hpp"
#include "tests/support/plants.hpp"

namespace gibbsflow::testing {
namespace {

class Outfitter {
 public:
  Outfitter(Project plant, unsigned seed) : plant_(std::move(plant)), random_(~seed) {}

  Project equip() {
    chooseLaws();
    if (chance(0.3)) plant_.set("grower.solids_retention", between(1, 1.2));
    if (chance(0.3))
      plant_.set("agglomerator.solids_retention",
                 Value::object({{"sizes", Value::listOf({20, 150})}, {"values", Value::listOf({1, between(1, 1.5)})}}));
    std::vector<std::string> tanks;
    for (const Member& unit : plant_.entries(Section::units)) {
      if (unit.value.find("preset") != nullptr) tanks.push_back(unit.key);
    }
    if (chance(0.5)) plant_.set(oneOf(tanks) + ".online", false);
    if (chance(0.8)) addExchangers(tanks);
    if (chance(0.6)) changeCyclone();
    if (chance(0.15)) {
      Value& psd = insert("pin", "fine_seed", "", R"({"type": "resize", "psd": {"sigma": 1.6}})")["psd"];
      psd["d50"] = between(35, 60);
    }
    return plant_;
  }

 private:
  double between(double low, double high) { return drawBetween(random_, low, high); }
  bool chance(double share) { return between(0, 1) < share; }
  std::string oneOf(const std::vector<std::string>& names) {
    return names[static_cast<std::size_t>(between(0, static_cast<double>(names.size())))];
  }

  void chooseLaws() {
    if (chance(0.25)) {
      plant_.set("liquor_laws.solubility.model", "pitzer");
    } else if (chance(0.25)) {
      plant_.set("liquor_laws.solubility", parseJson(R"json({"model": "formula",
          "formula": "=caustic * exp(6.21 - (2486.7 - 0.84 * caustic) / (temperature + 273.15)) * 0.585"})json"));
    }
    if (chance(0.5)) plant_.set("liquor_laws.solubility.factor", between(0.9, 1.05));
    if (chance(0.3)) plant_.set("liquor_laws.density.model", "laliberte");
  }

  /// Leads a stream through a new unit, or through one side of it.
  Value& insert(const std::string& unit, const std::string& stream, const std::string& side, std::string_view entry) {
    const Value onward = *plant_.find(stream + ".to");
    plant_.set(stream + ".to", unit + side);
    plant_.root()["streams"][unit + "_out"] = Value::object({{"from", unit + side}, {"to", onward}});
    return plant_.root()["units"][unit] = parseJson(entry);
  }

  /// One coolant runs through them all against the slurry, which ties them into a loop of their own.
  void addExchangers(const std::vector<std::string>& tanks) {
    const double flow = plant_.find("feed.liquor.flow")->number();
    std::string coolant = "spent";
    if (chance(0.6)) {
      coolant = "water";
      plant_.root()["units"]["river"] = Value::object({{"type", "feed"},
                                                       {"temperature", between(20, 40)},
                                                       {"liquor", Value::object({{"flow", flow * between(0.2, 2)}})}});
      plant_.root()["streams"][coolant] = Value::object({{"from", "river"}});
    }
    std::vector<std::string> cooled{oneOf(tanks), oneOf(tanks), oneOf(tanks)};
    for (const std::string& tank : std::vector(tanks.rbegin(), tanks.rend())) {
      if (std::ranges::count(cooled, tank) == 0) continue;
      const std::string name = "E_" + tank;
      insert(name, "to_" + tank, ".hot", R"({"type": "heat_exchanger"})")["ua"] = flow * between(0.02, 0.2);
      plant_.set(coolant + ".to", name + ".cold");
      coolant = name + "_coolant";
      plant_.root()["streams"][coolant] = Value::object({{"from", name + ".cold"}});
    }
  }

  /// Gives the first cyclone a fish-hook, and then perhaps describes it only by a survey of that.
  void changeCyclone() {
    plant_.set("C1.partition.model", "whiten");
    plant_.set("C1.partition.beta", between(0, 0.8));
    if (chance(0.5)) return;
    const Solution survey =
        solved(oneUnit(inlineJson(*plant_.find("C1"))), {R"(feed.solids.psd={"d50": 80, "sigma": 1.8})"});
    const bool tabulated = chance(0.3);
    plant_.set("C1.partition",
               surveyOf(survey, tabulated ? "table" : "whiten", {20, 32, 45, 63, 75, 90, 106, 125, 150, 212}, 3));
    plant_.erase("C1.bypass");
  }

  Project plant_;
  std::mt19937 random_;
};

}  // namespace

Value surveyOf(const Solution& cyclone, std::string_view curve, const std::vector<double>& sizes, int decimals) {
  Value partition = Value::object({{"model", "survey"}, {"curve", curve}});
  const double scale = std::pow(10, decimals);
  for (const auto& [key, stream] :
       {std::pair{"feed", "in"}, {"overflow", "unit.overflow"}, {"underflow", "unit.underflow"}}) {
    std::vector<double> passing;
    passing.reserve(sizes.size());
    for (const double size : sizes)
      passing.push_back(std::round(scale * value(cyclone, fmt::format("{}.passing_{}", stream, size)) / 100) / scale);
    partition[key] =
        Value::object({{"model", "table"}, {"sizes", Value::listOf(sizes)}, {"passing", Value::listOf(passing)}});
  }
  return partition;
}

Project withEquipment(Project plant, unsigned seed) {
  return Outfitter(std::move(plant), seed).equip();
}

}  // namespace gibbsflow::testing
