#include "app/python/engine/work.hpp"

#include "app/python/engine/models.hpp"
#include "app/python/engine/plain.hpp"

namespace gibbsflow::python {
namespace {

using Access = RunStore::Access;
using Stop = const std::stop_token&;

std::vector<Message> joined(std::vector<Message> first, std::span<const Message> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Messages, and whether they end in bad input or in no answer.
Value verdictOf(SolveStatus status, std::span<const Message> messages) {
  const char* ending = status == SolveStatus::solved ? "done" : status == SolveStatus::badFormula ? "bad" : "failed";
  return Value::object({{"ending", ending}, {"messages", plain(messages)}});
}

Value columnsOf(std::span<const Tag> tags) {
  Value columns = Value::list();
  for (const Tag& tag : tags) columns.items().push_back(Value::list({tag.text, tag.dimension->symbol}));
  return columns;
}

Value columnsOf(std::span<const ReportColumn> stored) {
  Value columns = Value::list();
  for (const ReportColumn& column : stored) columns.items().push_back(Value::list({column.title, column.unit}));
  return columns;
}

/// All of a study's outcome but its cases.
template <typename Columns>
Value studyOf(StudyType type, const Columns& inputs, const Columns& outputs, const Findings& findings) {
  return Value::object({{"type", nameOf(type)},
                        {"inputs", columnsOf(inputs)},
                        {"outputs", columnsOf(outputs)},
                        {"findings", plain(findings)}});
}

}  // namespace

Work checking(Project project) {
  return [own = std::move(project)](Stop, Progress&) {
    return Outcome{.flowsheet = std::const_pointer_cast<Flowsheet>(Flowsheet::check(own, registry()))};
  };
}

Work solving(Project project, std::shared_ptr<const Solution> start, std::vector<std::string> edited,
             bool withStability) {
  return [own = std::move(project), earlier = std::move(start), tags = std::move(edited), withStability](
             Stop stop, Progress& progress) mutable {
    const auto flowsheet = Flowsheet::compile(std::move(own), registry());
    const auto count = [&progress](const PassRecord& record) { progress.done = record.pass; };
    auto solution = std::make_shared<Solution>(solve(flowsheet, {earlier.get(), stop, count}));
    if (withStability) checkStability(*solution, StabilityCheck::quick, stop);
    const auto messages = joined(joined(flowsheet->messages(), effectMessages(*flowsheet, tags)), solution->messages);
    return Outcome{verdictOf(solution->status, messages), {solution}};
  };
}

Work findingOtherStates(std::shared_ptr<const Solution> solution) {
  return [known = std::move(solution)](Stop stop, Progress&) {
    Outcome outcome{Value::list()};
    for (Solution& other : findOtherStates(*known, stop)) {
      outcome.value.items().push_back(plain(other.messages));
      outcome.solutions.push_back(std::make_shared<Solution>(std::move(other)));
    }
    return outcome;
  };
}

Work checkingStability(std::shared_ptr<const Solution> solution) {
  return [solved = std::move(solution)](Stop stop, Progress&) {
    auto checked = std::make_shared<Solution>(*solved);
    checkStability(*checked, StabilityCheck::exact, stop);
    return Outcome{plain(checked->messages), {checked}};
  };
}

Work estimatingGridError(std::shared_ptr<const Solution> solution, std::vector<std::string> tags) {
  return [solved = std::move(solution), wanted = std::move(tags)](Stop stop, Progress&) {
    for (const std::string& tag : wanted) solved->flowsheet->resolve(tag);
    const GridError estimate(*solved, registry(), stop);
    Value errors = Value::list();
    for (const std::string& tag : wanted) errors.items().push_back(plain(TagValue{estimate.of(tag)}));
    return Outcome{Value::object({{"errors", std::move(errors)}, {"messages", plain(estimate.messages())}})};
  };
}

Work reporting(std::shared_ptr<const Solution> solution, Path report) {
  return [solved = std::move(solution), path = std::move(report)](Stop, Progress&) {
    FileGuard(solved->flowsheet->project()).writesReport(path);
    writeReport(solutionReportFor(*solved, path), path);
    return Outcome();
  };
}

Work studying(Project project, StudyRequest request) {
  return [own = std::move(project), asked = std::move(request)](Stop stop, Progress& progress) {
    const Value& written = asked.written.isNull() ? savedStudy(own, asked.name) : asked.written;
    Study study = readStudy(asked.name, written, Flowsheet::compile(own, registry()));
    if (!asked.mark.empty()) study.written["python"] = asked.mark;
    FileGuard guard(study);
    if (!asked.store.empty()) guard.writesStore(asked.store);
    if (!asked.report.empty()) guard.writesReport(asked.report);

    Value cases = Value::list();
    progress.total = static_cast<double>(study.caseCount);
    StudyOptions options{.jobs = asked.jobs, .stop = stop, .deliver = [&](const Case& each) {
                           cases.items().push_back(plain(each));
                           progress.done = static_cast<double>(cases.items().size());
                         }};
    std::optional<RunStore> runs;
    if (!asked.store.empty() || !asked.report.empty()) runs.emplace(asked.store, Access::create);
    const RunId id = runs ? runs->begin(study) : 0;
    if (runs) runs->attach(id, options);
    const Findings findings = runStudy(study, registry(), options);
    if (runs) runs->finish(id, findings);
    if (!asked.report.empty() && !stop.stop_requested()) writeReport(runReport(*runs, id), asked.report);

    Outcome outcome{studyOf(study.type, study.inputs, study.outputs, findings)};
    outcome.value["cases"] = std::move(cases);
    outcome.value["of_data"] = plain(joined(study.messages, notesOnPercentiles(study.outputs)));
    outcome.value["of_edits"] = plain(effectMessages(*study.flowsheet, asked.edited));
    outcome.project = projectWith(*study.flowsheet, registry(), findings.settings);
    return outcome;
  };
}

Work stirring(Value options, Path checkpoint) {
  return [given = std::move(options), state = std::move(checkpoint)](Stop stop, Progress& progress) {
    std::vector<Message> messages;
    const VesselProblem problem = readVesselProblem(given, messages);
    FileGuard guard;
    const Value* shape = given.find("vessel");
    if (shape != nullptr) guard.reads(pathFromUtf8(shape->text()), "the vessel file");
    if (!state.empty()) guard.writes(state, "the checkpoint");
    auto simulation = std::make_shared<VesselSimulation>(problem);
    if (!state.empty() && std::filesystem::exists(state)) simulation->resume(state);
    const auto count = [&progress](const VesselSimulation::Progress& now) {
      progress.total = now.total;
      progress.done = now.revolutions;
    };
    if (simulation->run({stop, count, state}) != VesselSimulation::Outcome::finished) {
      messages.push_back({Severity::error, "", "the simulation blew up, so there is no result; try more cells"});
      return Outcome{verdictOf(SolveStatus::notConverged, messages)};
    }
    const VesselResults results = simulation->results();
    Outcome outcome{.value = verdictOf(SolveStatus::solved, joined(messages, results.messages)), .vessel = simulation};
    Value figures = Value::list();
    for (const VesselFigure& figure : results.figures) {
      figures.items().push_back(Value::list({figure.tag, figure.value, figure.error, figure.unit, figure.label}));
    }
    Value sizes = Value::list();
    for (const VesselResults::Size& size : results.sizes) {
      sizes.items().push_back(Value::listOf({size.volume, 60 * size.speed, size.beta0Mean, size.beta0MeanError,
                                             size.beta0Observed, size.beta0ObservedError}));
    }
    outcome.value["figures"] = std::move(figures);
    outcome.value["sizes"] = std::move(sizes);
    outcome.value["command"] = problem.command(shape != nullptr ? shape->text() : "");
    return outcome;
  };
}

Work readingSizes(Path file, std::string text, SizeOptions options) {
  return [path = std::move(file), table = std::move(text), chosen = std::move(options)](Stop, Progress&) {
    return Outcome{plain(path.empty() ? parseSizeAnalysis(table, "table", chosen) : readSizeAnalysis(path, chosen))};
  };
}

Work listingRuns(Path store) {
  return [file = std::move(store)](Stop, Progress&) { return Outcome{plain(runList(RunStore(file, Access::read)))}; };
}

Work readingRun(Path store, RunId id) {
  return [file = std::move(store), id](Stop, Progress& progress) {
    const RunStore runs(file, Access::read);
    const Run run = runs.run(id);
    progress.total = static_cast<double>(run.finishedCases);
    Outcome outcome{studyOf(run.type, run.inputs, run.outputs, run.findings)};
    outcome.value["cases"] = Value::list();
    std::vector<Value>& cases = outcome.value["cases"].items();
    runs.forEachCase(id, [&](const Case& each) {
      stopIfAsked();
      cases.push_back(plain(each));
      progress.done = static_cast<double>(cases.size());
    });
    return outcome;
  };
}

Work exportingRun(Path store, RunId id, Path report) {
  return [file = std::move(store), id, output = std::move(report)](Stop, Progress&) {
    const RunStore runs(file, Access::read);
    FileGuard guard;
    guard.reads(runs.run(id), runs);
    guard.writesReport(output);
    writeReport(runReport(runs, id), output);
    return Outcome();
  };
}

Work reopeningRun(Path store, RunId id, std::optional<std::size_t> caseNumber, Path spareFolder) {
  return [file = std::move(store), id, caseNumber, spare = std::move(spareFolder)](Stop, Progress&) {
    const RunStore runs(file, Access::read);
    const Project project = reopen(runs, id, caseNumber, registry(), spare / runs.run(id).fingerprint);
    return Outcome{.project = untitledCopy(project, registry())};
  };
}

}  // namespace gibbsflow::python
