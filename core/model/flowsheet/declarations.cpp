#include "core/model/flowsheet/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/limits.hpp"

namespace gibbsflow {
namespace {

void declareNote(Parameters& in) {
  in.text("note", "A remark of your own", false);
}

void declareAnalysis(Parameters& in) {
  Parameters analysis = in.optionalGroup("analysis", "A laboratory's size analysis, to hold against the solved sizes");
  const std::vector<double> sizes =
      analysis.numbers(Number("sizes", dim::size, "Rising sieve apertures").above(0), {45, 75, 106, 150});
  const std::vector<double> passing = analysis.numbers(
      Number("passing", dim::fraction, "Cumulative share finer than each size").between(0, 1), {0.1, 0.45, 0.8, 0.97});
  if (std::ranges::adjacent_find(sizes, std::greater_equal()) != sizes.end())
    analysis.refuse("sizes", "they must rise");
  if (passing.size() != sizes.size()) {
    analysis.refuse("passing", fmt::format("each of the {} sizes takes one value", sizes.size()));
  }
  if (!std::ranges::is_sorted(passing)) analysis.refuse("passing", "it is cumulative, so it cannot fall");
}

/// How a controller acts in time. A steady state does not depend on it.
void declareResponse(Parameters& in, Controller& controller) {
  controller.gain = in.optionalNumber(
      Number(
          "gain", dim::none,
          "Makes it a PI controller in time: the parameter's change for each unit by which the result is below value")
          .example(0.01));
  in.when(controller.gain.has_value(), "with a gain", [&] {
    const auto hours = [](std::string_view key, std::string_view help) {
      return Number(key, dim::time, help).atLeast(0);
    };
    controller.integralTime = in.number(
        hours("integral_time", "Time in which a steady error repeats the gain's change").above(0).example(240));
    controller.sample = in.number(hours("sample", "It sees the result only this often; 0 for always").byDefault(0));
    controller.delay = in.number(hours("delay", "It sees the result this much later").byDefault(0));
  });
}

}  // namespace

SizeGrid declareSizeGrid(Parameters& in) {
  const auto size = [&in](std::string_view key, std::string_view help, double byDefault) {
    return in.number(Number(key, dim::size, help).between(1e-4, 1e8).byDefault(byDefault));
  };
  const double min = size("min", "Lower edge of the first bin", SizeGrid::defaultMin);
  const double max = size("max", "Bins double in volume up to the first edge at or above this", SizeGrid::defaultMax);
  const double nucleus = size("nucleus", "Size at which nuclei and fines are born", SizeGrid::defaultNucleus);
  const int refine = static_cast<int>(in.number(Number("refine", dim::none, "Parts into which the solver cuts each bin")
                                                    .whole()
                                                    .between(1, limits::refine)
                                                    .byDefault(SizeGrid::defaultRefine)));

  const std::size_t bins = SizeGrid::binsBetween(min, max);
  if (bins < 2 || bins > limits::bins) {
    in.refuse(in.given("max") ? "max" : "min",
              fmt::format("max must lie above min, with 2 to {} bins between them, three to each doubling of size",
                          limits::bins));
  } else if (bins * refine > limits::cells) {
    in.refuse("refine",
              fmt::format("{} bins in {} parts each exceed the limit of {} parts", bins, refine, limits::cells));
  } else if (nucleus >= max) {
    in.refuse(in.given("nucleus") ? "nucleus" : "max",
              fmt::format("the nucleus, {:.4g} µm, must be smaller than max", nucleus));
  } else {
    SizeGrid grid(min, max, refine, nucleus);
    if (nucleus < min) {
      in.warn(
          "min",
          fmt::format("the grid starts above size_grid.nucleus ({:.4g} µm), so nuclei and fines are born at {:.4g} µm",
                      nucleus, grid.nucleus()));
    }
    return grid;
  }
  return SizeGrid();
}

SolverSettings declareSolver(Parameters& in) {
  SolverSettings settings;
  settings.method =
      static_cast<SolverMethod>(in.choice("method", "How recycles are converged",
                                          {{"newton", "Newton steps from the units' own linearisations"},
                                           {"wegstein", "Wegstein's acceleration of each flow on its own"},
                                           {"direct", "Direct substitution"}}));
  settings.tolerance = in.number(Number("tolerance", dim::none, "Relative error allowed in the answer")
                                     .between(1e-14, 0.1)
                                     .byDefault(settings.tolerance));
  settings.maxPasses =
      static_cast<int>(in.number(Number("max_passes", dim::none, "Sweeps of the flowsheet before giving up")
                                     .whole()
                                     .between(1, 1e9)
                                     .byDefault(settings.maxPasses)));
  return settings;
}

std::unique_ptr<Unit> declareUnit(Parameters& in, const UnitType& type) {
  in.text("type", "The kind of equipment", false);
  in.text("preset", "A preset whose parameters this unit takes, unless it gives its own", false);
  std::unique_ptr<Unit> unit = type.make(in);
  declareNote(in);
  return unit;
}

StreamEnds declareStream(Parameters& in) {
  StreamEnds ends{in.text("from", "Where it starts: a unit, or unit.outlet"),
                  in.text("to", "The unit that it enters, or unit.inlet; without one it leaves the flowsheet", false)};
  declareAnalysis(in);
  declareNote(in);
  return ends;
}

Controller declareController(
    Parameters& in, const std::function<std::optional<Tag>(std::string_view key, const std::string& tag)>& lookUp) {
  Controller controller;
  controller.on = in.flag("on", "Whether it acts; switched off, it leaves the parameter at its written value", true);
  controller.adjust = in.text("adjust", "Tag of the parameter or variable to move");
  const std::optional<Tag> adjusted = lookUp("adjust", controller.adjust);
  Number limit("range", adjusted ? *adjusted->dimension : dim::none, "Lowest and highest value that it may take");
  if (adjusted && adjusted->field != nullptr) limit.range = adjusted->field->range;
  const std::vector<double> range = in.numbers(limit, {0.1, 10});
  if (range.size() != 2 || range.front() >= range.back())
    in.refuse("range", "it must be [LOW, HIGH], with LOW below HIGH");
  controller.low = range.front();
  controller.high = range.back();

  const std::optional<Tag> target = lookUp("target", in.text("target", "Tag of the result to hold"));
  if (target) controller.target = *target;
  controller.value = in.number(Number("value", *controller.target.dimension, "The value to hold it at"));
  declareResponse(in, controller);
  declareNote(in);
  return controller;
}

std::vector<Field> surveyController() {
  return surveyParameters(
      [](Parameters& in) { declareController(in, [](std::string_view, const std::string&) { return std::nullopt; }); });
}

std::span<const Result> solverResults() {
  static const Result results[]{
      {"passes", &dim::none, "Sweeps of the flowsheet"},
      {"seconds", &dim::seconds, "Time taken by the solve"},
      {"mass_error", &dim::none, "Worst relative imbalance of any element over the flowsheet"},
      {"route", &dim::none, "The solver's routes that found the steady state"},
      {"stability.rate", &dim::perHour, "Growth rate of the slowest disturbance; above 0 the steady state is unstable"},
      {"stability.period", &dim::time, "Period of that disturbance, if it swings"},
  };
  return results;
}

}  // namespace gibbsflow
