#include "core/results/store/run_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/base/text/files.hpp"
#include "core/base/version.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/named_files.hpp"
#include "core/studies/project_files.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;

/// FNV-1a over the text and its length.
void mixInto(std::uint64_t& hash, std::string_view text) {
  const std::string length = std::to_string(text.size());
  for (const std::string_view part : {text, std::string_view(length)}) {
    for (const char c : part) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  }
}

std::string jsonWithout(Value group, std::span<const std::string_view> keys) {
  for (const std::string_view key : keys) group.erase(key);
  return inlineJson(group);
}

bool stillHolds(const fs::path& path, const std::string& bytes) {
  try {
    return readFile(path, bytes.size()) == bytes;
  } catch (const InputError&) {
    return false;
  }
}

std::string spareCopy(const RunFile& file, std::size_t number, const fs::path& spare) {
  const fs::path copy =
      fs::absolute(spare) / pathFromUtf8(fmt::format("{}-{}", number, utf8(locateFile({}, file.name).filename())));
  fs::create_directories(spare);
  writeFileAtomically(copy, file.bytes);
  return utf8(copy);
}

Project withItsRun(Project project, const Run& run, std::span<const RunFile> files, const fs::path& spare) {
  Value& study = project.root()["studies"][run.name.empty() ? fmt::format("Run {}", run.id) : run.name] = run.study;
  forEachTableName(study, [&](Value& name) {
    const fs::path path = locateFile(project.path().parent_path(), name.text());
    const auto isItsCopy = [&](const RunFile& file) { return file.tag.empty() && file.name == utf8(path.filename()); };
    const auto isIntact = [&](const RunFile& file) { return isItsCopy(file) && stillHolds(path, file.bytes); };
    const auto copy = std::ranges::find_if(files, isItsCopy);
    if (copy != files.end() && std::ranges::none_of(files, isIntact))
      name = spareCopy(*copy, static_cast<std::size_t>(copy - files.begin()) + 1, spare);
  });
  return project;
}

Project withItsFiles(Project project, std::span<const RunFile> files, const Registry& registry, const fs::path& spare) {
  for (std::size_t i = 0; i < files.size(); ++i) {
    const RunFile& file = files[i];
    if (file.tag.empty() || stillHolds(locateFile(project.path().parent_path(), file.name), file.bytes)) continue;
    setParameter(project, registry, file.tag, spareCopy(file, i + 1, spare));
  }
  return project;
}

}  // namespace

std::vector<RunFile> filesOf(const Study& study) {
  std::vector<RunFile> files;
  for (const fs::path& path : study.dataFiles) {
    files.push_back({"", utf8(path.filename()), readFile(path, limits::tableBytes)});
  }
  const fs::path folder = study.flowsheet->project().path().parent_path();
  for (const NamedFile& named : namedFiles(*study.flowsheet)) {
    files.push_back({named.tag, named.name, readFile(locateFile(folder, named.name), limits::tableBytes)});
  }
  return files;
}

std::string fingerprintOf(const Study& study, std::span<const RunFile> files) {
  std::uint64_t hash = 0xCBF29CE484222325;
  mixInto(hash, version());
  mixInto(hash, jsonWithout(study.flowsheet->project().root(), keysBesideModel));
  Value written = study.written;
  if (const Value* data = written.find("data"); data != nullptr && data->isText()) written.erase("data");
  mixInto(hash, jsonWithout(std::move(written), std::array<std::string_view, 1>{"note"}));
  for (const RunFile& file : files) mixInto(hash, file.bytes);
  return fmt::format("{:016x}", hash);
}

bool isProjectOf(const Run& run, const Project& project) {
  const auto withoutInputs = [&run](Project each) {
    for (const ReportColumn& input : run.inputs) each.set(input.title, 0);
    return jsonWithout(each.root(), keysBesideModel);
  };
  const Project own = Project::parse(run.project);
  if (jsonWithout(own.root(), keysBesideModel) == jsonWithout(project.root(), keysBesideModel)) return true;
  if (run.type == StudyType::simulate) return false;
  try {
    return withoutInputs(own) == withoutInputs(project);
  } catch (const InputError&) {
    return false;  // the project no longer has one of the inputs
  }
}

Project reopen(const RunStore& store, RunId id, std::optional<std::size_t> caseNumber, const Registry& registry,
               const fs::path& spareFolder) {
  const Run run = store.run(id);
  const auto flowsheet = Flowsheet::compile(
      withItsFiles(Project::parse(run.project, pathFromUtf8(run.projectPath)), store.files(id), registry, spareFolder),
      registry);
  if (run.type == StudyType::simulate) {
    if (caseNumber)
      throw InputError("", fmt::format("run {} is a run in time, whose rows are no steady states to open", id));
    return withItsRun(flowsheet->project(), run, store.files(id), spareFolder);
  }
  if (!caseNumber) return projectWith(*flowsheet, registry, run.findings.settings);
  const std::optional<Case> chosen = store.findCase(id, *caseNumber);
  if (!chosen) throw InputError("", fmt::format("run {} has no case {}", id, *caseNumber));
  std::vector<Tag> tags;
  for (const ReportColumn& input : run.inputs) tags.push_back(flowsheet->resolve(input.title));
  return projectWith(*flowsheet, registry, tags, chosen->inputs);
}

}  // namespace gibbsflow
