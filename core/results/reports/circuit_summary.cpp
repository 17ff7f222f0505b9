#include "core/results/reports/circuit_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/messages/suggest.hpp"

namespace gibbsflow {
namespace {

bool isVessel(const Flowsheet& flowsheet, std::size_t unit) {
  return flowsheet.units()[unit].type->hasContents;
}

/// What the rows of vessels take in and lay down.
struct Rows {
  double precipitated = 0;  ///< t/h of gibbsite
  double seed = 0;          ///< t/h of solids that do not come down the row with the liquor
  double liquor = 0;        ///< m³/h at 25 °C
  std::vector<std::string> feeds;
};

/// The feeds of aluminate liquor that reach a vessel. A side of a heat exchanger leads only to its own outlet.
std::set<std::size_t> liquorFeeds(const Solution& solution) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  std::set<std::size_t> seen;
  std::vector<std::size_t> open;
  for (std::size_t unit = 0; unit < flowsheet.units().size(); ++unit) {
    if (isVessel(flowsheet, unit)) std::ranges::copy(flowsheet.units()[unit].inlets, std::back_inserter(open));
  }
  while (!open.empty()) {
    const std::size_t stream = open.back();
    open.pop_back();
    if (!seen.insert(stream).second) continue;
    const PlacedUnit& source = flowsheet.units()[flowsheet.streams()[stream].from];
    const std::string& outlet = source.outletNames[stream - source.firstOutlet];
    for (const std::size_t inlet : source.inlets) {
      if (source.inletNames.empty() || source.inletNames[flowsheet.streams()[inlet].port] == outlet)
        open.push_back(inlet);
    }
  }
  std::erase_if(seen, [&](std::size_t stream) {
    return flowsheet.units()[flowsheet.streams()[stream].from].type->hasInlet ||
           !(solution.streams[stream].liquor.dissolvedGibbsite() > 0);
  });
  return seen;
}

Rows rowsOf(const Solution& solution) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  Rows rows;
  for (std::size_t unit = 0; unit < flowsheet.units().size(); ++unit) {
    if (!isVessel(flowsheet, unit)) continue;
    const PlacedUnit& vessel = flowsheet.units()[unit];
    rows.precipitated += solution.streams[vessel.firstOutlet].gibbsiteFlow();
    for (const std::size_t inlet : vessel.inlets) {
      rows.precipitated -= solution.streams[inlet].gibbsiteFlow();
      rows.seed += solution.streams[inlet].solids();
    }
    const std::vector<std::size_t> path = liquorPathTo(solution, unit);
    if (path.empty() || !isVessel(flowsheet, flowsheet.streams()[path.back()].from)) continue;
    double carried = HUGE_VAL;
    for (const std::size_t stream : path) carried = std::min(carried, solution.streams[stream].solids());
    rows.seed -= carried;
  }
  for (const std::size_t stream : liquorFeeds(solution)) {
    const std::string& name = flowsheet.streams()[stream].name;
    const double alumina = aluminaPerGibbsite * solution.streams[stream].liquor.dissolvedGibbsite();
    rows.liquor += 1000 * alumina / solution.number(name + ".alumina").value();
    rows.feeds.push_back(name);
  }
  return rows;
}

}  // namespace

std::optional<std::size_t> productOf(const Solution& solution) {
  const std::vector<PlacedStream>& streams = solution.flowsheet->streams();
  std::optional<std::size_t> product;
  for (std::size_t i = 0; i < streams.size(); ++i) {
    if (streams[i].to || !(solution.streams[i].solids() > 0)) continue;
    if (streams[i].name == "product") return i;
    if (!product || solution.streams[i].solids() > solution.streams[*product].solids()) product = i;
  }
  return product;
}

std::vector<std::size_t> liquorPathTo(const Solution& solution, std::size_t unit) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  std::vector<std::size_t> path;
  while (path.size() < flowsheet.units().size() && !flowsheet.units()[unit].inlets.empty()) {
    // The inlet that is most like what left: the largest where they are mixed, and the same side of a heat exchanger.
    const double left =
        solution.streams[path.empty() ? flowsheet.units()[unit].firstOutlet : path.back()].liquor.mass();
    const bool sided = !flowsheet.units()[unit].inletNames.empty();
    path.push_back(std::ranges::min(flowsheet.units()[unit].inlets, {}, [&](std::size_t stream) {
      const double flow = solution.streams[stream].liquor.mass();
      return sided ? std::abs(flow - left) : -flow;
    }));
    unit = flowsheet.streams()[path.back()].from;
    if (isVessel(flowsheet, unit)) break;
  }
  return path;
}

std::vector<CircuitFigure> circuitSummary(const Solution& solution) {
  const std::optional<std::size_t> product = productOf(solution);
  const Rows rows = rowsOf(solution);
  if (!product && rows.feeds.empty()) return {};
  const std::string name = product ? solution.flowsheet->streams()[*product].name : "";
  const std::string where = product ? "in " + name : "in the product, of which there is none";
  const auto read = [&](const char* key) { return product ? solution.number(name + "." + key) : std::nullopt; };
  const auto perLitre = [&](double flow) {
    return rows.liquor > 0 ? std::optional(1000 * flow / rows.liquor) : std::nullopt;
  };
  const std::string litre =
      fmt::format("per litre of {} at 25 °C", rows.feeds.empty() ? "liquor fed" : listInWords(rows.feeds));
  const double hydrate = product ? solution.streams[*product].gibbsiteFlow() : 0;
  return {
      {"Product solids", "Dry hydrate " + where, &dim::massFlow, read("solids").value_or(0)},
      {"Product as Al₂O₃", "Alumina " + where + ", with any seed that was fed", &dim::massFlow,
       aluminaPerGibbsite * hydrate},
      {"Production as Al₂O₃", "Alumina laid down in all vessels", &dim::massFlow,
       aluminaPerGibbsite * rows.precipitated},
      {"Yield", "Al₂O₃ laid down " + litre, &dim::concentration, perLitre(aluminaPerGibbsite * rows.precipitated)},
      {"Seed", "Solids fed or returned to the vessels", &dim::massFlow, rows.seed},
      {"Seed charge", "Seed " + litre, &dim::concentration, perLitre(rows.seed)},
      {"Product d50", "Median size " + where, &dim::size, read("d50")},
      {"Product under 45 µm", "Mass finer than 45 µm " + where, &dim::percent, read("passing_45")},
  };
}

}  // namespace gibbsflow
