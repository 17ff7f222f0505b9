#include "units/stirred_vessel/standalone.hpp"

#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/base/text/encoding.hpp"
#include "core/base/text/files.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow {

Standalone::Standalone(Value given, std::string name) : given_(std::move(given)), name_(std::move(name)) {}

void Standalone::run(const Declare& declare) const {
  Reading reading{.name = name_, .own = &given_, .project = source_.get()};
  reading.run(declare);
  if (reading.faulty) throw InputError(reading.messages);
  if (!reading.formulas.empty())
    throw InputError(reading.formulas.front().tag, "formulas belong in a project; give a number here");
}

Standalone Standalone::ofFile(const std::filesystem::path& path, std::string name) {
  const std::string bytes = readFile(path, limits::mebibyte);
  if (!parseJson(SourceText(utf8(path), decodeText(bytes))).isObject())
    throw InputError("", "a " + name + " file is a JSON object, in braces", {utf8(path)});
  // A project knows the line of each value.
  const auto file = std::make_shared<const Project>(Project::parse(bytes, path));
  Standalone parameters(file->root(), std::move(name));
  parameters.source_ = file;
  return parameters;
}

}  // namespace gibbsflow
