#include "units/stirred_vessel/paper/folder.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/base/text/files.hpp"
#include "core/model/project/json.hpp"
#include "units/stirred_vessel/paper/page.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;

/// Visits every number of the results with its key, for writing and for reading alike.
template <typename Results, typename Visit>
void forEachNumber(Results& results, Visit visit) {
  for (auto& figure : results.figures) {
    visit(std::string(figure.tag), figure.value);
    visit(fmt::format("{}.error", figure.tag), figure.error);
  }
  for (std::size_t i = 0; i < results.sizes.size(); ++i) {
    auto& size = results.sizes[i];
    for (const auto& [key, number] : {std::pair{"volume", &size.volume},
                                      {"speed", &size.speed},
                                      {"mean_shear", &size.meanShear},
                                      {"beta0_mean", &size.beta0Mean},
                                      {"beta0_mean.error", &size.beta0MeanError},
                                      {"beta0_observed", &size.beta0Observed},
                                      {"beta0_observed.error", &size.beta0ObservedError}})
      visit(fmt::format("sizes.{}.{}", i + 1, key), *number);
  }
}

}  // namespace

PaperFolder::PaperFolder(fs::path path) : path_(std::move(path)) {
  for (const char* part : {"runs", "flows", "images"}) {
    std::error_code fault;
    fs::create_directories(path_ / part, fault);
    if (fault) throw InputError("", "the folder cannot be made: " + fault.message(), {utf8(path_)});
  }
}

fs::path PaperFolder::fileOf(const PaperRun& run, std::string_view ending) const {
  return path_ / "runs" / pathFromUtf8(run.name + std::string(ending));
}

fs::path PaperFolder::checkpointOf(const PaperRun& run) const {
  return fileOf(run, ".state");
}

void PaperFolder::load(PaperRun& run) const {
  if (!fs::exists(fileOf(run, ".results.json")) || !fs::exists(fileOf(run, ".flow.json"))) return;
  run.results.flow = SimulatedFlow::load(fileOf(run, ".flow.json"));
  const Value numbers = parseJson(readFile(fileOf(run, ".results.json"), limits::mebibyte));
  const Value* command = numbers.find("command");
  bool whole = command != nullptr && command->text() == run.problem.command();
  run.results.sizes.resize(run.problem.sizes().size());
  forEachNumber(run.results, [&](const std::string& key, double& number) {
    const Value* found = numbers.find(key);
    whole = whole && found != nullptr;
    number = whole && found->isNumber() ? found->number() : NAN;
  });
  run.finished = whole;
}

void PaperFolder::save(const PaperRun& run) const {
  Value numbers = Value::object({{"command", run.problem.command()}});
  forEachNumber(run.results, [&](const std::string& key, double number) {
    numbers[key] = std::isfinite(number) ? Value(number) : Value();
  });
  run.results.flow.save(fileOf(run, ".flow.json"));
  writeFileAtomically(fileOf(run, ".results.json"), formatJson(numbers) + '\n');
  fs::remove(checkpointOf(run));
}

fs::path PaperFolder::publish(const PaperSettings& settings, std::span<const PaperRun> runs) const {
  std::map<std::string, const SimulatedFlow*> finest;
  for (const PaperRun& run : runs) {
    const SimulatedFlow& flow = run.results.flow;
    if (!run.finished || run.problem.seed != 1) continue;
    const SimulatedFlow*& best = finest[run.name.substr(0, run.name.rfind('_'))];
    if (best == nullptr || best->cells < flow.cells) best = &flow;
  }
  for (const auto& [name, flow] : finest) flow->save(path_ / "flows" / pathFromUtf8(name + ".json"));
  writeFileAtomically(path_ / "images" / "vessel-paper.svg", paperPlot(runs));
  fs::path page = path_ / "vessel-paper.md";
  writeFileAtomically(page, paperPage(settings, runs));
  return page;
}

}  // namespace gibbsflow
