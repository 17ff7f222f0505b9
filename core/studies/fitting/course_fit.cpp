#include <fmt/core.h>

#include <algorithm>

#include "core/base/system.hpp"
#include "core/dynamics/timeline.hpp"
#include "core/studies/fitting/fit_plans.hpp"
#include "core/studies/fitting/hold_back.hpp"
#include "core/studies/measured_course.hpp"
#include "core/studies/schedule.hpp"
#include "core/studies/search_findings.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/table_source.hpp"

namespace gibbsflow {
namespace {

/// Slopes come from the difference of two runs, so these are made far more exactly than one that is only looked at.
constexpr double stepTolerance = 1e-8;
constexpr double errorOfARun = 1e-7;

/// "batch 2: flask.d50 at 4 h"
std::string titleOfObservation(const Observation& observation) {
  return fmt::format("{}: {} at {:.6g} h", observation.experiment, observation.result.text,
                     observation.time.value_or(0));
}

/// A course, and those of its observations that one run is to give.
struct Trial {
  const MeasuredCourse* course;
  std::span<const Observation> observations;

  CoursePlan plan(StartFrom from) const {
    CoursePlan made{.from = from, .tolerance = stepTolerance};
    for (const Observation& observation : observations) {
      if (made.times.empty() || made.times.back() != observation.time)
        made.times.push_back(observation.time.value_or(0));
    }
    std::ranges::copy_if(course->changes, std::back_inserter(made.changes),
                         [&](const Change& change) { return change.time <= made.end(); });
    return made;
  }

  std::shared_ptr<const Flowsheet> flowsheet(const Project& project, const Registry& registry) const {
    return Flowsheet::compile(withSettings(project, registry, course->settings), registry);
  }

  /// Adds the model's value of each observation, or why there is none.
  void run(const Project& project, const Registry& registry, StartFrom from, const std::stop_token& stop,
           Response& response) const {
    auto next = observations.begin();
    CourseOptions options{.stop = stop};
    options.row = [&](double time, const Solution& now) {
      for (; next != observations.end() && next->time == time; ++next) {
        const Value cell = cellIn(now, next->result.text);
        response.values.push_back(cell.number());
        if (!cell.isNumber() && response.exists()) response.failure = titleOfObservation(*next) + " is undefined";
      }
    };
    const CourseOutcome outcome = simulate(flowsheet(project, registry), registry, plan(from), options);
    if (!outcome.finished()) response.failure = fmt::format("{}: {}", course->name, plainLine(outcome.messages.back()));
    for (const Message& message : outcome.messages) {
      if (message.severity == Severity::warning)
        response.warnings += fmt::format("{}: {}\n", course->name, plainLine(message));
    }
  }
};

/// A case is one set of values of the adjusted parameters, and its outputs are the fitted observations of all courses.
struct CourseFit {
  std::vector<Adjustment> adjustments;
  StartFrom from = StartFrom::whicheverIsGiven;
  std::vector<MeasuredCourse> courses;
  std::vector<Trial> fitted;
  std::vector<Trial> heldBack;
  FitData data{.noun = "course"};

  Response respond(const CaseRunner& runner, std::span<const Trial> trials, const Row& point,
                   const std::stop_token& stop) const {
    const Study& study = runner.study();
    Response response;
    try {
      const Project project =
          withStudyTolerance(projectWith(*study.flowsheet, runner.registry(), study.inputs, point), study);
      for (const Trial& trial : trials) {
        if (response.exists()) trial.run(project, runner.registry(), from, stop, response);
      }
    } catch (const InputError& error) {
      response.failure = "bad input: " + plainLine(error.messages().front());
    }
    return response;
  }

  Findings run(CaseRunner& runner) const {
    // A fault of a table is bad input, whatever the adjusted values are.
    for (const MeasuredCourse& course : courses) {
      const Trial whole{&course, course.observations};
      const CoursePlan plan = whole.plan(from);
      const Timeline checked(whole.flowsheet(runner.study().flowsheet->project(), runner.registry()), runner.registry(),
                             plan);
    }
    runner.solveWith([&](Case& each, const std::stop_token& stop) {
      Response response = respond(runner, fitted, each.inputs, stop);
      each.status = response.exists() ? solvedStatus : response.failure;
      each.warnings = std::move(response.warnings);
      if (response.exists()) each.outputs.assign(response.values.begin(), response.values.end());
    });
    Search search = searchCases(adjustments, runner);
    search.setNoise(errorOfARun);
    return fitObservations(search, data,
                           [&](const Row& point) { return respond(runner, heldBack, point, runner.stop()); });
  }

  /// A share is of the last times of each course.
  void divide(const StudyReader& in, std::span<const Experiment> experiments) {
    const HoldBack held = readHoldBack(in, experiments, data.noun);
    for (std::size_t i = 0; i < courses.size(); ++i) {
      const std::span<const Observation> all = courses[i].observations;
      const std::vector<double> times = Trial{&courses[i], all}.plan(from).times;
      const std::size_t late = held.named[i] ? times.size() : held.shareOf(times.size());
      const auto firstHeld = std::ranges::partition_point(
          all, [&](const Observation& each) { return late == 0 || each.time < times[times.size() - late]; });
      if (firstHeld != all.begin()) fitted.push_back({&courses[i], {all.begin(), firstHeld}});
      if (firstHeld != all.end()) heldBack.push_back({&courses[i], {firstHeld, all.end()}});
      data.fitted.insert(data.fitted.end(), all.begin(), firstHeld);
      data.heldBack.insert(data.heldBack.end(), firstHeld, all.end());
    }
    data.experiments = fitted.size();
    data.heldBackInWords = namedInWords(held.named, experiments, data.noun);
    if (held.share == 0) return;
    if (data.heldBack.empty())
      in.refuse(*in.root().find("hold_back"), "", "to hold back: no course is measured at more than one time");
    const std::string part = fmt::format("the last {:.3g} % of the times of each", 100 * held.share);
    data.heldBackInWords += data.heldBackInWords.empty() ? part + " course" : ", and " + part + " other";
  }
};

/// Named by the user, or after its file and sheet, or by its number.
Experiment experimentOf(const Value& written, int number, std::span<const Experiment> earlier) {
  const auto textAt = [&](std::string_view key) {
    return written.find(key) != nullptr ? written.find(key)->text() : "";
  };
  Experiment experiment{textAt("name"), number, written.isText() ? written.text() : textAt("data")};
  if (experiment.name.empty() && !experiment.file.empty()) {
    experiment.name = utf8(pathFromUtf8(experiment.file).stem());
    if (!textAt("sheet").empty()) experiment.name += "#" + textAt("sheet");
  }
  if (experiment.name.empty()) experiment.name = fmt::format("course {}", number);
  if (std::ranges::count(earlier, experiment.name, &Experiment::name) > 0)
    experiment.name += fmt::format(" ({})", number);
  return experiment;
}

}  // namespace

const FitData& planCourseFit(StudyReader& in, const std::vector<Adjustment>& adjustments, const Deviations& deviations,
                             Study& study) {
  const auto fit = std::make_shared<CourseFit>();
  fit->adjustments = adjustments;
  const CourseStart start = readCourseStart(in);
  fit->from = start.from;
  std::vector<Experiment> experiments;
  in.each("courses", "name at least one course to fit", [&](const Value& item) {
    experiments.push_back(experimentOf(item, static_cast<int>(experiments.size()) + 1, experiments));
    const MeasuredCourse& course = fit->courses.emplace_back(
        readMeasuredCourse(experiments.back().name, tableSourceOf(in, item), in.flowsheet(), deviations, start));
    std::ranges::copy(course.files, std::back_inserter(study.dataFiles));
    addFilesOfChanges(course.settings, study);
    addFilesOfChanges(course.changes, study);
    std::ranges::copy(course.messages, std::back_inserter(study.messages));
    for (const Tag& tag : study.inputs) {
      if (std::ranges::count(course.settings, tag.text, &Change::tag) +
              std::ranges::count(course.changes, tag.text, &Change::tag) >
          0)
        in.refuse(item, tag.text,
                  fmt::format("the course \"{}\" sets this, so it cannot also be adjusted", course.name));
    }
  });
  in.throwFaults();
  fit->divide(in, experiments);
  for (const Observation& observation : fit->data.fitted)
    study.outputs.emplace_back(observation.result).text = titleOfObservation(observation);
  study.carryOut = [fit](CaseRunner& runner) { return fit->run(runner); };
  return fit->data;
}

}  // namespace gibbsflow
