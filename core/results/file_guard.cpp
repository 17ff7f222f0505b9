#include "core/results/file_guard.hpp"

#include <fmt/core.h>

#include "core/base/system.hpp"
#include "core/model/project/named_files.hpp"
#include "core/results/reports/report.hpp"
#include "core/results/store/connection.hpp"
#include "core/results/store/run_store.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;

bool sameFile(const fs::path& a, const fs::path& b) {
  try {
    return fs::exists(a) && fs::exists(b) ? fs::equivalent(a, b) : os::realPath(a) == os::realPath(b);
  } catch (const std::system_error&) {
    return false;  // what cannot be reached cannot be written over
  }
}

[[noreturn]] void refuse(const fs::path& file, const std::string& text) {
  throw InputError("", text, {utf8(file)});
}

}  // namespace

FileGuard::FileGuard(const Project& project) {
  reads(project);
}

FileGuard::FileGuard(const Study& study) {
  reads(study);
}

void FileGuard::reads(const fs::path& file, std::string role) {
  known_.push_back({file, std::move(role)});
}

void FileGuard::reads(const Project& project) {
  if (!project.path().empty()) known_.push_back({project.path(), "the project", Kind::project});
  Value root = project.root();
  forEachFileName(root, [&](const Value& name) {
    reads(locateFile(project.path().parent_path(), name.text()), fmt::format("the project's \"{}\"", name.text()));
  });
}

void FileGuard::reads(const Study& study) {
  const char* role = study.type == StudyType::simulate ? "the schedule or its measured points" : "the study's data";
  for (const fs::path& file : study.dataFiles) reads(file, role);
  reads(study.flowsheet->project());
}

void FileGuard::reads(const Run& run, const RunStore& store) {
  const Project project = Project::parse(run.project, pathFromUtf8(run.projectPath));
  reads(project);
  const std::vector<RunFile> files = store.files(run.id);
  const auto readsBeside = [&](const fs::path& table) {
    for (const RunFile& file : files) {
      if (file.tag.empty()) reads(locateFile(table.parent_path(), file.name), "the run's data");
    }
  };
  readsBeside(project.path());
  Value study = run.study;
  forEachTableName(study, [&](const Value& name) {
    const fs::path table = locateFile(project.path().parent_path(), name.text());
    reads(table, "the run's data");
    readsBeside(table);
  });
}

void FileGuard::writes(const fs::path& file, std::string role) {
  claim({file, std::move(role), Kind::data, true});
}

void FileGuard::writesReport(const fs::path& file) {
  writes(file, "the report");
  checkReportPath(file);
}

void FileGuard::writesProject(const fs::path& file) {
  claim({file, "the saved project", Kind::project, true});
}

void FileGuard::writesStore(const fs::path& file) {
  claim({file, "the run store", Kind::store, true});
  for (const fs::path& companion : companionsOf(file)) claim({companion, "the run store's log", Kind::store, true});
}

void FileGuard::claim(Known output) {
  const fs::path& file = output.file;
  if (file.empty()) throw InputError("", fmt::format("{} needs a file name", output.role));
  checkFolderOf(file);
  std::error_code unknown;
  if (fs::is_other(file, unknown)) return;  // a pipe or a device holds nothing to lose
  for (const Known& other : known_) {
    if ((other.kind == Kind::project && output.kind == Kind::project) || !sameFile(file, other.file)) continue;
    refuse(file, other.written
                     ? fmt::format("{} and {} would be the same file: give each its own", other.role, output.role)
                     : fmt::format("the run reads this file, as {}, so {} may not write over it: choose another name",
                                   other.role, output.role));
  }
  if (output.kind != Kind::store && belongsToDatabase(file)) {
    refuse(file, fmt::format("this file belongs to a run store or another database, so {} may not write over it: "
                             "choose another name",
                             output.role));
  }
  known_.push_back(std::move(output));
}

}  // namespace gibbsflow
