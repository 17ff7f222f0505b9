#include "core/studies/project_files.hpp"

#include <set>

#include "core/base/system.hpp"
#include "core/model/project/named_files.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;

fs::path folderOf(const fs::path& path) {
  return fs::weakly_canonical(fs::absolute(path.has_parent_path() ? path.parent_path() : "."));
}

}  // namespace

std::vector<NamedFile> namedFiles(const Flowsheet& flowsheet) {
  std::vector<NamedFile> files;
  for (const PlacedUnit& unit : flowsheet.units()) {
    for (const Field& field : flowsheet.fields(unit.name)) {
      if (field.kind == Field::Kind::text && field.active && field.value.isText() &&
          namesFile(field.path, field.value.text())) {
        files.push_back({unit.name + "." + field.path, field.value.text()});
      }
    }
  }
  return files;
}

void addFilesNamedBy(std::span<const Tag> tags, std::span<const Row> rows, Study& study) {
  std::set<std::string> seen;
  for (std::size_t column = 0; column < tags.size(); ++column) {
    if (!namesFile(tags[column].text, {})) continue;
    for (const Row& row : rows) {
      if (!seen.insert(row[column].text()).second) continue;
      const fs::path file = locateFile(study.flowsheet->project().path().parent_path(), row[column].text());
      if (std::error_code unknown; fs::is_regular_file(file, unknown)) study.dataFiles.push_back(file);
    }
  }
}

std::string nameFromProject(const fs::path& file, const fs::path& projectPath) {
  const fs::path whole = folderOf(file) / file.filename();
  const fs::path relative = whole.lexically_relative(folderOf(projectPath));
  return utf8(projectPath.empty() || relative.empty() || *relative.begin() == ".." ? whole : relative);
}

Project untitledCopy(Project project, const Registry& /*registry*/) {
  const fs::path folder = folderOf(project.path());
  forEachFileName(project.root(), [&](Value& name) { name = utf8(locateFile(folder, name.text())); });
  return Project::parse(project.text());
}

}  // namespace gibbsflow
