#include "app/cli/study_commands.hpp"

#include <fmt/core.h>

#include <array>
#include <ostream>

#include "app/cli/solving.hpp"
#include "app/cli/studying.hpp"
#include "core/base/system.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow::cli {
namespace {

using enum SharedOption;

const Option varyOption{"--vary", "TAG=FROM:TO:COUNT[:log]",
                        "A parameter to vary; with several, the last changes fastest", false, true};
const Option targetOption{"--target", "TAG=VALUE", "A result and the value that it must have", true, true};
const Option deviationOption{"--sd", "TAG=VALUE",
                             "A measurement's standard deviation, such as 1.5um or 3%; by default 2%", false, true};
const Option parameterOption{"--parameter", "TAG[=LOW:HIGH]",
                             "A parameter to try; by default, all that the project gives", false, true};
const Option sheetOption{"--sheet", "NAME",
                         "The table's sheet, by name or number; otherwise the one with the most tags"};
const std::string maximiseName = "--maximise,--maximize";
const std::string minimiseName = "--minimise,--minimize";

ExitStatus runSweep(const Arguments& arguments, Console console) {
  Value study = Value::object({{"vary", Value::list()}});
  for (std::string typed : arguments.all(varyOption.name)) {
    const bool logarithmic = typed.ends_with(":log");
    if (logarithmic) typed.erase(typed.rfind(':'));
    Value axis = typedGroup(varyOption, typed, {"from", "to", "count"});
    if (logarithmic) axis["log"] = true;
    study["vary"].items().push_back(std::move(axis));
  }
  if (const auto table = arguments.one("--cases")) study["data"] = *table;
  if (const auto sheet = arguments.one(sheetOption.name)) study["sheet"] = *sheet;
  return runTypedStudy(StudyType::sweep, study, arguments, console);
}

Value adjusting(const Arguments& arguments) {
  return Value::object({{"adjust", typedGroups(arguments, adjustOption(), {"low", "high"})}});
}

ExitStatus runTune(const Arguments& arguments, Console console) {
  Value study = adjusting(arguments);
  study["targets"] = typedGroups(arguments, targetOption, {"value"});
  return runTypedStudy(StudyType::tune, study, arguments, console);
}

/// "FILE" or "FILE#SHEET".
Value typedCourse(const std::string& typed) {
  const std::size_t mark = typed.rfind('#');
  std::error_code unknown;
  if (mark == std::string::npos || std::filesystem::exists(pathFromUtf8(typed), unknown)) return typed;
  return Value::object({{"data", typed.substr(0, mark)}, {"sheet", typed.substr(mark + 1)}});
}

ExitStatus runFit(const Arguments& arguments, Console console) {
  Value study = adjusting(arguments);
  if (arguments.has("--data") == arguments.has("--course"))
    throw InputError("",
                     "say what to fit to: either surveys, with --data FILE, or courses in time, with --course FILE");
  if (const auto surveys = arguments.one("--data")) study["data"] = *surveys;
  study["courses"] = Value::list();
  for (const std::string& typed : arguments.all("--course")) study["courses"].items().push_back(typedCourse(typed));
  if (const auto from = arguments.one("--from")) study["from"] = *from;
  study["hold_back"] = Value::list({arguments.all("--hold-back").begin(), arguments.all("--hold-back").end()});
  if (const auto sheet = arguments.one(sheetOption.name)) study["sheet"] = *sheet;
  study["sd"] = typedGroups(arguments, deviationOption, {"value"});
  return runTypedStudy(StudyType::fit, study, arguments, console);
}

Value typedLimit(const std::string& typed) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> signs{{{"<=", "at_most"},
                                                                                {">=", "at_least"},
                                                                                {"≤", "at_most"},
                                                                                {"≥", "at_least"},
                                                                                {"<", "at_most"},
                                                                                {">", "at_least"}}};
  const Option form{"--subject-to", "TAG<=VALUE or TAG>=VALUE"};
  for (const auto& [sign, key] : signs) {
    const std::size_t at = typed.rfind(sign);
    if (at == std::string::npos || at + sign.size() == typed.size()) continue;
    return typedGroup(form, typed.substr(0, at) + "=" + typed.substr(at + sign.size()), {key});
  }
  throw InputError(form.name, fmt::format("\"{}\" is not {}; in a shell, put it in quotes", typed, form.value));
}

ExitStatus runOptimise(const Arguments& arguments, Console console) {
  Value study = adjusting(arguments);
  if (const auto tag = arguments.one(maximiseName)) study["maximise"] = listedTag(*tag);
  if (const auto tag = arguments.one(minimiseName)) study["minimise"] = listedTag(*tag);
  study["subject_to"] = Value::list();
  for (const std::string& typed : arguments.all("--subject-to"))
    study["subject_to"].items().push_back(typedLimit(typed));
  return runTypedStudy(StudyType::optimise, study, arguments, console);
}

ExitStatus runSensitivity(const Arguments& arguments, Console console) {
  Value study = Value::object({{"of", listedTag(*arguments.one("--of"))}, {"parameters", Value::list()}});
  for (const std::string& typed : arguments.all(parameterOption.name)) {
    const bool hasBounds = typed.find('=', 1) != std::string::npos;
    study["parameters"].items().push_back(hasBounds ? typedGroup(parameterOption, typed, {"low", "high"})
                                                    : listedTag(typed));
  }
  if (const auto step = arguments.one("--step")) study["step"] = parseTyped(*step);
  return runTypedStudy(StudyType::sensitivity, study, arguments, console);
}

ExitStatus runStudyCommand(const Arguments& arguments, Console console) {
  const Project project = loadProject(arguments, console);
  if (const auto name = arguments.one("NAME")) return runSavedStudy(project, *name, arguments, console);
  ReportTable table{"Studies", {{"Study"}, {"Type"}, {"Note"}}};
  for (const Member& saved : savedStudies(project)) {
    Value study = saved.value;
    table.rows.push_back({saved.key, study["type"].text(), study["note"].text()});
  }
  console.out << (table.rows.empty() ? "The project has no saved studies.\n" : tableText(table));
  return ExitStatus::done;
}

}  // namespace

Command sweepCommand() {
  return {"sweep",
          "Solve a grid or a table of cases, and print CSV",
          studyOptions({varyOption,
                        {"--cases", "FILE.csv", "A table with parameters' tags as its header, a case to a row"},
                        sheetOption},
                       {shard, saveStudy}),
          {"gibbsflow sweep plant.json --vary agglomerator.agglomeration.factor=0:4:17 --get product.d50",
           "gibbsflow sweep plant.json --cases cases.csv --get product.solids --store runs.sqlite --shard 1/4"},
          runSweep};
}

Command tuneCommand() {
  return {"tune",
          "Adjust parameters until results meet their targets",
          studyOptions({adjustOption(), targetOption}, {save, saveStudy}),
          {"gibbsflow tune plant.json --adjust agglomerator.agglomeration.factor=0:4 --target product.passing_45=5"},
          runTune};
}

Command fitCommand() {
  return {"fit",
          "Fit parameters to plant surveys or to courses in time, with confidence intervals",
          studyOptions({adjustOption(),
                        {"--data", "FILE.csv", "A survey to a row, with tags as the header; text or a workbook"},
                        {"--course", "FILE[#SHEET]",
                         "Or one experiment in time: a table with times, parameters and results", false, true},
                        {"--from", "steady|initial|first-row",
                         "Where each course starts; by default initial, if any vessel has that group"},
                        {"--hold-back", "NAMES|ROWS|SHARE",
                         "Leave these out of the fit and predict them: March,April or 5-8 or 25%", false, true},
                        sheetOption,
                        deviationOption},
                       {save, saveStudy}),
          {"gibbsflow fit plant.json --adjust agglomerator.agglomeration.factor=0.1:4 --data surveys.csv",
           "gibbsflow fit flask.json --adjust flask.growth.factor=0.1:10 --course 60C.csv --course 70C.csv --course "
           "80C.csv --hold-back 70C"},
          runFit};
}

Command optimiseCommand() {
  return {"optimise",
          "Find the best value of a result, under limits on others",
          studyOptions({adjustOption(),
                        {maximiseName, "TAG", "The result to make as large as possible"},
                        {minimiseName, "TAG", "Or the one to make as small as possible"},
                        {"--subject-to", "'TAG<=VALUE'", "A limit on a result, with <= or >=", false, true}},
                       {save, saveStudy}),
          {"gibbsflow optimise plant.json --adjust T1.temperature=70:82 --maximise product.solids "
           "--subject-to 'product.passing_45<=5'"},
          runOptimise};
}

Command sensitivityCommand() {
  return {"sensitivity",
          "Rank the parameters by how much they move a result",
          studyOptions({{"--of", "TAG", "The result", true},
                        parameterOption,
                        {"--step", "SHARE", "How far each is moved up and down; by default 5%, and temperatures 1 K"}},
                       {saveStudy}),
          {"gibbsflow sensitivity plant.json --of product.d50 --report sensitivity.xlsx"},
          runSensitivity};
}

Command studyCommand() {
  return {"study",
          "Run a study that is saved in the project, or list them",
          studyOptions({{"NAME", "", "The study; without it, they are listed"}}, {save, shard}),
          {"gibbsflow study plant.json Agglomeration"},
          runStudyCommand};
}

}  // namespace gibbsflow::cli
