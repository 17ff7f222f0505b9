#include "app/gui/studies/study_job.hpp"

#include <QElapsedTimer>

#include "app/gui/text.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int shortestPause = 60;  // ms

}  // namespace

StudyJob::StudyJob() {
  connect(&poll_, &QTimer::timeout, this, &StudyJob::poll);
}

void StudyJob::start(Project project, std::string name, const Registry& registry, std::filesystem::path store,
                     Work work) {
  thread_ = {};
  run_ = 0;
  cases_ = 0;
  over_ = false;
  failure_.clear();
  thread_ = std::jthread([this, project = std::move(project), name = std::move(name), &registry,
                          path = std::move(store), work = std::move(work)](const std::stop_token& stop) {
    try {
      const Study study = readStudy(name, savedStudy(project, name), Flowsheet::compile(project, registry));
      RunStore runs(path, RunStore::Access::create);
      run_ = runs.begin(study);
      StudyOptions options{.stop = stop, .deliver = [this](const Case& each) { cases_ = each.number; }};
      runs.attach(run_, options);
      runs.finish(run_, work(study, registry, options));
    } catch (const InputError& error) {
      failure_ = lineOf(error.messages().front());
    } catch (const std::exception& error) {
      failure_ = error.what();
    }
    over_ = true;
  });
  poll_.start(shortestPause);
}

void StudyJob::poll() {
  if (over_) {
    poll_.stop();
    return emit ended(run_, failure_);
  }
  if (run_ == 0) return;
  QElapsedTimer drawing;
  drawing.start();
  emit advanced(run_, cases_);
  poll_.setInterval(
      std::max(shortestPause, 5 * static_cast<int>(drawing.elapsed())));  // most time stays with the study
}

}  // namespace gibbsflow::gui
