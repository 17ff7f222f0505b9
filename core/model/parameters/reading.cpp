#include "core/model/parameters/reading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow {
namespace {

class LeftoverKeys {
 public:
  LeftoverKeys(Reading& reading, const Declare& declare) : reading_(reading), declare_(declare) {
    std::sort(reading.taken.begin(), reading.taken.end());
    std::sort(reading.entered.begin(), reading.entered.end());
  }

  void report(const Value& group, const std::string& prefix) {
    if (!std::binary_search(reading_.entered.begin(), reading_.entered.end(), &group)) return;
    for (std::size_t i = 0; i < group.items().size(); ++i)
      report(group.items()[i], fmt::format("{}{}.", prefix, i + 1));
    for (const Member& member : group.members()) {
      if (!std::binary_search(reading_.taken.begin(), reading_.taken.end(), &member.value)) {
        explain(member, prefix);
      } else if (member.value.isObject() || member.value.isList()) {
        report(member.value, prefix + member.key + ".");
      }
    }
  }

 private:
  void explain(const Member& member, const std::string& prefix) {
    if (survey_.empty()) survey_ = surveyParameters(declare_);
    const std::string group = surveyedPath(prefix);
    std::vector<std::string> siblings;
    std::vector<std::string> conditions;
    for (const Field& field : survey_) {
      if (!field.path.starts_with(group) || field.path.find('.', group.size()) != std::string::npos) continue;
      const std::string key = field.path.substr(group.size());
      if (std::find(siblings.begin(), siblings.end(), key) == siblings.end()) siblings.push_back(key);
      if (key == member.key) conditions.push_back(field.condition);
    }
    // A preset may serve units that choose other models, and null only says "not given".
    if (!conditions.empty() && (reading_.purpose == Reading::Purpose::preset || member.value.isNull())) return;
    reading_.note(Severity::error, prefix + member.key, member.keySpan,
                  conditions.empty()
                      ? fmt::format("unknown key \"{}\"{}", member.key, suggestOrList(member.key, siblings))
                      : fmt::format("\"{}\" applies only {}", member.key, listInWords(conditions, "or")));
  }

  Reading& reading_;
  const Declare& declare_;
  std::vector<Field> survey_;
};

}  // namespace

void Reading::run(const Declare& declare) {
  Parameters parameters(*this);
  declare(parameters);
  if (own != nullptr && purpose != Purpose::build) LeftoverKeys(*this, declare).report(*own, "");
}

void Reading::note(Severity severity, const std::string& path, const TextSpan& span, std::string text) {
  constexpr std::size_t mostMessages = 50;
  faulty = faulty || severity == Severity::error;
  if (messages.size() >= mostMessages) return;
  messages.push_back({severity, path.empty() ? name : name + "." + path, std::move(text),
                      project != nullptr ? project->placeOf(span) : Place{}});
}

std::vector<Field> surveyParameters(const Declare& declare) {
  const SizeGrid grid(SizeGrid::defaultMin, SizeGrid::defaultMax, 1);
  Reading reading{.purpose = Reading::Purpose::survey, .grid = &grid};
  reading.run(declare);
  return std::move(reading.fields);
}

std::string surveyedPath(std::string_view path) {
  std::string result;
  while (!path.empty()) {
    const std::string_view part = splitTag(path).name;
    result += !part.empty() && part.find_first_not_of("0123456789") == std::string_view::npos ? "1" : part;
    if (part.size() < path.size()) result += '.';
    path = splitTag(path).path;
  }
  return result;
}

}  // namespace gibbsflow
