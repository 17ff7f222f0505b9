#pragma once

#include "core/studies/study.hpp"

namespace gibbsflow {

/// A file that a parameter names, relative to the project.
struct NamedFile {
  std::string tag;
  std::string name;
};

std::vector<NamedFile> namedFiles(const Flowsheet& flowsheet);

/// Adds to the study's data files those that these rows of a table give to such parameters.
void addFilesNamedBy(std::span<const Tag> tags, std::span<const Row> rows, Study& study);

/// How the project at `projectPath` should name a file: by a relative path if it lies in or under its folder.
std::string nameFromProject(const std::filesystem::path& file, const std::filesystem::path& projectPath);

/// The project without a path, and so with its files named by absolute ones.
Project untitledCopy(Project project, const Registry& registry);

}  // namespace gibbsflow
