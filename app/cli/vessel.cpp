#include <fmt/core.h>

#include <cmath>
#include <ostream>

#include "app/cli/solving.hpp"
#include "app/cli/stirring.hpp"
#include "core/base/report_table.hpp"
#include "core/base/system.hpp"
#include "core/results/file_guard.hpp"

namespace gibbsflow::cli {
namespace {

std::vector<Option> options() {
  return {
      {"VESSEL", "FILE", "A vessel file, for another shape than the standard one"},
      {"--impeller", "NAME", "rushton (the default) or pitched_blade"},
      {"--volume", "VOLUME", "Of the liquid, in m3 or with a unit; needed unless the file gives a diameter"},
      {"--speed", "SPEED", "Impeller speed, in rpm or with a unit", true},
      {"--kinematic-viscosity", "NU", "In m2/s; 1e-6 by default"},
      {"--collision-constant", "FORM", "crude (the default) or refined"},
      {"--size", "SIZE", "Particle size for beta0; 10 um by default"},
      {"--fit-unit", "UNIT", "Unit of the collision constant in the efficiency fit; 1e-15 m3/s by default"},
      {"--also", "VOLUME", "Another size of vessel at the same Reynolds number, carried on the same flow", false, true},
      {"--cells", "N", "Across the vessel; 120 by default, and 50 to 60 for a quick look"},
      {"--head-start", "REVOLUTIONS",
       "On a grid half as fine, before the spin-up, which can then be short; 0 by default"},
      {"--spin-up", "REVOLUTIONS", "Before anything is measured; 20 by default"},
      {"--revolutions", "REVOLUTIONS", "Measured; 10 by default"},
      {"--seed", "N", "Of the faint disturbance at the start; another gives an independent run"},
      {"--threads", "N", "Every core by default; the results do not depend on it"},
      {"--instructions", "SET", "avx512, avx2, sse4 or plain; by default the fastest that the processor has"},
      {"--checkpoint", "FILE", "Save the state here as it runs, and go on from it if it exists"},
      {"--get", "TAG", "Print this result, as TAG<tab>VALUE<tab>UNIT; TAG.error is its standard error", false, true},
      {"--fields", "FILE.vti", "Write mean and instantaneous fields, for ParaView"},
      {"--save", "FLOW.json", "Keep the flow, for a tank's agitation.flow"}};
}

Value shown(double value, int digits) {
  return std::isnan(value) ? Value() : Value(fmt::format("{:.{}g}", value, digits));
}

void printSummary(const VesselResults& results, Console console) {
  ReportTable figures{.columns = {{"Result"}, {"Tag"}, {"Value"}, {"±"}, {"Unit"}}};
  for (const VesselFigure& figure : results.figures)
    figures.rows.push_back({figure.label, figure.tag, shown(figure.value, 4), shown(figure.error, 2), figure.unit});
  console.out << tableText(figures);
  if (results.sizes.size() == 1) return;
  ReportTable sizes{
      .columns = {{"Volume", "m³"}, {"Speed", "rpm"}, {"Mean β0", "m³/s"}, {"±"}, {"Observed β0", "m³/s"}, {"±"}}};
  for (const VesselResults::Size& size : results.sizes) {
    sizes.rows.push_back({shown(size.volume, 4), shown(60 * size.speed, 4), shown(size.beta0Mean, 4),
                          shown(size.beta0MeanError, 2), shown(size.beta0Observed, 4),
                          shown(size.beta0ObservedError, 2)});
  }
  console.out << '\n' << tableText(sizes);
}

ExitStatus runVessel(const Arguments& arguments, Console console) {
  const std::string file = arguments.one("VESSEL").value_or("");
  Value given = asParameters(arguments, {"--also"}, {"--get", "--checkpoint", "--fields", "--save"});
  FileGuard guard;
  if (!file.empty()) {
    given["vessel"] = file;
    guard.reads(pathFromUtf8(file), "the vessel file");
  }
  std::vector<Message> messages;
  const VesselProblem problem = readVesselProblem(given, messages);
  for (const std::string& tag : arguments.all("--get")) VesselResults().figure(tag);
  const auto output = [&](const std::string& flag, std::string role) {
    std::filesystem::path path = pathFromUtf8(arguments.one(flag).value_or(""));
    if (!path.empty()) guard.writes(path, std::move(role));
    return path;
  };
  const std::filesystem::path checkpoint = output("--checkpoint", "the checkpoint");
  const std::filesystem::path fields = output("--fields", "the fields");
  const std::filesystem::path flow = output("--save", "the flow");
  printMessages(messages, console);

  VesselSimulation simulation(problem);
  if (const os::Interruption interruption; !runWithProgress(simulation, checkpoint, interruption.token(), console))
    return ExitStatus::notReached;
  VesselResults results = simulation.results();
  printMessages(results.messages, console);
  if (!arguments.has("--get")) printSummary(results, console);
  for (const std::string& tag : arguments.all("--get")) {
    const VesselFigure figure = results.figure(tag);
    console.out << fmt::format(
        "{}\t{}\t{}\n", tag, formatValue(std::isnan(figure.value) ? TagValue{} : TagValue{figure.value}), figure.unit);
  }
  results.flow.command = problem.command(file);
  if (!flow.empty()) results.flow.save(flow);
  if (!fields.empty()) simulation.writeFields(fields);
  return ExitStatus::done;
}

}  // namespace

Command vesselCommand() {
  return {"vessel",
          "Simulate the turbulent flow and the agglomeration in a stirred vessel",
          options(),
          {"gibbsflow vessel --impeller rushton --volume '100 L' --speed '0.711 rev/s' --cells 54",
           "gibbsflow vessel tank.json --speed 18 --kinematic-viscosity 2e-6 --checkpoint tank.state --save flow.json"},
          runVessel};
}

}  // namespace gibbsflow::cli
