#include "core/studies/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/messages/suggest.hpp"
#include "core/model/flowsheet/effects.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study_reader.hpp"

namespace gibbsflow {

// Each is defined in the file of its name.
void readSweep(StudyReader& in, Study& study);
void readTune(StudyReader& in, Study& study);
void readFit(StudyReader& in, Study& study);
void readOptimise(StudyReader& in, Study& study);
void readSensitivity(StudyReader& in, Study& study);
void readTagTable(StudyReader& in, Study& study);
void readRunInTime(StudyReader& in, Study& study);

namespace {

struct TypeEntry {
  std::string_view name;
  void (*read)(StudyReader&, Study&);
};

/// In the order of StudyType.
constexpr std::array<TypeEntry, 7> types{{{"sweep", readSweep},
                                          {"tune", readTune},
                                          {"fit", readFit},
                                          {"optimise", readOptimise},
                                          {"sensitivity", readSensitivity},
                                          {"table", readTagTable},
                                          {"simulate", readRunInTime}}};

StudyType readType(const StudyReader& in) {
  if (!in.root().isObject()) in.refuse(in.root(), "", "a study is a group of keys with a \"type\"");
  const Value& written = in.required(in.root(), "type");
  if (const std::optional<StudyType> type = findStudyType(written.text())) return *type;
  std::vector<std::string> names;
  for (const TypeEntry& entry : types) names.emplace_back(entry.name);
  in.refuse(written, "",
            fmt::format("\"{}\" is no type of study{}", written.text(), suggestOrList(written.text(), names)));
}

void warnOfIdleInputs(Study& study) {
  std::vector<std::string> tags;
  for (const Tag& input : study.inputs) {
    // A case that changes a law or a switch may bring the other inputs into use.
    if (input.field != nullptr && input.field->kind != Field::Kind::number && !input.constant.isNumber()) return;
    tags.push_back(input.text);
  }
  std::ranges::move(effectMessages(*study.flowsheet, tags), std::back_inserter(study.messages));
}

}  // namespace

std::string_view nameOf(StudyType type) {
  return types.at(static_cast<std::size_t>(type)).name;
}

std::string_view nameOf(StudyStatus status) {
  constexpr std::array<std::string_view, 4> names{"unfinished", "cancelled", "not reached", "done"};
  return names.at(static_cast<std::size_t>(status));
}

std::optional<StudyType> findStudyType(std::string_view name) {
  const auto* found = std::ranges::find(types, name, &TypeEntry::name);
  if (found == types.end()) return std::nullopt;
  return static_cast<StudyType>(found - types.begin());
}

Study readStudy(std::string name, Value written, std::shared_ptr<const Flowsheet> flowsheet) {
  Study study{.name = std::move(name), .written = std::move(written), .flowsheet = std::move(flowsheet)};
  StudyReader in(study);
  study.type = readType(in);
  in.attempt([&] { types.at(static_cast<std::size_t>(study.type)).read(in, study); });
  in.throwFaults();
  const double own = study.flowsheet->settings().tolerance;
  if (const double needed = toleranceFor(study); needed < own) {
    study.messages.push_back(
        {Severity::notice, "solver.tolerance",
         fmt::format("{} would hide what this study looks for, so its cases are solved to {}", own, needed)});
  }
  if (study.type != StudyType::simulate) warnOfIdleInputs(study);
  return study;
}

const std::vector<Member>& savedStudies(const Project& project) {
  static const Value none;
  const Value* studies = project.root().find("studies");
  return (studies != nullptr ? *studies : none).members();
}

const Value& savedStudy(const Project& project, std::string_view name) {
  std::vector<std::string> names;
  for (const Member& study : savedStudies(project)) {
    if (study.key == name) return study.value;
    names.push_back(study.key);
  }
  throw InputError(
      "", fmt::format("the project has no study \"{}\"{}", name, names.empty() ? "" : suggestOrList(name, names)));
}

std::vector<Message> checkStudies(const std::shared_ptr<const Flowsheet>& flowsheet) {
  const Project& project = flowsheet->project();
  if (const Value* studies = project.root().find("studies"); studies != nullptr && !studies->isObject()) {
    return {{Severity::error, "studies", "this is a group of studies by name", project.placeOf(studies->span)}};
  }
  std::vector<Message> messages;
  for (const Member& saved : savedStudies(project)) {
    try {
      std::ranges::copy(readStudy(saved.key, saved.value, flowsheet).messages, std::back_inserter(messages));
    } catch (const InputError& error) {
      std::ranges::copy(error.messages(), std::back_inserter(messages));
    }
  }
  return messages;
}

Value listedTag(const std::string& tag) {
  return splitTag(tag).path.empty() ? Value::object({{"tag", tag}}) : Value(tag);
}

std::string tagOfItem(const Value& item) {
  const Value* tag = item.isObject() ? item.find("tag") : &item;
  return tag != nullptr ? tag->text() : std::string();
}

}  // namespace gibbsflow
