#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/solving.hpp"
#include "core/dynamics/other_states.hpp"
#include "core/dynamics/stability.hpp"
#include "core/results/reports/csv.hpp"
#include "core/studies/settings.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

/// Of the stream that takes the most solids out of the flowsheet.
std::vector<Tag> productTags(const Solution& solution) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  const PlacedStream* product = nullptr;
  double most = -1;
  for (std::size_t s = 0; s < solution.streams.size(); ++s) {
    if (flowsheet.streams()[s].to || solution.streams[s].solids() <= most) continue;
    most = solution.streams[s].solids();
    product = &flowsheet.streams()[s];
  }
  if (product == nullptr) return {};
  return {flowsheet.resolve(product->name + ".solids"), flowsheet.resolve(product->name + ".d50")};
}

ExitStatus runStates(const Arguments& arguments, Console console) {
  const auto flowsheet = Flowsheet::compile(loadProject(arguments, console), standardUnits());
  std::vector<Tag> tags = requestedTags(arguments, *flowsheet, console);
  printMessages(flowsheet->messages(), console);
  Solution first = solve(flowsheet);
  printMessages(first.messages, console);
  if (!first.solved()) return exitStatusOf(first);
  checkStability(first, StabilityCheck::exact);
  if (tags.empty()) tags = productTags(first);
  std::vector<Solution> states = findOtherStates(first);
  states.insert(states.begin(), std::move(first));

  Row header{"state"};
  for (const Tag& tag : tags) header.emplace_back(tag.text);
  header.emplace_back("stability");
  console.out << csvLine(header);
  for (std::size_t k = 0; k < states.size(); ++k) {
    Row row{static_cast<double>(k + 1)};
    for (const Tag& tag : tags) row.push_back(cellOf(states[k].read(tag)));
    std::ranges::replace(row, Value(), Value("undefined"));
    row.emplace_back(describeStability(states[k]));
    console.out << csvLine(row);
  }
  console.err << (states.size() == 1
                      ? "No other steady state was found, though a search cannot prove that there is none.\n"
                      : fmt::format("{} steady states were found; `solve` gives the first.\n", states.size()));
  return ExitStatus::done;
}

}  // namespace

Command statesCommand() {
  return {
      "states",
      "Look for other steady states than the one that solve finds, and print them all as CSV",
      projectOptions(false, {{"--get", "TAG", "Print this value, as a column; by default the product's", false, true}}),
      {"gibbsflow states plant.json --get product.d50 --get product.solids"},
      runStates};
}

}  // namespace gibbsflow::cli
