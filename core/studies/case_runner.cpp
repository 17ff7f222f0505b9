#include "core/studies/case_runner.hpp"

#include <algorithm>
#include <condition_variable>
#include <map>
#include <thread>
#include <utility>

#include "core/base/system.hpp"
#include "core/dynamics/stability.hpp"
#include "core/studies/answer_check.hpp"
#include "core/studies/jumps.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

StudyOptions withJobs(StudyOptions options) {
  if (options.jobs == 0) options.jobs = os::usableCores();
  return options;
}

/// Enough for a row of a grid or a set of surveys, and fewer where each solution is large.
std::size_t startsToKeep(const Flowsheet& flowsheet, unsigned jobs) {
  return jobs + std::min<std::size_t>(32, 4000 / (flowsheet.streams().size() + 1));
}

std::string joined(std::span<const Message> messages, Severity severity, std::string_view separator) {
  std::string text;
  for (const Message& message : messages) {
    if (message.severity != severity) continue;
    if (!text.empty()) text += separator;
    text += plainLine(message);
  }
  return text;
}

}  // namespace

/// One call of `run`. Threads take short blocks of neighbouring cases, and may not get far ahead of the oldest
/// unfinished one, since the cases after it wait in memory for their turn.
class CaseRunner::Batch {
 public:
  Batch(CaseRunner& runner, std::size_t count, const InputsOf& inputsOf, const Visitor& visit)
      : runner_(runner),
        inputsOf_(inputsOf),
        visit_(visit),
        count_(count),
        threads_(std::min<std::size_t>(runner.options_.jobs, count)),
        blockSize_(std::clamp<std::size_t>(count / (8 * threads_), 1, 8)) {}

  void run() {
    const std::stop_callback forward(runner_.options_.stop, [this] { stop_.request_stop(); });
    {
      std::vector<std::jthread> others;
      for (std::size_t i = 1; i < threads_; ++i) others.emplace_back([this] { work(); });
      work();
    }
    if (error_) std::rethrow_exception(error_);
    if (delivered_ < count_) throw Cancelled();
  }

 private:
  void work() {
    try {
      while (const std::optional<std::size_t> first = takeBlock()) {
        const std::size_t end = std::min(*first + blockSize_, count_);
        for (std::size_t index = *first; index < end && !stop_.stop_requested(); ++index) runCase(index);
      }
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!error_) error_ = std::current_exception();
      stop_.request_stop();
    }
  }

  std::optional<std::size_t> takeBlock() {
    const std::size_t lead = 256 * threads_;
    std::unique_lock lock(mutex_);
    advanced_.wait(lock, stop_.get_token(), [&] { return taken_ < delivered_ + lead; });
    if (stop_.stop_requested() || taken_ >= count_) return std::nullopt;
    return std::exchange(taken_, taken_ + blockSize_);
  }

  void runCase(std::size_t index) {
    const StudyOptions& options = runner_.options_;
    const std::size_t number = runner_.nextNumber_ + index;
    Row inputs = inputsOf_(index);
    std::unique_lock lock(mutex_);
    std::optional<Case> result = options.recall ? options.recall(number) : std::nullopt;
    if (!result || result->inputs != inputs) {
      lock.unlock();
      result = runner_.solveCase(number, std::move(inputs), stop_.get_token());
      if (!result->solved() && stop_.stop_requested()) return;
      lock.lock();
      if (options.keep) options.keep(*result);
    }
    waiting_.emplace(index, std::move(*result));
    for (; waiting_.contains(delivered_); ++delivered_) {
      const Case next = std::move(waiting_.extract(delivered_).mapped());
      visit_(delivered_, next);
      if (options.deliver) options.deliver(next);
    }
    advanced_.notify_all();
  }

  CaseRunner& runner_;
  const InputsOf& inputsOf_;
  const Visitor& visit_;
  const std::size_t count_;
  const std::size_t threads_;
  const std::size_t blockSize_;
  std::stop_source stop_;

  std::mutex mutex_;  // guards what follows, and the calls to the study's functions
  std::condition_variable_any advanced_;
  std::size_t taken_ = 0;
  std::size_t delivered_ = 0;
  std::map<std::size_t, Case> waiting_;
  std::exception_ptr error_;
};

CaseRunner::CaseRunner(const Study& study, const Registry& registry, StudyOptions options)
    : study_(&study),
      registry_(&registry),
      options_(withJobs(std::move(options))),
      starts_(startsToKeep(*study.flowsheet, options_.jobs)) {}

void CaseRunner::run(std::size_t count, const InputsOf& inputsOf, const Visitor& visit) {
  if (count > 0) Batch(*this, count, inputsOf, visit).run();
  nextNumber_ += count;
}

void CaseRunner::give(const Case& finished) const {
  if (options_.keep) options_.keep(finished);
  if (options_.deliver) options_.deliver(finished);
}

Case CaseRunner::solveCase(std::size_t number, Row inputs, const std::stop_token& stop) {
  Case result{number, std::move(inputs), Row(study_->outputs.size())};
  if (solver_) {
    solver_(result, stop);
    return result;
  }
  try {
    Project project = projectWith(*study_->flowsheet, *registry_, study_->inputs, result.inputs);
    const auto flowsheet = Flowsheet::compile(withStudyTolerance(std::move(project), *study_), *registry_);
    const std::shared_ptr<const Solution> start = starts_.predicted(result.inputs);
    auto solution = std::make_shared<Solution>(solve(flowsheet, {.start = start.get(), .stop = stop}));
    if (solution->solved() && needsStability(study_->outputs)) {
      checkStability(*solution, StabilityCheck::exact, stop);
      if (!solution->stability) return result;  // it was stopped
    }
    result.status = solution->statusText();
    if (!solution->solved()) return result;
    for (std::size_t i = 0; i < result.outputs.size(); ++i) {
      result.outputs[i] = cellIn(*solution, study_->outputs[i].text);
    }
    std::vector<Message> messages = flowsheet->messages();
    messages.insert(messages.end(), solution->messages.begin(), solution->messages.end());
    result.warnings = joined(messages, Severity::warning, "\n");
    starts_.add(result.inputs, std::move(solution));
  } catch (const InputError& error) {
    result.status = "bad input: " + joined(error.messages(), Severity::error, "; ");
  } catch (const UnitFailure& error) {
    result.status = error.what();
  }
  return result;
}

Value cellIn(const Solution& solution, const std::string& tag) {
  try {
    return cellOf(solution.read(solution.flowsheet->resolve(tag)));
  } catch (const InputError&) {
    return {};
  }
}

std::string plainLine(const Message& message) {
  return message.tag.empty() ? message.text : message.tag + ": " + message.text;
}

Findings runStudy(const Study& study, const Registry& registry, StudyOptions options) {
  JumpWatch jumps(study);
  AnswerCheck answer(study);
  options.deliver = [&, deliver = std::move(options.deliver)](const Case& each) {
    jumps.see(each);
    answer.see(each);
    if (deliver) deliver(each);
  };
  const std::stop_token stop = options.stop;
  try {
    CaseRunner runner(study, registry, std::move(options));
    Findings findings = study.carryOut(runner);
    std::ranges::move(jumps.notes(registry, stop), std::back_inserter(findings.warnings));
    if (const auto warning = answer.warning(findings.settings, registry, stop)) findings.warnings.push_back(*warning);
    if (stop.stop_requested() && !findings.settings.empty()) throw CaseRunner::Cancelled();  // it is not checked
    return findings;
  } catch (const CaseRunner::Cancelled&) {
    return {.status = StudyStatus::cancelled, .verdict = "The study was cancelled."};
  }
}

}  // namespace gibbsflow
