#include "units/stirred_vessel/json_file.hpp"

#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/base/text/encoding.hpp"
#include "core/base/text/files.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow {

void readStandalone(const Value& given, std::string name, const Declare& declare, const Project* source) {
  Reading reading{.name = std::move(name), .own = &given, .project = source};
  reading.run(declare);
  if (reading.faulty) throw InputError(reading.messages);
  if (!reading.formulas.empty())
    throw InputError(reading.formulas.front().tag, "formulas belong in a project; give a number here");
}

void readJsonFile(const std::filesystem::path& path, std::string name, const Declare& declare) {
  const std::string bytes = readFile(path, limits::mebibyte);
  if (!parseJson(SourceText(utf8(path), decodeText(bytes))).isObject())
    throw InputError("", "a " + name + " file is a JSON object, in braces", {utf8(path)});
  // A project knows the line of each value.
  const Project file = Project::parse(bytes, path);
  readStandalone(file.root(), std::move(name), declare, &file);
}

}  // namespace gibbsflow
