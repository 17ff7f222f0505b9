#include "app/cli/studying.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <ostream>

#include "app/cli/progress.hpp"
#include "app/cli/solving.hpp"
#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/dynamics/stability.hpp"
#include "core/model/flowsheet/percentile_notes.hpp"
#include "core/model/flowsheet/scenarios.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/named_files.hpp"
#include "core/results/file_guard.hpp"
#include "core/results/reports/csv.hpp"
#include "core/results/reports/run_report.hpp"
#include "core/studies/project_files.hpp"
#include "core/studies/run_in_time.hpp"
#include "core/studies/settings.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

constexpr std::size_t mostJobs = 1024;

/// For options that only some of the commands have.
std::optional<std::string> given(const Arguments& arguments, const std::string& name) {
  return arguments.values.contains(name) ? arguments.one(name) : std::nullopt;
}

std::optional<std::filesystem::path> givenPath(const Arguments& arguments, const std::string& name) {
  const std::optional<std::string> text = given(arguments, name);
  return text ? std::optional(pathFromUtf8(*text)) : std::nullopt;
}

Shard typedShard(const std::string& typed) {
  const std::size_t slash = typed.find('/');
  if (slash == std::string::npos) throw InputError("--shard", fmt::format("\"{}\" is not K/N, such as 2/8", typed));
  const std::size_t parts = typedCount("--shard", typed.substr(slash + 1), limits::sweepCases);
  return {typedCount("--shard", typed.substr(0, slash), parts), parts};
}

bool adjustsParameters(StudyType type) {
  return type == StudyType::tune || type == StudyType::fit || type == StudyType::optimise;
}

Row headingsOf(const Study& study) {
  Row tags;
  for (const auto* list : {&study.inputs, &study.outputs}) {
    for (const Tag& tag : *list) tags.emplace_back(tag.text);
  }
  return tags;
}

Row valuesOf(const Case& each) {
  Row row = each.inputs;
  for (const Value& cell : each.outputs) row.push_back(cell.isNull() && each.solved() ? "undefined" : cell);
  return row;
}

/// One run of a study from the command line. Making it checks all that can be checked before solving.
class StudyRun {
 public:
  StudyRun(const Study& study, const Arguments& arguments, Console console)
      : study_(study),
        console_(console),
        arguments_(arguments),
        save_(givenPath(arguments, "--save")),
        report_(givenPath(arguments, "--report")) {
    if (const auto jobs = given(arguments, "--jobs")) {
      options_.jobs = static_cast<unsigned>(typedCount("--jobs", *jobs, mostJobs));
    }
    if (const auto shard = given(arguments, "--shard")) {
      if (study.type != StudyType::sweep) throw InputError("--shard", "only a sweep can be split");
      options_.shard = typedShard(*shard);
    }
    if (save_ && !adjustsParameters(study.type)) throw InputError("--save", "this study adjusts nothing to save");
    FileGuard guard(study);
    const std::optional<std::filesystem::path> store = givenPath(arguments, "--store");
    if (store) guard.writesStore(*store);
    if (save_) guard.writesProject(*save_);
    if (report_) guard.writesReport(*report_);
    if (store || report_) store_.emplace(store.value_or(""), RunStore::Access::create);
  }

  ExitStatus run() {
    if (study_.type == StudyType::simulate) return followInTime();
    const bool inTime = study_.written.find("courses") != nullptr;
    for (const Message& message : inTime ? messagesInTime(*study_.flowsheet) : study_.flowsheet->messages()) {
      if (message.severity == Severity::notice) printMessages({&message, 1}, console_);
    }
    printMessages(study_.messages, console_);
    printMessages(notesOnPercentiles(study_.outputs), console_);
    const RunId id = store_ ? beginInStore() : 0;
    const Findings findings = carryOut();
    if (store_) store_->finish(id, findings);
    for (const std::string& warning : findings.warnings) console_.err << "warning: " << warning << '\n';

    const bool done = findings.status == StudyStatus::done && (study_.type == StudyType::sweep || print(findings));
    if (study_.type == StudyType::sweep) {
      console_.err << findings.verdict << '\n';
    } else if (findings.status != StudyStatus::done) {
      console_.err << "error: " << findings.verdict << '\n';
    }
    if (done && save_) toSave(findings).save(*save_);
    if (report_) writeReport(runReport(*store_, id), *report_);
    return done ? ExitStatus::done : ExitStatus::notReached;
  }

 private:
  RunId beginInStore() {
    const RunId id = store_->begin(study_);
    store_->attach(id, options_);
    if (const std::size_t kept = store_->run(id).finishedCases; kept > 0) {
      console_.err << fmt::format("Resuming run {} of the store: {} of its cases are already there.\n", id, kept);
    }
    return id;
  }

  /// Prints the rows as they are reached.
  ExitStatus followInTime() {
    const std::shared_ptr<const Flowsheet> start = startOfRun(study_, standardUnits());
    printMessages(notesOnPercentiles(study_.outputs), console_);
    printMessages(study_.messages, console_);
    printMessages(messagesInTime(*start), console_);
    std::optional<RunId> id;
    const auto begin = [&] {  // not before the changes have been checked
      if (id) return;
      id = store_ ? store_->begin(study_) : 0;
      console_.out << csvLine(headingsOf(study_));
    };

    StatusLine status(console_);
    const auto tell = [&](double time) {
      status.tell([&](double seconds) {
        return fmt::format("{:.6g} of {:.6g} h, after {:.0f} s", time, study_.inTime->plan.end(), seconds);
      });
    };
    const auto give = [&](const Case& row) {
      status.makeRoom();
      begin();
      if (store_) store_->keep(*id, row);
      // Flushed, so that a run that is killed has printed whole rows.
      if (!(console_.out << courseLine(row)).flush()) throw InputError("", "the run was stopped");
      tell(row.inputs.front().number());
    };
    const os::Interruption interruption;
    const CourseOutcome outcome =
        runInTime(study_, start, standardUnits(), {.progress = tell, .stop = interruption.token()}, give);
    status.makeRoom();
    begin();
    printMessages(outcome.messages, console_);
    if (store_) store_->finish(*id, findingsOfRun(study_, outcome));
    if (report_) writeReport(runReport(*store_, *id), *report_);
    if (outcome.status == SolveStatus::badFormula) return ExitStatus::badInput;
    return outcome.finished() ? ExitStatus::done : ExitStatus::notReached;
  }

  Findings carryOut() {
    const bool isSweep = study_.type == StudyType::sweep;
    Progress progress(console_, options_.shard.size(study_.caseCount));
    if (isSweep) console_.out << sweepHeader(headingsOf(study_));
    options_.deliver = [&](const Case& each) {
      if (isSweep) {
        progress.makeRoom();
        // Flushed, so that a sweep that is killed has printed whole rows.
        if (!(console_.out << sweepLine(each)).flush()) throw InputError("", "the sweep was stopped");
      }
      progress.count(each);
    };
    Findings findings = runStudy(study_, standardUnits(), options_);
    progress.makeRoom();
    if (!adjustsParameters(study_.type)) progress.printWarnings();
    return findings;
  }

  Project adjusted(const Findings& findings) const {
    return projectWith(*study_.flowsheet, standardUnits(), findings.settings);
  }

  /// What is found in a scenario is saved in that scenario, and the base stays as it was.
  Project toSave(const Findings& findings) const {
    const std::string scenario = arguments_.one("--scenario").value_or(std::string(baseScenario));
    if (scenario == baseScenario) return adjusted(findings);
    Project project = Project::load(study_.flowsheet->project().path());
    recordScenario(project, standardUnits(), scenario, adjusted(findings));
    return project;
  }

  /// With tags to get, standard output holds only lines of tags, and the summary goes to standard error.
  bool print(const Findings& findings) const {
    std::string lines;
    for (const Setting& setting : findings.settings) {
      lines += tagLine(study_.flowsheet->resolve(setting.tag), {setting.value}) + '\n';
    }
    const Value* wanted = study_.written.find("get");
    if (wanted == nullptr || wanted->items().empty()) {
      console_.out << lines << (lines.empty() ? "" : "\n") << findingsText(findings);
      return true;
    }
    console_.err << findingsText(findings);
    Solution solution = solve(Flowsheet::compile(withStudyTolerance(adjusted(findings), study_), standardUnits()));
    if (!solution.solved()) {
      console_.err << "error: there are no results to get: " << solution.statusText() << '\n';
      return false;
    }
    for (const Value& item : wanted->items()) {
      const Tag tag = solution.flowsheet->resolve(tagOfItem(item));
      printMessages(notesOnPercentiles({&tag, 1}), console_);
      if (needsStability(tag) && !solution.stability) checkStability(solution, StabilityCheck::exact);
      lines += tagLine(tag, solution.read(tag)) + '\n';
    }
    console_.out << lines;
    return true;
  }

  const Study& study_;
  Console console_;
  const Arguments& arguments_;
  std::optional<std::filesystem::path> save_;
  std::optional<std::filesystem::path> report_;
  StudyOptions options_;
  std::optional<RunStore> store_;
};

void addRequestedTags(Value& written, const Arguments& arguments) {
  for (const std::string& tag : arguments.all("--get")) {
    if (written.find("get") == nullptr) written["get"] = Value::list();
    written["get"].items().push_back(listedTag(tag));
  }
}

}  // namespace

std::vector<Option> studyOptions(std::vector<Option> own, std::initializer_list<SharedOption> shared) {
  const auto has = [shared](SharedOption option) { return std::ranges::count(shared, option) > 0; };
  if (has(SharedOption::save)) own.push_back({"--save", "FILE", "Write the project with the adjusted values"});
  own.push_back({"--store", "FILE.sqlite", "Keep every case in a run store; the same command then resumes"});
  own.push_back({"--report", "FILE.xlsx|FILE.csv", "Write the study as a workbook with charts, or as CSV"});
  own.push_back({"--jobs", "N", "Threads to use; by default, all cores"});
  if (has(SharedOption::shard)) own.push_back({"--shard", "K/N", "Run only part K of N of a sweep, from 1/N"});
  if (has(SharedOption::saveStudy)) own.push_back({"--save-study", "NAME", "Also save this study in PROJECT"});
  return projectOptions(true, std::move(own));
}

Option adjustOption() {
  return {"--adjust", "TAG=LOW:HIGH", "A parameter to adjust, within bounds", true, true};
}

Value typedGroup(const Option& option, const std::string& typed, std::initializer_list<std::string_view> keys) {
  const std::size_t equals = typed.rfind('=');
  const auto refuse = [&] { throw InputError(option.name, fmt::format("\"{}\" is not {}", typed, option.value)); };
  if (equals == std::string::npos) refuse();
  std::string tag = typed.substr(0, equals);
  Value group = Value::object({{"tag", tag.erase(tag.find_last_not_of(' ') + 1)}});
  std::size_t mark = equals;
  for (const std::string_view key : keys) {
    if (mark == std::string::npos) refuse();
    const std::size_t begin = mark + 1;
    mark = typed.find(':', begin);
    if (begin == std::min(mark, typed.size())) refuse();
    group[key] = parseTyped(typed.substr(begin, mark - begin));
  }
  if (mark != std::string::npos) refuse();
  return group;
}

Value typedGroups(const Arguments& arguments, const Option& option, std::initializer_list<std::string_view> keys) {
  Value groups = Value::list();
  for (const std::string& typed : arguments.all(option.name)) groups.items().push_back(typedGroup(option, typed, keys));
  return groups;
}

std::size_t typedCount(std::string_view what, std::string_view typed, std::size_t most) {
  std::size_t count = 0;
  const char* end = typed.data() + typed.size();
  if (std::from_chars(typed.data(), end, count).ptr != end || count < 1 || count > most) {
    throw InputError(std::string(what), fmt::format("\"{}\" is not a whole number from 1 to {}", typed, most));
  }
  return count;
}

ExitStatus runTypedStudy(StudyType type, const Value& written, const Arguments& arguments, Console console) {
  Project project = loadProject(arguments, console);
  const std::filesystem::path path = project.path();
  Value whole = Value::object({{"type", nameOf(type)}});
  for (const Member& member : written.members()) {
    if (member.value != Value::list()) whole[member.key] = member.value;
  }
  forEachTableName(whole, [&](Value& file) { file = nameFromProject(pathFromUtf8(file.text()), path); });
  addRequestedTags(whole, arguments);

  const std::optional<std::string> name = arguments.one("--save-study");
  if (name) project.root()["studies"][*name] = whole;
  const Study study = readStudy(name.value_or(""), whole, Flowsheet::compile(std::move(project), standardUnits()));
  StudyRun checked(study, arguments, console);
  if (name) {
    Project withoutSettings = Project::load(path);
    withoutSettings.root()["studies"][*name] = whole;
    withoutSettings.save(path);
  }
  return checked.run();
}

ExitStatus runSavedStudy(const Project& project, const std::string& name, const Arguments& arguments, Console console) {
  Value written = savedStudy(project, name);
  if (written.isObject()) addRequestedTags(written, arguments);
  const Study study = readStudy(name, written, Flowsheet::compile(project, standardUnits()));
  return StudyRun(study, arguments, console).run();
}

std::string sweepHeader(Row tags) {
  tags.emplace_back("status");
  return csvLine(tags);
}

std::string sweepLine(const Case& each) {
  Row row = valuesOf(each);
  row.emplace_back(each.status);
  return csvLine(row);
}

std::string courseLine(const Case& each) {
  return csvLine(valuesOf(each));
}

std::string findingsText(const Findings& findings) {
  std::string text = findings.verdict + '\n';
  for (const ReportTable& table : findings.tables) text += '\n' + tableText(table);
  return text;
}

}  // namespace gibbsflow::cli
