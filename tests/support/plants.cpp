#include "tests/support/plants.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <random>

#include "core/model/project/json.hpp"

namespace gibbsflow::testing {
namespace {

class Sketch {
 public:
  Value& unit(const std::string& name, std::string_view entry) { return add("units", name, parseJson(entry)); }

  void stream(const std::string& name, const std::string& from, const std::string& to = "") {
    Value& entry = add("streams", name, Value::object({{"from", from}}));
    if (!to.empty()) entry["to"] = to;
  }

  Value& add(std::string_view section, const std::string& name, Value entry) {
    Value& group = project.root()[section];
    if (!group.isObject()) group = Value::object();
    return group.members().emplace_back(Member{name, std::move(entry)}).value;
  }

  Project project;
};

class PlantGenerator : Sketch {
 public:
  explicit PlantGenerator(unsigned seed) : random_(seed) {}

  Project generate() {
    const int rows = chance(0.4) ? 2 : 1;
    const int tanks = static_cast<int>(between(4, 41)) / rows;
    const double flow = between(500, 1500) * rows;
    heatBalance_ = chance(0.4);
    inletTemperature_ = between(72, 85);
    Value& feed = unit("feed", R"({"type": "feed"})");
    feed["temperature"] = inletTemperature_;
    feed["liquor"] = Value::object({{"flow", flow},
                                    {"caustic", between(200, 290)},
                                    {"a_c", between(0.62, 0.75)},
                                    {"c_s", between(0.8, 0.95)},
                                    {"toc", between(0, 15)}});
    unit("charge", R"({"type": "feed", "solids": {"flow": 0, "psd": {"d50": 60, "sigma": 1.5}}})");
    unit("head", rows == 1 ? R"({"type": "splitter", "split": {"A": 1}})"
                           : R"({"type": "splitter", "split": {"A": 0.45, "B": "rest"}})");
    unit("seed_split", rows == 1 ? R"({"type": "splitter", "split": {"A": 1}})"
                                 : R"({"type": "splitter", "split": {"A": 0.5, "B": "rest"}})");
    stream("pregnant", "feed", "head");
    stream("charge_seed", "charge", "head");
    addPresets(between(25, 55) * flow / rows / tanks);
    const int agglomerators = std::max(1, static_cast<int>(tanks * between(0.15, 0.4)));
    const double endTemperature = between(52, 66);
    for (int row = 0; row < rows; ++row) addRow(row == 0 ? "A" : "B", tanks, agglomerators, endTemperature);
    addClassification(static_cast<int>(between(1, 4)));
    if (chance(0.25)) addController();
    return project;
  }

 private:
  double between(double low, double high) { return drawBetween(random_, low, high); }
  bool chance(double share) { return between(0, 1) < share; }
  double factor() { return std::pow(10, between(-1, 1)); }

  /// Each kernel comes with its value for two particles of about 15 µm, so that the rate keeps its meaning.
  Value agglomeration() {
    constexpr std::pair<std::string_view, double> kernels[]{
        {R"({"model": "size_independent"})", 1},
        {R"({"model": "ilievski"})", 1.0 / 30},
        {R"({"model": "brownian"})", 6},
        {R"({"model": "smoluchowski"})", 27000},
        {R"({"model": "golovin"})", 6750},
        {R"({"model": "differential_force"})", 270000},
        {R"({"model": "builder", "terms": [{"function": "mean", "m": 0, "b": 15e-6}, {"function": "max", "b": 40e-6, "n": 4, "c": 1, "divide": true}]})",
         1},
        {R"({"model": "david_rijkeboer", "ratio": 0.002, "transition_size": 25, "max_size": 70, "sharpness": 3})", 50}};
    constexpr std::string_view rates[]{R"({"model": "supersaturation"})", R"({"model": "growth", "beta4": 2})",
                                       R"({"model": "constant", "constant": 0.15})"};
    const auto kernel = static_cast<std::size_t>(between(0, 8));
    const bool free = chance(0.4);
    Value group = Value::object({{"kernel", parseJson(kernels[kernel].first)},
                                 {"rate", parseJson(rates[static_cast<std::size_t>(between(0, 3))])},
                                 {"collision", free ? "free" : "restricted"},
                                 {"magnitude", (free ? 3e-4 : 1) / kernels[kernel].second},
                                 {"factor", factor()}});
    if (kernel < 6) group["cutoff"] = between(20, 50);
    return group;
  }

  void addPresets(double volume) {
    Value tank = Value::object({{"type", "precipitator"}, {"volume", volume}});
    tank["growth"]["factor"] = factor();
    tank["nucleation"]["factor"] = 0.3 * factor();
    if (heatBalance_) tank["heat_loss"]["ua"] = volume * between(0.001, 0.006);
    if (chance(0.3))
      tank["bound_soda"] =
          parseJson(R"({"model": "supersaturation", "constant": 0.008, "order": 2, "activation": 2500})");
    if (chance(0.15)) tank["bypass"] = between(0, 0.1);
    add("presets", "grower", tank);
    tank["volume"] = 0.6 * volume;
    tank["agglomeration"] = agglomeration();
    add("presets", "agglomerator", tank);
  }

  void addRow(const std::string& row, int tanks, int agglomerators, double endTemperature) {
    std::string from = "head." + row;
    const auto append = [&](const std::string& name, std::string_view entry) -> Value& {
      stream("to_" + name, from, name);
      from = name;
      return unit(name, entry);
    };
    for (int k = 0; k < tanks; ++k) {
      const std::string name = row + std::to_string(k + 1);
      if (heatBalance_ && k == agglomerators)
        append(row + "_cooler", R"({"type": "cooler"})")["temperature"] = endTemperature + 4;
      Value& tank = append(name, k < agglomerators ? R"({"preset": "agglomerator"})" : R"({"preset": "grower"})");
      if (!heatBalance_)
        tank["temperature"] = std::lerp(inletTemperature_ - 2, endTemperature, k / std::max(tanks - 1.0, 1.0));
      if (k == agglomerators) stream(row + "_seed", "seed_split." + row, name);
    }
    stream(row + "_pump_off", from, "C1");
  }

  void addCyclone(const std::string& name, double d50) {
    Value& cyclone = unit(name, R"({"type": "cyclone"})");
    cyclone["partition"] = Value::object(
        {{"model", chance(0.7) ? "rosin_rammler" : "lynch"}, {"d50", d50}, {"sharpness", between(1.5, 4)}});
    cyclone["bypass"] = between(0.05, 0.3);
  }

  /// Each stage classifies the overflow of the one before. The first gives the product, and the last overflow the fine
  /// seed.
  void addClassification(int stages) {
    double cut = between(50, 80) + 12 * stages;
    for (int stage = 1; stage <= stages; ++stage, cut *= 0.65) {
      const std::string name = fmt::format("C{}", stage);
      addCyclone(name, cut);
      stream(name + "_over", name + ".overflow", stage < stages ? fmt::format("C{}", stage + 1) : "thickener");
      stream(name + "_under", name + ".underflow", stage == 1 ? "draw" : "seed_filter");
    }
    unit("draw", R"({"type": "splitter", "split": {"seed": "rest"}})")["split"]["product"] = between(0.1, 0.5);
    stream("product", "draw.product");
    const bool attrition = chance(0.35);
    stream("seed_slurry", "draw.seed", attrition ? "pump" : "seed_filter");
    if (attrition) {
      unit("pump", R"({"type": "crusher", "breakage": {"model": "fines"}})")["selection"]["fraction"] = 1e-6 * factor();
      stream("pumped", "pump", "seed_filter");
    }
    unit("seed_filter", R"({"type": "filter"})")["cake_solids"] = between(0.7, 0.9);
    stream("coarse_seed", "seed_filter.cake", "seed_split");
    stream("seed_filtrate", "seed_filter.filtrate");
    Value& thickener = unit("thickener", R"({"type": "thickener"})");
    thickener["underflow_solids"] = between(0.55, 0.8);
    if (chance(0.3)) thickener["overflow_solids"] = between(0.2, 3);
    stream("spent", "thickener.overflow");
    stream("fine_seed", "thickener.underflow", "head");
  }

  void addController() {
    const bool onSize = chance(0.6);
    Value& controller = add(
        "controllers", "control",
        parseJson(
            onSize
                ? R"({"adjust": "agglomerator.agglomeration.factor", "range": [0.1, 10], "target": "product.d50"})"
                : R"({"adjust": "draw.split.product", "range": [0.1, 0.5], "target": "A_pump_off.solids_concentration"})"));
    controller["value"] = onSize ? between(75, 115) : between(400, 800);
  }

  std::mt19937 random_;
  bool heatBalance_ = false;
  double inletTemperature_ = 0;
};

constexpr double cascadeFlow = 36;
constexpr double cascadeCut = 1000;

}  // namespace

Project generatedPlant(unsigned seed) {
  const Project plant = PlantGenerator(seed).generate();
  return seed < firstEquippedPlant ? plant : withEquipment(plant, seed);
}

Project withoutController(Project plant) {
  plant.root().erase("controllers");
  return plant;
}

Project rowOfTanks(int tanks) {
  Sketch sketch{example("bayer_circuit")};
  const int parts = tanks / 10;
  for (int k = 1; k <= 10; ++k) {
    // Each tank becomes the last of a run of smaller ones.
    const std::string name = fmt::format("T{}", k);
    const std::string first = parts > 1 ? name + "_1" : name;
    sketch.project.set(name + ".volume", (k <= 3 ? 2500.0 : 4500.0) / parts);
    for (Member& stream : sketch.project.root()["streams"].members()) {
      if (const Value* to = stream.value.find("to"); to != nullptr && to->text() == name) stream.value["to"] = first;
    }
    for (int part = 1; part < parts; ++part) {
      const std::string added = fmt::format("{}_{}", name, part);
      sketch.add("units", added, *sketch.project.find(name));
      sketch.stream("from_" + added, added, part + 1 < parts ? fmt::format("{}_{}", name, part + 1) : name);
    }
  }
  return sketch.project;
}

Project screenCascade(int stages) {
  Sketch sketch;
  sketch.project.set("size_grid.refine", 1);
  sketch.unit("source", R"({"type": "feed", "solids": {"psd": {"d50": 300, "sigma": 1.3}}})")["solids"]["flow"] =
      cascadeFlow;
  sketch.stream("feed", "source", "M0");
  for (int k = 0; k < stages; ++k) {
    const std::string screen = fmt::format("S{}", k);
    const bool last = k + 1 == stages;
    sketch.unit(fmt::format("M{}", k), R"({"type": "mixer"})");
    sketch.unit(screen, R"({"type": "screen", "partition": {"sharpness": 2}})")["partition"]["d50"] = cascadeCut;
    sketch.stream(fmt::format("mixed{}", k), fmt::format("M{}", k), screen);
    sketch.stream(fmt::format("back{}", k), screen + ".oversize", k > 0 ? fmt::format("M{}", k - 1) : "");
    sketch.stream(last ? "product" : fmt::format("on{}", k), screen + ".undersize",
                  last ? "" : fmt::format("M{}", k + 1));
  }
  return sketch.project;
}

// A particle steps forward or back at each stage, which is the gambler's ruin.
double exactCascadeProduct(int stages) {
  const auto passing = [](int edge) {
    if (edge == 0 || edge == 30) return edge / 30.0;
    return std::erfc(-std::log(std::exp2(edge / 3.0) / 300) / std::log(1.3) / std::numbers::sqrt2) / 2;
  };
  double product = 0;
  for (int bin = 0; bin < 30; ++bin) {
    const double odds = std::expm1(std::numbers::ln2 * std::pow(std::exp2((bin + 0.5) / 3) / cascadeCut, 2));
    product += cascadeFlow * (passing(bin + 1) - passing(bin)) * (1 - odds) / (1 - std::pow(odds, stages + 1));
  }
  return product;
}

}  // namespace gibbsflow::testing
