#include "units/stirred_vessel/simulated_flow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/base/text/files.hpp"
#include "core/model/project/json.hpp"
#include "units/stirred_vessel/standalone.hpp"

namespace gibbsflow {

/// The files of resources/flows. The build writes its definition.
std::vector<std::string_view> shippedFlowTexts();

namespace {

constexpr int flowFormat = 1;

/// To five digits, which keeps the file small.
double rounded(double value) {
  const std::string text = fmt::format("{:.5g}", value);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::vector<SimulatedFlow> readShippedFlows(ImpellerKind kind) {
  std::vector<SimulatedFlow> flows;
  for (const std::string_view text : shippedFlowTexts())
    flows.push_back(Standalone(parseJson(text), "flow").read(readSimulatedFlow));
  std::erase_if(flows, [kind](const SimulatedFlow& flow) { return flow.shape.impellers.front().kind != kind; });
  std::ranges::sort(flows, {}, &SimulatedFlow::reynolds);
  return flows;
}

}  // namespace

double SimulatedFlow::meanDissipation() const {
  double mean = 0;
  for (const Bin& bin : bins) mean += bin.share * bin.dissipation;
  return mean;
}

double SimulatedFlow::dissipationNumber() const {
  return meanDissipation() * shape.volume() / std::pow(shape.impellers.front().diameter, 3);
}

Value SimulatedFlow::json() const {
  std::vector<double> shares;
  std::vector<double> dissipations;
  std::vector<double> strains;
  for (const Bin& bin : bins) {
    shares.push_back(rounded(bin.share));
    dissipations.push_back(rounded(bin.dissipation));
    strains.push_back(rounded(bin.strain));
  }
  return Value::object({{"flow_format", flowFormat},
                        {"command", command},
                        {"cells", cells},
                        {"reynolds", rounded(reynolds)},
                        {"power_number", rounded(powerNumber)},
                        {"vessel", shape.json()},
                        {"share", Value::listOf(shares)},
                        {"dissipation", Value::listOf(dissipations)},
                        {"strain", Value::listOf(strains)}});
}

SimulatedFlow readSimulatedFlow(Parameters& in) {
  constexpr double shareTolerance = 1e-3;
  SimulatedFlow flow;
  in.number(Number("flow_format", dim::none, "Marks a file saved by gibbsflow vessel").between(1, flowFormat).whole());
  flow.command = in.text("command", "The command that made it", false);
  flow.cells = static_cast<int>(in.number(Number("cells", dim::none, "Across the vessel").between(1, 1e5).whole()));
  flow.reynolds = in.number(Number("reynolds", dim::none, "N D²/ν").above(0));
  flow.powerNumber = in.number(Number("power_number", dim::none, "From the torque").above(0));
  Parameters vessel = in.group("vessel", "The shape, as in a vessel file");
  flow.shape = readVesselShape(vessel, ImpellerKind::rushton).shape;
  const std::vector<double> shares = in.numbers(Number("share", dim::none, "Of the volume").between(0, 1), {1});
  const std::vector<double> dissipations = in.numbers(Number("dissipation", dim::none, "ε/(N³ D²)").above(0), {1});
  const std::vector<double> strains = in.numbers(Number("strain", dim::none, "Strain rate over N").atLeast(0), {1});
  if (dissipations.size() != shares.size() || strains.size() != shares.size()) {
    in.refuse("share", fmt::format("there are {} shares, {} dissipations and {} strains; they must be as many",
                                   shares.size(), dissipations.size(), strains.size()));
    return flow;
  }
  double sum = 0;
  for (const double share : shares) sum += share;
  if (std::abs(sum - 1) > shareTolerance) in.refuse("share", fmt::format("the shares add up to {:.5g}, not to 1", sum));
  for (std::size_t i = 0; i < shares.size(); ++i) flow.bins.push_back({shares[i] / sum, dissipations[i], strains[i]});
  return flow;
}

void SimulatedFlow::save(const std::filesystem::path& path) const {
  writeFileAtomically(path, formatJson(json()) + '\n');
}

SimulatedFlow SimulatedFlow::load(const std::filesystem::path& path) {
  return Standalone::ofFile(path, "flow").read(readSimulatedFlow);
}

const std::vector<SimulatedFlow>& shippedFlows(ImpellerKind kind) {
  static const std::array flows{readShippedFlows(ImpellerKind::rushton), readShippedFlows(ImpellerKind::pitchedBlade)};
  return flows[static_cast<std::size_t>(kind)];
}

}  // namespace gibbsflow
