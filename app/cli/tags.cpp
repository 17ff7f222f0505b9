#include <fmt/core.h>

#include <ostream>

#include "app/cli/solving.hpp"
#include "core/base/system.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

bool matches(const std::string& tag, const std::string& pattern) {
  return tag.find(pattern) != std::string::npos || os::matchesWildcards(tag, pattern);
}

ExitStatus runTags(const Arguments& arguments, Console console) {
  const std::shared_ptr<const Flowsheet> flowsheet = Flowsheet::compile(loadProject(arguments), standardUnits());
  const std::string pattern = arguments.one("PATTERN").value_or("");
  bool any = false;
  for (const Tag& tag : flowsheet->tags()) {
    if (!matches(tag.text, pattern)) continue;
    console.out << fmt::format("{}\t{}\t{}\t{}\n", tag.text, tag.dimension->unit,
                               tag.settable() ? "parameter" : "result", tag.meaning);
    any = true;
  }
  if (!any) console.err << fmt::format("no tag matches \"{}\"\n", pattern);
  return ExitStatus::done;
}

}  // namespace

Command tagsCommand() {
  return {"tags",
          "List a project's tags, with unit and meaning",
          projectOptions(false, {{"PATTERN", "TEXT", "Only tags that contain this, or match it with * and ?"}}),
          {"gibbsflow tags plant.json 'T1.*'", "gibbsflow tags plant.json d50"},
          runTags};
}

}  // namespace gibbsflow::cli
